"""Sample scores of the orthonormal Hermite polynomials H_j = He_j/√(j!)."""

import math

from gofpower.catalog import Block
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Matrix, filled_vector
from gofpower.numerics.jit import inline, kernel


def hermite_scores(block: Block) -> Matrix:
    """Rows S_3 to S_8, where S_j = Σ H_j((x - mean)/s)/√n and s has the divisor n - 1."""
    return _scores(block[standardized], math.sqrt(1 - 1 / block.n))


@inline
def monic_hermite(z: float) -> tuple[float, float, float, float]:
    """He_2 to He_5."""
    second = z * z - 1.0
    third = z * (second - 2.0)
    fourth = z * third - 3.0 * second
    return second, third, fourth, z * fourth - 4.0 * third


@kernel
def _scores(standard: Matrix, factor: float) -> Matrix:
    n, replicates = standard.shape
    scores = filled_vector(6 * replicates, 0.0).reshape((6, replicates))
    for i in range(n):
        for r in range(replicates):
            z = standard[i, r] * factor
            _, third, fourth, fifth = monic_hermite(z)
            sixth = z * fifth - 5.0 * fourth
            seventh = z * sixth - 6.0 * fifth
            scores[0, r] += third
            scores[1, r] += fourth
            scores[2, r] += fifth
            scores[3, r] += sixth
            scores[4, r] += seventh
            scores[5, r] += z * seventh - 7.0 * sixth
    norm = 1.0 / math.sqrt(2.0 * n)
    for j in range(6):
        norm /= math.sqrt(j + 3.0)
        for r in range(replicates):
            scores[j, r] *= norm
    return scores
