"""Tiku and Singh's test of the Weibull family."""

import numpy as np

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from ..log_ratios import logarithms
from ..sums import weighted_sum
from .common import register_weibull
from .normalized_spacings import spacings


@register_weibull(label=r"\mathrm{TS}", alter=SIGNED)
def weibull_tiku_singh(block: Block) -> Vector:
    """Tiku and Singh's test on the normalised spacings. Lognormal data give small values.

        T = 2 (Z_1 + ... + Z_(n-2))/(n - 2)

    The means μ_i are exact. The R package EWGoF 2.2.2 approximates them, and so its values differ.

    Reference: Tiku and Singh (1981), Communications in Statistics - Theory and Methods 10, 907-918.
    """
    return tiku_singh(block[logarithms])


def tiku_singh(logs: Block) -> Vector:
    """Of a sample from the Gumbel law for minima."""
    return weighted_sum(logs[spacings], np.linspace(2, 0, logs.n - 1)) / logs[spacings].sum(axis=0)
