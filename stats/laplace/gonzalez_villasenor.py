"""González-Estrada and Villaseñor's ratios of two estimates of scale."""

import math

from gofpower.catalog import SIGNED, Block, Invariance, register_stat
from gofpower.catalog.features import fit, shape
from gofpower.numerics.arrays import Vector

from ..pvalues import normal_pvalue


@register_stat(
    91, label="GV_1", null="laplace", alter=SIGNED, min_n=4, pvalue=normal_pvalue, invariance=Invariance.AFFINE
)
def laplace_gonzalez_villasenor_1(block: Block) -> Vector:
    """González-Estrada-Villaseñor ratio, with deviations from the mean. Large values point to heavy tails.

        GV_1 = 2√n (√(m_2/2)/d - 1),  d = (1/n) Σ |x_i - x̄|

    The normal p-value is conservative (size 1.0% at n = 20 and 3.2% at n = 100, for a nominal 5%):
    prefer `pvalue_mc`.

    Differs from PoweR: its p-value is two-sided whatever the tail asked for.

    Reference: González-Estrada and Villaseñor (2016), Statistics & Probability Letters 119, 30-35.
    """
    return 2 * math.sqrt(block.n) * (math.sqrt(0.5) / block[shape].mean_deviation - 1)


@register_stat(
    92, label="GV_2", null="laplace", alter=SIGNED, min_n=4, pvalue=normal_pvalue, invariance=Invariance.AFFINE
)
def laplace_gonzalez_villasenor_2(block: Block) -> Vector:
    """González-Estrada-Villaseñor ratio, with deviations from the median. Large values point to heavy tails.

        GV_2 = 2√n (√(m_2/2)/b - 1)

    The normal p-value is conservative (size 1.7% at n = 20 and 3.5% at n = 100, for a nominal 5%):
    prefer `pvalue_mc`.

    Differs from PoweR: its p-value is two-sided whatever the tail asked for.

    Reference: González-Estrada and Villaseñor (2016), Statistics & Probability Letters 119, 30-35.
    """
    return 2 * math.sqrt(block.n) * (math.sqrt(0.5) * block[fit].sd / block[fit].deviation - 1)
