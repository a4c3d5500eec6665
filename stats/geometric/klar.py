"""Klar's test of the geometric law."""

from gofpower.catalog import Block, Evidence, register_stat
from gofpower.numerics.arrays import Vector

from .common import TRAITS, distances


@register_stat(
    label=r"\text{Kl}", confirmed_by=Evidence.FORMULA, definition_unconfirmed=True, citation_unverified=True, **TRAITS
)
def geometric_klar(block: Block) -> Vector:
    """Klar's distance between the integrated distribution functions of the sample and of the fitted geometric law.

        T = √n max_k |Z_0 + ... + Z_k|

    This is √n times the greatest gap, over t ≥ 0, between the mean of max(x - t, 0) and its fitted value.

    Reference: Klar (1999).
    """
    return block[distances].klar
