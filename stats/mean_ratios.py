"""A sample of positive values divided by its mean."""

import math

from gofpower.catalog import Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel


def mean_ratios(block: Block) -> tuple[Matrix, Matrix]:
    """The sorted x/x̄, and x/x̄ - 1 with all its digits. A constant sample, or one with a value <= 0, has NaN."""
    return _ratios(block.sorted, *block[fit][:3])


@kernel
def _ratios(x: Matrix, unit: Vector, median: Vector, mean: Vector) -> tuple[Matrix, Matrix]:
    n, replicates = x.shape
    ratio, excess, inverse = empty_matrix(n, replicates), empty_matrix(n, replicates), empty_vector(replicates)
    for r in range(replicates):
        inverse[r] = select((x[0, r] > 0.0) & (x[0, r] < x[n - 1, r]), 1.0 / (median[r] + mean[r]), math.nan)
    for i in range(n):
        for r in range(replicates):
            ratio[i, r] = x[i, r] * unit[r] * inverse[r]
            excess[i, r] = (x[i, r] * unit[r] - median[r] - mean[r]) * inverse[r]
    return ratio, excess
