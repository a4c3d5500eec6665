"""The energy test of the Poisson law."""

from gofpower.catalog import Block, register_stat
from gofpower.numerics.arrays import Vector

from .common import TRAITS, distances


@register_stat(label=r"\mathcal{E}", confirmed_by="energy", **TRAITS)
def poisson_energy(block: Block) -> Vector:
    """Energy distance from the fitted Poisson law.

        E = 2n Σ Z_j²

    Reference: Rizzo and Székely, the R package energy.
    """
    return block[distances].energy
