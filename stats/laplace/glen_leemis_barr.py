"""Glen, Leemis and Barr's order-statistic test of the Laplace law."""

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from .. import order_levels
from ..tails import laplace_tails


@register_stat(109, label="GLB^*", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def laplace_glen_leemis_barr(block: Block) -> Vector:
    """Glen-Leemis-Barr order-statistic test of the Laplace law.

        GLB* = -n - (1/n) Σ [(2n + 1 - 2i) ln B(i) + (2i - 1) ln(1 - B(i))]

    B_i is the Beta(i, n + 1 - i) distribution function at u_i, and B(1) ≤ ... ≤ B(n) are the B_i in order.
    The logarithms are computed directly, so the statistic is finite even where a B_i would round to 0 or 1.

    Reference: Glen, Leemis and Barr (2001), IEEE Transactions on Reliability 50, 209-213.
    """
    return order_levels.glen_leemis_barr(*block[laplace_tails][1:])
