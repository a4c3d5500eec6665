"""The fitted normal law, and correlations with the sorted sample."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import fit, standardized
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import smaller

from .. import tails


def normal_probabilities(block: Block) -> tails.Tails:
    """u = Φ((x - mean)/s) of the sorted sample, ln u and ln(1 - u). s has the divisor n - 1."""
    return tails.normal(block[standardized], math.sqrt(1 - 1 / block.n))


def sd_over_j(block: Block) -> Vector:
    """√m_2 / J, where J = √(π/2) mean|x - median| is a robust estimate of the standard deviation."""
    return block[fit].sd / block[fit].deviation * math.sqrt(2 / math.pi)


def correlation(block: Block, weights: Vector) -> Vector:
    """Correlation of the sorted sample with weights that have mean 0 and norm 1."""
    return _correlation(block.sorted, *block[fit][:4], weights)


def unit_norm(weights: Vector) -> Vector:
    """The weights, scaled so that their squares add up to 1."""
    return weights / math.sqrt(np.square(weights).sum())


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
