"""Integrals over t > 0 of squared functions of the empirical Laplace transform.

They have closed forms as sums over pairs, but those cancel when the sample is tight, as at a large gamma shape. The
trapezoid rule in ln t adds positive terms, is good to 10 digits, and costs O(n). Each node is twice an earlier one, so
that its exponentials are the squares of that one's.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.intrinsics import horner, select
from gofpower.numerics.jit import inline, kernel, specialized

from .mean_ratios import mean_ratios

_TILE = 256  # so many columns stay in the cache
_FIRST = 2e-3  # the first node, in units of the fastest variation. The error is about its fourth power.


class Transform(NamedTuple):
    """Means over a sample y with mean 1, at one t. They keep their digits however close the values are.

    With E = exp(-t (y - least)): `drop` is ⟨E⟩ - 1, `tilt` is ⟨(y - 1) E⟩, and `moment` is ⟨y E⟩. `least` is the least
    y, and `shortfall` is 1 - least.
    """

    drop: float
    tilt: float
    moment: float
    least: float
    shortfall: float


def laplace_integral(
    integrand: Callable[[float, Transform, float, float], float], per_octave: int = 3
) -> Callable[[Block, Vector, Vector, Vector, float], Vector]:
    """Turn `integrand(t, transform, shape, a)` into `integral(block, rate, end, shape, a)`, n times its integral.

    The sample is y = x/x̄. For each column, `rate` is how fast the rest of the integrand can vary near t = 0, and `end`
    is where it has died out. Three nodes an octave serve exponential decay, and five Gaussian decay.
    """
    compiled = inline(integrand)

    def tile_sum(y: Matrix, excess: Matrix, t: Vector, end: Vector, shape: Vector, a: float) -> Vector:
        n, width = y.shape
        state, total = _start(y, excess, t), filled_vector(width, 0.0)
        sums, going, share = empty_matrix(3, width), width, 1.0 / n
        weight = 8 / 7  # the integrand starts as t², so the nodes that are left out add 1/8 + 1/64 + ... of the first
        while going:
            _add_and_double(y, excess, state, sums)
            going = 0
            for r in range(width):
                at = Transform(share * sums[0, r], share * sums[1, r], share * sums[2, r], y[0, r], -excess[0, r])
                total[r] += select(t[r] >= end[r], 0.0, weight * t[r] * compiled(t[r], at, shape[r], a))
                t[r] *= 2.0
                going += t[r] < end[r]
            weight = 1.0
        return total

    def node_sum(y: Matrix, excess: Matrix, starts: Matrix, end: Vector, shape: Vector, a: float) -> Vector:
        total = filled_vector(end.size, 0.0)
        for first in range(0, end.size, _TILE):
            last = min(first + _TILE, end.size)
            tile, excess_tile = _columns(y, first, last), _columns(excess, first, last)
            for k in range(len(starts)):
                t = _columns(starts[k : k + 1], first, last)[0]
                part = on_tile(tile, excess_tile, t, end[first:last], shape[first:last], a)
                for r in range(last - first):
                    total[first + r] += part[r]
        return total

    on_tile = specialized(tile_sum, integrand)
    loop = specialized(node_sum, integrand)

    def integral(block: Block, rate: Vector, end: Vector, shape: Vector, a: float) -> Vector:
        y, excess = block[mean_ratios]
        starts = np.outer(2 ** (np.arange(per_octave) / per_octave), np.maximum(1e-300, _FIRST / (y[-1] + rate)))
        return loop(y, excess, starts, np.minimum(end, 1e300), shape, float(a)) * (block.n * math.log(2) / per_octave)

    return integral


@kernel
def _columns(x: Matrix, first: int, last: int) -> Matrix:
    out = empty_matrix(len(x), last - first)
    for i in range(len(x)):
        row = x[i, first:last]
        for r in range(last - first):
            out[i, r] = row[r]
    return out


@kernel
def _start(y: Matrix, excess: Matrix, t: Vector) -> Matrix:
    """E - 1 at the first node, by its series."""
    n, width = y.shape
    state = empty_matrix(n, width)
    for i in range(n):
        for r in range(width):
            z = -t[r] * select(y[0, r] > 0.5, excess[i, r] - excess[0, r], y[i, r] - y[0, r])
            state[i, r] = z * horner(z, (1 / 720, 1 / 120, 1 / 24, 1 / 6, 1 / 2, 1.0))
    return state


@kernel
def _add_and_double(y: Matrix, excess: Matrix, state: Matrix, sums: Matrix) -> None:
    """Put n times `drop`, `tilt` and `moment` in the rows of `sums`, and take E - 1 from t to 2t."""
    n, width = y.shape
    for k in range(3):
        for r in range(width):
            sums[k, r] = 0.0
    for i in range(0, n, 2):  # two rows a step halve the stores
        j, distinct = min(i + 1, n - 1), 1.0 * (i + 1 < n)
        for r in range(width):
            first, second = state[i, r], state[j, r]
            sums[0, r] += first + distinct * second
            sums[1, r] += excess[i, r] * first + distinct * excess[j, r] * second
            sums[2, r] += y[i, r] * (1.0 + first) + distinct * y[j, r] * (1.0 + second)
            # As a product, first (2 + first), it could stall one rounding above -1.
            state[i, r], state[j, r] = first * first + 2.0 * first, second * second + 2.0 * second
