"""Patwardhan's test on the squared spacings."""

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from .common import register_exponentiality, spacings


@register_exponentiality(label="PA", tie_sensitive=True, confirmed_by="EWGoF")
def exponential_patwardhan(block: Block) -> Vector:
    """Patwardhan's sum of squared normalised spacings.

        P = (n + 1) ⟨e_i²⟩

    Reference: Patwardhan (1988), Communications in Statistics - Theory and Methods 17, 3705-3722.
    """
    return (block.n + 1) * (block[spacings] ** 2).mean(axis=0)
