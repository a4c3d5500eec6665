"""Zhang's likelihood-ratio tests of uniformity."""

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from ..edf import zhang_za, zhang_zc
from .common import log_tails, register_uniformity


@register_uniformity(81, label="Z_A")
def zhang_za_uniform(block: Block) -> Vector:
    """Zhang's Z_A for the uniform law, reported as 10 Z_A - 32.

        Z_A = -Σ [ln(u_i)/(n - i + 1/2) + ln(1 - u_i)/(i - 1/2)]

    A value at 0 or 1 makes it infinite.

    Differs from PoweR: version 1.1.4 divides ln u_i by n - i + 5/2, so that a law and its mirror image get
    different powers. Versions 1.0.5 and 1.0.7 have the formula above.

    Reference: Zhang (2002), Journal of the Royal Statistical Society B 64, 281-294.
    """
    return 10 * zhang_za(*block[log_tails]) - 32


@register_uniformity(82, label="Z_C")
def zhang_zc_uniform(block: Block) -> Vector:
    """Zhang's Z_C for the uniform law.

        Z_C = Σ [ln((1 - u_i)/u_i) - ln((n - i + 1/4)/(i - 3/4))]²

    A value at 0 or 1 makes it infinite.

    Reference: Zhang (2002), Journal of the Royal Statistical Society B 64, 281-294.
    """
    return zhang_zc(*block[log_tails])
