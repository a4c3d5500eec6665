"""The runs test about the median."""

import numpy as np

from gofpower.catalog import SIGNED, Block, Invariance, register_stat
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.runs import runs_moments

from ..pvalues import normal_pvalue


@register_stat(
    label=r"\text{Runs}",
    null="normal",
    alter=SIGNED,
    min_n=4,
    pvalue=normal_pvalue,
    invariance=Invariance.AFFINE,
    discrete=True,
)
def runs(block: Block) -> Vector:
    """Wald-Wolfowitz runs test. It is negative when neighbours are alike, and positive when they alternate.

        Z = (R - E)/√V,  E = 1 + 2ab/(a + b),  V = (E - 1)(E - 2)/(a + b - 1)

    R counts the runs of the a values below M and the b values above it; values equal to M are passed over.
    In a sample of just two distinct values, those are the two classes.

    The size of the normal p-value swings with n (3.7% at n = 20 and 5.5% at n = 100, for a nominal 5%):
    prefer `pvalue_mc`, or the exact method of `inference.runs_test`.

    Reference: Wald and Wolfowitz (1940), Annals of Mathematical Statistics 11, 147-162.
    """
    count, low, high = _count_runs(block.draws, block.sorted)
    expected, variance = runs_moments(low, high)
    return np.where(variance > 0, (count - expected) / np.sqrt(variance), np.nan)


@kernel
def _count_runs(x: Matrix, ordered: Matrix) -> tuple[Vector, Vector, Vector]:
    """R, a and b. A value is low if it is under the upper central value, and high if it is over the lower one."""
    n, replicates = x.shape
    inner, lower, upper = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(1, n - 1):
        for r in range(replicates):
            inner[r] += select((ordered[0, r] < ordered[i, r]) & (ordered[i, r] < ordered[n - 1, r]), 1.0, 0.0)
    for r in range(replicates):
        lower[r] = select(inner[r] > 0.0, ordered[(n - 1) // 2, r], ordered[0, r])
        upper[r] = select(inner[r] > 0.0, ordered[n // 2, r], ordered[n - 1, r])
    count, low, high = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    last = filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            is_low, is_high = select(x[i, r] < upper[r], 1.0, 0.0), select(x[i, r] > lower[r], 1.0, 0.0)
            side = select(is_low == is_high, last[r], is_high - is_low)
            count[r] += select(side != last[r], 1.0, 0.0)
            last[r] = side
            low[r] += is_low
            high[r] += is_high
    return count, low, high
