"""Glen, Leemis and Barr's order-statistic test of the Laplace law."""

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import laplace_standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix
from gofpower.numerics.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import LN2, exp_negative, log_complement

from .. import order_levels


@register_stat(109, label="GLB^*", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def laplace_glen_leemis_barr(block: Block) -> Vector:
    """Glen-Leemis-Barr order-statistic test of the Laplace law.

        GLB* = -n - (1/n) Σ [(2n + 1 - 2i) ln B(i) + (2i - 1) ln(1 - B(i))]

    B_i is the Beta(i, n + 1 - i) distribution function at u_i, and B(1) ≤ ... ≤ B(n) are the B_i in order.
    The logarithms are computed directly, so the statistic is finite even where a B_i would round to 0 or 1.

    Reference: Glen, Leemis and Barr (2001), IEEE Transactions on Reliability 50, 209-213.
    """
    return order_levels.glen_leemis_barr(*_log_tails(block[laplace_standardized]))


@kernel
def _log_tails(y: Matrix) -> tuple[Matrix, Matrix]:
    n, replicates = y.shape
    log_u, log_v = empty_matrix(n, replicates), empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            outer, left = -abs(y[i, r]) - LN2, y[i, r] < 0.0
            inner = log_complement(exp_negative(outer))
            log_u[i, r], log_v[i, r] = select(left, outer, inner), select(left, inner, outer)
    return log_u, log_v
