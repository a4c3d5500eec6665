"""Distances between the empirical distribution function and the fitted Poisson law."""

from gofpower.catalog import Block, register_stat
from gofpower.numerics.arrays import Vector

from .common import TRAITS, distances


@register_stat(label="D", confirmed_by="SciPy", citation_unverified=True, **TRAITS)
def poisson_kolmogorov(block: Block) -> Vector:
    """Kolmogorov distance from the fitted Poisson law.

        D = √n max |Z_j|

    Reference: Henze (1996).
    """
    return block[distances].kolmogorov


@register_stat(label="W^2", confirmed_by="cvmdisc", **TRAITS)
def poisson_cramer_von_mises(block: Block) -> Vector:
    """Cramér-von Mises distance from the fitted Poisson law.

        W² = n Σ Z_j² p_j

    Reference: Spinelli and Stephens (1997), doi:10.2307/3315735.
    """
    return block[distances].cramer_von_mises


@register_stat(label="U^2", confirmed_by="cvmdisc", **TRAITS)
def poisson_watson(block: Block) -> Vector:
    """Watson distance from the fitted Poisson law.

        U² = n Σ (Z_j - Σ_k Z_k p_k)² p_j

    Reference: Spinelli and Stephens (1997), doi:10.2307/3315735.
    """
    return block[distances].watson


@register_stat(label="A^2", confirmed_by="cvmdisc", **TRAITS)
def poisson_anderson_darling(block: Block) -> Vector:
    """Anderson-Darling distance from the fitted Poisson law.

        A² = n Σ Z_j² p_j/(F_j S_j)

    It is infinite if a count lies so far out that its fitted probability underflows.

    Reference: Spinelli and Stephens (1997), doi:10.2307/3315735.
    """
    return block[distances].anderson_darling
