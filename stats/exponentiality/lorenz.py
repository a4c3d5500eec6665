"""Gail and Gastwirth's test by a point of the Lorenz curve."""

from gofpower.catalog import SIGNED, Block, Fraction
from gofpower.numerics.arrays import Vector

from .common import least_n, register_exponentiality, scaled, whole_part


@register_exponentiality(label="L", alter=SIGNED, min_n=lambda p: least_n(p), confirmed_by="exptest")
def exponential_lorenz(block: Block, p: Fraction = 0.5) -> Vector:
    """The Lorenz curve at p: the share of the total in the least values. An increasing hazard makes it large.

        L = (y_1 + ... + y_⌊np⌋)/n

    Reference: Gail and Gastwirth (1978), JASA 73, 787-793.
    """
    return block[scaled][: whole_part(block.n * p)].sum(axis=0) / block.n
