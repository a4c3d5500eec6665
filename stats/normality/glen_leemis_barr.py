"""Glen, Leemis and Barr's order-statistic test of normality."""

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from .. import order_levels
from .fitted import normal_probabilities


@register_stat(5, label="P_S", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def glen_leemis_barr(block: Block) -> Vector:
    """Glen-Leemis-Barr order-statistic test.

        P_S = -n - (1/n) Σ [(2n + 1 - 2i) ln B(i) + (2i - 1) ln(1 - B(i))]

    B_i is the Beta(i, n + 1 - i) distribution function at u_i, and B(1) ≤ ... ≤ B(n) are the B_i in order.
    The weights run opposite to Anderson and Darling's, so that the most extreme B_i count most.

    Differs from PoweR: a far outlier can make PoweR's value infinite. Here the tails are computed as
    logarithms, and the value stays finite.

    Reference: Glen, Leemis and Barr (2001), IEEE Transactions on Reliability 50, 209-213.
    """
    _, log_u, log_v = block[normal_probabilities]
    return order_levels.glen_leemis_barr(log_u, log_v)
