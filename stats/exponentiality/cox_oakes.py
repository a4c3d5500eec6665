"""Cox and Oakes's score test against the Weibull law."""

import math

from gofpower.catalog import SIGNED, Alter, Block
from gofpower.numerics.arrays import Vector

from ..pvalues import normal_pvalue
from .common import log_scaled, register_exponentiality, scaled


def _pvalue(score: Vector, n: int, alter: Alter) -> Vector:
    return normal_pvalue(score * math.sqrt(6 / n) / math.pi, alter)


@register_exponentiality(label="CO", alter=SIGNED, pvalue=_pvalue, confirmed_by="exptest")
def exponential_cox_oakes(block: Block) -> Vector:
    """The score for the Weibull shape. An increasing hazard makes it large, and a zero makes it -∞.

        C = n + Σ (1 - y_i) ln y_i

    The p-value takes C √(6/n)/π as standard normal. Its size at level 5% is 3.8% at n = 20.

    The CO of the R package EWGoF is another test: the square over the observed information.

    Reference: Cox and Oakes (1984), Analysis of Survival Data.
    """
    return block.n + ((1 - block[scaled]) * block[log_scaled]).sum(axis=0)
