"""Mann, Scheuer and Fertig's test of the Weibull family."""

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from ..log_ratios import logarithms
from .common import register_weibull
from .normalized_spacings import spacings


@register_weibull(label=r"\mathrm{MSF}", alter=SIGNED)
def weibull_mann_scheuer_fertig(block: Block) -> Vector:
    """Mann, Scheuer and Fertig's share of the upper normalised spacings. Lognormal data give large values.

        T = 1 - Z_⌊n/2⌋

    The means μ_i are exact. The R package EWGoF 2.2.2 approximates them, and so its values differ.

    Reference: Mann, Scheuer and Fertig (1973), Communications in Statistics 2, 383-400.
    """
    return mann_scheuer_fertig(block[logarithms])


def mann_scheuer_fertig(logs: Block) -> Vector:
    """Of a sample from the Gumbel law for minima."""
    return logs[spacings][logs.n // 2 :].sum(axis=0) / logs[spacings].sum(axis=0)
