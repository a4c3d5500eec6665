"""Martinez and Iglewicz's biweight test."""

import math

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import centered
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import larger, smaller


@register_stat(32, label="I_n", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def martinez_iglewicz(block: Block) -> Vector:
    """Martinez-Iglewicz test: the variance about the median over its robust biweight estimate.

        I_n = Σ d_i² / ((n - 1) s_b²),  d_i = x_i - M,  v_i = d_i/(9 median|d|)
        s_b² = n Σ' d_i² (1 - v_i²)⁴ / [Σ' (1 - v_i²)(1 - 5 v_i²)]²

    Σ' runs over the i with |v_i| < 1. The statistic is NaN if more than half of the values are equal.

    Reference: Martinez and Iglewicz (1981), Biometrika 68, 331-333.
    """
    d, n = block[centered], block.n
    return _variance_ratio(d, 1 / (4.5 * (_ranked_distance(d, (n - 1) // 2) + _ranked_distance(d, n // 2))))


@kernel
def _ranked_distance(d: Matrix, rank: int) -> Vector:
    """The |d| of a rank from 0: the least reach of rank + 1 neighbours in a sorted column."""
    n, replicates = d.shape
    least = filled_vector(replicates, math.inf)
    for i in range(n - rank):
        for r in range(replicates):
            least[r] = smaller(least[r], larger(abs(d[i, r]), abs(d[i + rank, r])))
    return least


@kernel
def _variance_ratio(d: Matrix, factor: Vector) -> Vector:
    n, replicates = d.shape
    plain, robust, slope = (
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
    )
    for i in range(n):
        for r in range(replicates):
            square = (d[i, r] * factor[r]) ** 2
            capped = smaller(1.0, square)
            plain[r] += square
            robust[r] += capped * (1.0 - capped) ** 4
            slope[r] += (1.0 - capped) * (1.0 - 5.0 * capped)
    for r in range(replicates):
        plain[r] *= slope[r] ** 2 / (robust[r] * n * (n - 1.0))
    return plain
