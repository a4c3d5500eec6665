"""Lilliefors's test of the exponential law."""

import math

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative, smaller

from ..edf import supremum_distances


@register_stat(
    label=r"D_{\exp}",
    null="gamma(1, 1)",
    alter=Alter.LARGE,
    min_n=2,
    invariance=Invariance.SCALE,
    support=(0, math.inf),
)
def lilliefors_exponential(block: Block) -> Vector:
    """Lilliefors (Kolmogorov-Smirnov) distance from the fitted exponential law.

        D = max_i max(i/n - u_i, u_i - (i - 1)/n)

    It has no p-value formula: use `pvalue_mc`. A negative value in a user's data is an error. In a simulation
    it refutes the law, so its sample gets D = 1 and is rejected.

    Reference: Lilliefors (1969), JASA 64, 387-389.
    """
    unit, median, excess, _, _ = block[fit]
    mean = median + excess
    distance = supremum_distances(_cdf(block.sorted, unit, -1 / mean))[0]
    return np.where(block.sorted[0] < 0, 1.0, np.where(mean > 0, distance, np.nan))


@kernel
def _cdf(x: Matrix, unit: Vector, slope: Vector) -> Matrix:
    n, replicates = x.shape
    u = empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            u[i, r] = 1.0 - exp_negative(smaller(x[i, r] * unit[r] * slope[r], 0.0))
    return u
