"""Zhang and Wu's likelihood-ratio tests of normality."""

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from .distances import distances


@register_stat(3, label="Z_C", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def zhang_wu_zc(block: Block) -> Vector:
    """Zhang-Wu Z_C.

        Z_C = Σ [ln((1 - u_i)/u_i) - ln((n - i + 1/4)/(i - 3/4))]²

    Differs from PoweR: a far outlier can make PoweR's value infinite, where this one stays finite. PoweR also
    loses digits when the mean is large beside the spread.

    Reference: Zhang and Wu (2005), Computational Statistics & Data Analysis 49, 709-721.
    """
    return block[distances].zhang_zc


@register_stat(4, label="Z_A", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def zhang_wu_za(block: Block) -> Vector:
    """Zhang-Wu Z_A, reported as the authors tabulate it: 10 Z_A - 32.

        Z_A = -Σ [ln(u_i)/(n - i + 1/2) + ln(1 - u_i)/(i - 1/2)]

    Differs from PoweR: a far outlier makes the value of PoweR 1.0.5 infinite, where this one stays finite.

    Reference: Zhang and Wu (2005), Computational Statistics & Data Analysis 49, 709-721.
    """
    return 10 * block[distances].zhang_za - 32
