"""The Laplace law fitted by maximum likelihood."""

from gofpower.catalog import Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative


def laplace_cdf(block: Block) -> Matrix:
    """The fitted distribution function at the sorted sample."""
    unit, median, _, _, deviation = block[fit]
    return _cdf(block.sorted, unit, median, deviation)


@kernel
def _cdf(x: Matrix, unit: Vector, median: Vector, deviation: Vector) -> Matrix:
    n, replicates = x.shape
    u, slope = empty_matrix(n, replicates), filled_vector(replicates, -1.0)
    for r in range(replicates):
        slope[r] /= deviation[r]
    for i in range(n):
        start, half = (0.0, 0.5) if 2 * i < n else (1.0, -0.5)  # the row tells the side of the median
        for r in range(replicates):
            u[i, r] = start + half * exp_negative(abs(x[i, r] * unit[r] - median[r]) * slope[r])
    return u
