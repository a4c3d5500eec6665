"""Distances between the empirical distribution function and the fitted geometric law."""

from gofpower.catalog import Block, register_stat
from gofpower.numerics.arrays import Vector

from .common import TRAITS, distances


@register_stat(label="D", confirmed_by="SciPy", citation_unverified=True, **TRAITS)
def geometric_kolmogorov(block: Block) -> Vector:
    """Kolmogorov distance from the fitted geometric law.

        D = √n max |Z_j|

    Reference: Henze (1996).
    """
    return block[distances].kolmogorov


@register_stat(label="W^2", confirmed_by="cvmdisc", **TRAITS)
def geometric_cramer_von_mises(block: Block) -> Vector:
    """Cramér-von Mises distance from the fitted geometric law.

        W² = n Σ Z_j² p_j

    Reference: Spinelli and Stephens (1997), doi:10.2307/3315735.
    """
    return block[distances].cramer_von_mises


@register_stat(label="U^2", confirmed_by="cvmdisc", **TRAITS)
def geometric_watson(block: Block) -> Vector:
    """Watson distance from the fitted geometric law.

        U² = n Σ (Z_j - Σ_k Z_k p_k)² p_j

    Reference: Spinelli and Stephens (1997), doi:10.2307/3315735.
    """
    return block[distances].watson


@register_stat(label="A^2", confirmed_by="cvmdisc", **TRAITS)
def geometric_anderson_darling(block: Block) -> Vector:
    """Anderson-Darling distance from the fitted geometric law.

        A² = n Σ Z_j² p_j/(F_j S_j)

    It is infinite if a count lies so far out that its fitted probability underflows.

    Reference: Spinelli and Stephens (1997), doi:10.2307/3315735.
    """
    return block[distances].anderson_darling
