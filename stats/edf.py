"""Distances between the empirical distribution function and a fitted one.

Each takes the sorted probabilities u of a block, or their logarithms ln u and ln v, with v = 1 - u.
"""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel, per_n
from gofpower.numerics.vmath import larger, smaller


@kernel
def quadratic_distances(u: Matrix) -> tuple[Vector, Vector]:
    """Cramér-von Mises W² and Watson U²."""
    n, replicates = u.shape
    squares, watson = filled_vector(replicates, 1 / (12 * n)), filled_vector(replicates, 0.0)
    for i in range(n):
        expected = (i + 0.5) / n
        for r in range(replicates):
            gap = u[i, r] - expected
            squares[r] += gap * gap
            watson[r] += gap
    for r in range(replicates):
        watson[r] = squares[r] - watson[r] * watson[r] / n
    return squares, watson


@kernel
def supremum_distances(u: Matrix) -> tuple[Vector, Vector]:
    """Kolmogorov D = max(D⁺, D⁻) and Kuiper V = D⁺ + D⁻."""
    n, replicates = u.shape
    high, low = filled_vector(replicates, -math.inf), filled_vector(replicates, math.inf)
    for i in range(n):
        expected = (i + 0.5) / n
        for r in range(replicates):
            gap = u[i, r] - expected
            high[r] = larger(high[r], gap)
            low[r] = smaller(low[r], gap)
    for r in range(replicates):
        high[r], low[r] = larger(high[r], -low[r]) + 0.5 / n, high[r] - low[r] + 1 / n
    return high, low


@kernel
def anderson_darling(log_u: Matrix, log_v: Matrix) -> Vector:
    """A², with no small-sample factor."""
    n, replicates = log_u.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        weight = (2 * i + 1) / n
        for r in range(replicates):
            total[r] -= 1.0 + weight * log_u[i, r] + (2.0 - weight) * log_v[i, r]
    return total


@kernel
def zhang_za(log_u: Matrix, log_v: Matrix) -> Vector:
    """Zhang's Z_A, not rescaled."""
    n, replicates = log_u.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        left, right = 1 / (n - i - 0.5), 1 / (i + 0.5)
        for r in range(replicates):
            total[r] -= left * log_u[i, r] + right * log_v[i, r]
    return total


def zhang_zc(log_u: Matrix, log_v: Matrix) -> Vector:
    """Zhang's Z_C."""
    return _squared_logit_gaps(log_u, log_v, expected_logits(len(log_u)))


@per_n
def expected_logits(n: int) -> Vector:
    """What Z_C compares ln(u/v) with."""
    rank = np.arange(1, n + 1)
    return np.log((rank - 0.75) / (n - rank + 0.25))


@kernel
def _squared_logit_gaps(log_u: Matrix, log_v: Matrix, expected: Vector) -> Vector:
    n, replicates = log_u.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            total[r] += (log_u[i, r] - log_v[i, r] - expected[i]) ** 2
    return total
