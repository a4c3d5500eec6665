"""The fitted normal law, and what depends on n alone."""

import math
from typing import NamedTuple

import numpy as np
import scipy

from gofpower.catalog import Block
from gofpower.catalog.features import fit, standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.gaussian import normal_tails
from gofpower.numerics.jit import kernel, per_n
from gofpower.numerics.vmath import smaller


class Probabilities(NamedTuple):
    """u, ln u and ln(1 - u). The logarithms stay finite however far out a value lies."""

    u: Matrix
    log_u: Matrix
    log_v: Matrix


def normal_probabilities(block: Block) -> Probabilities:
    """Φ((x - mean)/s) of the sorted sample, where s has the divisor n - 1."""
    return Probabilities(*_probabilities(block[standardized], math.sqrt(1 - 1 / block.n)))


def sd_over_j(block: Block) -> Vector:
    """√m_2 / J, where J = √(π/2) mean|x - median| is a robust estimate of the standard deviation."""
    return block[fit].sd / block[fit].deviation * math.sqrt(2 / math.pi)


def correlation(block: Block, weights: Vector) -> Vector:
    """Correlation of the sorted sample with weights that have mean 0 and norm 1."""
    return _correlation(block.sorted, *block[fit][:4], weights)


def unit_norm(weights: Vector) -> Vector:
    """The weights, scaled so that their squares add up to 1."""
    return weights / math.sqrt(np.square(weights).sum())


@per_n
def blom_scores(n: int) -> Vector:
    """Φ⁻¹((i - 3/8)/(n + 1/4)), close to the expected normal order statistics."""
    scores = scipy.special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    return np.asarray((scores - scores[::-1]) / 2)


@kernel
def _probabilities(z: Matrix, factor: float) -> tuple[Matrix, Matrix, Matrix]:
    n, replicates = z.shape
    u, log_u, log_v = empty_matrix(n, replicates), empty_matrix(n, replicates), empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            u[i, r], log_u[i, r], log_v[i, r] = normal_tails(z[i, r] * factor)
    return u, log_u, log_v


@kernel
def _correlation(x: Matrix, unit: Vector, median: Vector, mean: Vector, sd: Vector, weights: Vector) -> Vector:
    n, replicates = x.shape
    total = filled_vector(replicates, 0.0)
    for i in range((n + 1) // 2):
        j = n - 1 - i
        lower, upper, low_weight, high_weight = x[i], x[j], weights[i], weights[j] * (i != j)
        for r in range(replicates):
            low, high = lower[r] * unit[r] - median[r] - mean[r], upper[r] * unit[r] - median[r] - mean[r]
            total[r] += low_weight * low + high_weight * high
    for r in range(replicates):
        total[r] = smaller(1.0, total[r] / (sd[r] * math.sqrt(n)))
    return total
