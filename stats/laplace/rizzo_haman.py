"""Rizzo and Haman's energy test."""

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import laplace_standardized
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative


@register_stat(97, label="SR^*", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def laplace_rizzo_haman(block: Block) -> Vector:
    """Energy test: n times the energy distance from the y_i to the standard Laplace law.

        SR* = n/2 + 2 Σ exp(-|y_i|) - (2/n) Σ (2i - 1 - n) y_i

    Reference: Rizzo and Haman (2016), Statistics & Probability Letters 117, 158-164.
    """
    return _energy(block[laplace_standardized])


@kernel
def _energy(y: Matrix) -> Vector:
    n, replicates = y.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        weight = 2 * (2 * i + 1 - n) / n
        for r in range(replicates):
            total[r] += 0.5 + 2.0 * exp_negative(-abs(y[i, r])) - weight * y[i, r]
    return total
