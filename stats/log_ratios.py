"""A sample of positive values relative to its mean, which the families that start at 0 are fitted to."""

import math

import numpy as np

from gofpower.catalog import Block, Sorted
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import log, log1p


def sample_mean(block: Block) -> Vector:
    """x̄, with no sum that could overflow."""
    return (block[fit].median + block[fit].mean) / block[fit].unit


def log_ratios(block: Block) -> Matrix:
    """ln(x/x̄) of the sorted sample. A sample with a value <= 0 has NaN throughout."""
    unit, median, mean, _, _ = block[fit]
    return _relative_logs(block.sorted, unit, median, mean)


def logarithms(block: Block) -> Block:
    """The block of `log_ratios`. Samples that have none become constant, so that their fit gives NaN."""
    ratios = block[log_ratios]
    failed = np.isnan(ratios[0])
    return Block(Sorted(np.where(failed, 0.0, ratios) if failed.any() else ratios))


@kernel
def _relative_logs(x: Matrix, unit: Vector, median: Vector, mean: Vector) -> Matrix:
    """Values near the mean keep their digits through `log1p`, and no ratio is formed that could underflow."""
    n, replicates = x.shape
    out, inverse, log_mean = empty_matrix(n, replicates), empty_vector(replicates), empty_vector(replicates)
    for r in range(replicates):
        level = select(x[0, r] > 0.0, median[r] + mean[r], math.nan)
        inverse[r], log_mean[r] = 1.0 / level, log(level) - log(unit[r])
    for i in range(n):
        small = 0
        for r in range(replicates):
            out[i, r] = log1p((x[i, r] * unit[r] - median[r] - mean[r]) * inverse[r])
            small += not out[i, r] > -2.0
        for r in range(replicates if small else 0):  # only the first rows, as a rule
            out[i, r] = select(out[i, r] > -2.0, out[i, r], log(x[i, r]) - log_mean[r])
    return out
