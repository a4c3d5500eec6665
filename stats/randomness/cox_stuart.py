"""The sign test for a trend."""

import numpy as np
import scipy

from gofpower.catalog import SIGNED, Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel


def _pvalue(rises: Vector, n: int, alter: Alter) -> Vector:
    pairs = n // 2
    falls = pairs - rises
    fewer = np.minimum(rises, falls) if alter is Alter.TWO_SIDED else rises if alter.rejects_left else falls
    counts, where = np.unique(np.ceil(fewer), return_inverse=True)
    tail = np.where(counts < pairs, scipy.special.betainc(pairs - counts, counts + 1, 0.5), 1.0)[where]
    return np.minimum(2 * tail, 1) if alter is Alter.TWO_SIDED else tail


@register_stat(
    label=r"\text{CS}",
    null="normal",
    alter=SIGNED,
    min_n=2,
    pvalue=_pvalue,
    invariance=Invariance.LOCATION_SCALE,
    discrete=True,
)
def cox_stuart(block: Block) -> Vector:
    """Cox-Stuart test of a monotone trend. It is large when the series rises.

        S = the number of i ≤ n/2 with x_(i+h) > x_i,  h = ⌈n/2⌉

    The p-value is binomial and exact, so its size falls short of the level (2.1% at n = 20 and 3.3% at n = 100,
    for a nominal 5%). A tied pair counts 1/2 here, which is this project's own rule: it keeps S centred on a
    value that depends on n alone, and makes the p-value conservative. `inference.cox_stuart_test` discards
    tied pairs instead, and is exact with them.

    Reference: Cox and Stuart (1955), Biometrika 42, 80-95.
    """
    return _rises(block.draws)


@kernel
def _rises(x: Matrix) -> Vector:
    n, replicates = x.shape
    total = filled_vector(replicates, 0.0)
    lag = (n + 1) // 2
    for i in range(n // 2):
        for r in range(replicates):
            total[r] += select(x[i + lag, r] > x[i, r], 1.0, select(x[i + lag, r] == x[i, r], 0.5, 0.0))
    return total
