"""Means of the classical orthogonal polynomials down each column, for smooth tests."""

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.jit import kernel


def legendre_means(x: Matrix, order: int) -> Matrix:
    """Row j - 1 holds the mean of P_j(x), for j = 1, ..., order."""
    j = np.arange(order, dtype=np.float64)
    return _means(x, (2 * j + 1) / (j + 1), np.zeros(order), j / (j + 1))


def laguerre_means(x: Matrix, order: int) -> Matrix:
    """Row j - 1 holds the mean of L_j(x), for j = 1, ..., order."""
    j = np.arange(order, dtype=np.float64)
    return _means(x, -1 / (j + 1), (2 * j + 1) / (j + 1), j / (j + 1))


@kernel
def _means(x: Matrix, slope: Vector, shift: Vector, memory: Vector) -> Matrix:
    """Of p_(j+1) = (slope_j x + shift_j) p_j - memory_j p_(j-1), from p_0 = 1."""
    n, replicates = x.shape
    means = filled_vector(slope.size * replicates, 0.0).reshape((slope.size, replicates))
    earlier, latest = empty_vector(replicates), empty_vector(replicates)
    for i in range(n):
        for r in range(replicates):
            earlier[r], latest[r] = 0.0, 1.0 / n
        for j in range(slope.size):
            a, b, c = slope[j], shift[j], memory[j]
            for r in range(replicates):
                earlier[r], latest[r] = latest[r], (a * x[i, r] + b) * latest[r] - c * earlier[r]
                means[j, r] += latest[r]
    return means
