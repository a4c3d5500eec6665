"""The energy test of normality."""

import math

from gofpower.catalog import Block
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.gaussian import scaled_normal_tail
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative, larger

from .common import register_normality


@register_normality(label=r"\mathcal{E}", confirmed_by="energy")
def normal_energy(block: Block) -> Vector:
    """Energy distance from the fitted normal law.

        E = 4 Σ [y_i Φ(y_i) + φ(y_i)] - 2n/√π - (2/n) Σ (2i - n - 1) y_i,  y_i = (x(i) - x̄)/s

    Reference: Székely and Rizzo (2005), Journal of Multivariate Analysis 93, 58-80.
    """
    return _energy(block[standardized])


@kernel
def _energy(z: Matrix) -> Vector:
    n, replicates = z.shape
    total, shrink = filled_vector(replicates, 0.0), math.sqrt(1 - 1 / n)
    for i in range(n):
        weight = 2 * (2 * i + 1 - n) / n
        for r in range(replicates):
            y = shrink * z[i, r]
            excess = exp_negative(-0.5 * y * y) * (1 / math.sqrt(2 * math.pi) - abs(y) * scaled_normal_tail(abs(y)))
            total[r] += 4.0 * (larger(0.0, y) + excess) - 2 / math.sqrt(math.pi) - weight * y
    return total
