"""Weighted sums down the columns of a block."""

from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel


@kernel
def weighted_sum(x: Matrix, weights: Vector) -> Vector:
    """Σ weights[i] x[i] for each column. Unlike BLAS, it starts no threads and always adds in one order."""
    n, replicates = x.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        weight = weights[i]
        for r in range(replicates):
            total[r] += weight * x[i, r]
    return total
