"""Székely and Rizzo's mean distance test."""

import numpy as np

from gofpower.catalog import Block, register_stat
from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.jit import kernel

from ..counts import fitted_mean
from .common import LARGEST_COUNT, TRAITS, cells


@register_stat(label="M", confirmed_by="energy", **TRAITS)
def poisson_mean_distance(block: Block) -> Vector:
    """Distance between the fitted law and the distribution function G that the mean distances imply if it is right.

        M = n Σ (G_j - F_j)² p_j
        G_j = min(1, G_(j-1) + max(0, [m_k - (k - λ)(2G_(j-1) - 1)]/(2k))),  k = j + 1,  G_(-1) = 0

    m_k is the mean of |x_i - k|.

    Reference: Székely and Rizzo (2004), Statistics and Probability Letters 67, 241-247.
    """
    return _mean_distance(block.sorted, fitted_mean(block, LARGEST_COUNT))


@kernel
def _mean_distance(x: Matrix, means: Vector) -> Vector:
    """With m_k = λ - k + 2 mean(max(k - x, 0)), G is exactly 0 below the sample. A residue would grow by e^λ."""
    n, out = len(x), means.copy()
    for r in np.flatnonzero(means > 0.0):
        first, p, _ = cells(means[r], x[0, r], x[-1, r])
        implied = 1.0 if x[0, r] < first else 0.0
        seen, shortfall, fitted, total = 0, 0.0, 0.0, 0.0
        for j in range(len(p)):
            k = first + j + 1.0
            while seen < n and x[seen, r] < k:
                seen += 1
            shortfall += seen
            implied = min(1.0, implied + max(0.0, shortfall / (n * k) + (means[r] - k) / k * implied))
            fitted += p[j]
            total += (implied - fitted) ** 2 * p[j]
        out[r] = n * total
    return out
