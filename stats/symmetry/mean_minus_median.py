"""The distance from the median to the mean, on three estimates of its standard error."""

import math
from typing import Any

import numpy as np

from gofpower.catalog import SIGNED, Block, Invariance, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel, per_n

from ..pvalues import normal_pvalue

# The variance of √n (x̄ - M) for standard normal data is π/2 - 1. The published tests round it so.
_NORMAL_VARIANCE = 0.5707963

_TRAITS: dict[str, Any] = {
    "null": "normal",
    "alter": SIGNED,
    "min_n": 5,
    "pvalue": normal_pvalue,
    "invariance": Invariance.LOCATION_SCALE,
}


@register_stat(label=r"\text{MGG}", **_TRAITS)
def mgg(block: Block) -> Vector:
    """Miao-Gel-Gastwirth test of symmetry.

        T = √n (x̄ - M) / (J √0.5707963),  J = √(π/2) (1/n) Σ |x_i - M|

    The normal p-value is made for normal data (size 3.4% at n = 20 and 5.0% at n = 100, for a nominal 5%, but
    10% for uniform data at n = 100): prefer `pvalue_mc`, or the bootstrap of `inference.symmetry_test`.

    Reference: Miao, Gel and Gastwirth (2006), in Random Walk, Sequential Analysis and Related Topics,
    World Scientific, 199-214.
    """
    return math.sqrt(2 * block.n / (math.pi * _NORMAL_VARIANCE)) * block[fit].mean / block[fit].deviation


@register_stat(label=r"\text{CM}", **_TRAITS)
def cabilio_masaro(block: Block) -> Vector:
    """Cabilio-Masaro test of symmetry.

        T = √n (x̄ - M) / (s √0.5707963)

    The normal p-value is made for normal data (size 2.8% at n = 20 and 5.0% at n = 100, for a nominal 5%, but
    13% for uniform data at n = 100): prefer `pvalue_mc`, or the bootstrap of `inference.symmetry_test`.

    Reference: Cabilio and Masaro (1996), Canadian Journal of Statistics 24, 349-361.
    """
    return math.sqrt((block.n - 1) / _NORMAL_VARIANCE) * block[fit].mean / block[fit].sd


@register_stat(label=r"\text{Mira}", **_TRAITS)
def mira(block: Block) -> Vector:
    """Mira's test of symmetry, which estimates the density at the median and so assumes no law.

        T = √n (x̄ - M) / √(s² + H²/4 - H g)
        g = (2/n) Σ (x̄ - x_i) over the x_i ≤ M
        H = n^(1/5) (x(u) - x(l)),  u = ⌊(n + n^(4/5))/2⌋,  l = ⌊(n - n^(4/5))/2⌋ + 1

    The normal p-value is conservative in small samples (size 2.1% at n = 20 and 4.5% at n = 100, for a
    nominal 5%): prefer `pvalue_mc`.

    Reference: Mira (1999), Journal of Applied Statistics 26, 959-972.
    """
    n, x = block.n, block.sorted
    unit, median, mean, sd, _ = block[fit]
    lower, upper = _window(n)
    sparsity = n**0.2 * (x[upper - 1] * unit - x[lower - 1] * unit)
    shortfall = 2 / n * _shortfall(x, unit, median, mean)
    return math.sqrt(n) * mean / np.sqrt(sd * sd * (n / (n - 1)) + sparsity * (sparsity / 4 - shortfall))


@per_n
def _window(n: int) -> tuple[int, int]:
    """The ranks l and u. Whole numbers decide on which side of n^(4/5) its nearest integer lies."""
    nearest = round(n**0.8)
    floor, ceiling = nearest - (nearest**5 > n**4), nearest + (nearest**5 < n**4)
    return (n - ceiling) // 2 + 1, (n + floor) // 2


@kernel
def _shortfall(x: Matrix, unit: Vector, median: Vector, mean: Vector) -> Vector:
    """Σ (x̄ - x_i) over the x_i ≤ M, in the units of `fit`."""
    n, replicates = x.shape
    total = filled_vector(replicates, 0.0)
    middle = (n - 1) // 2
    for i in range(n):
        for r in range(replicates):
            total[r] += select(x[i, r] <= x[middle, r], mean[r] - (x[i, r] * unit[r] - median[r]), 0.0)
    return total
