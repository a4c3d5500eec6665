"""Kundu's likelihood ratio of the normal law to the Laplace law."""

import math

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Vector

from ..pvalues import normal_pvalue


def _pvalue(t: Vector, n: int) -> Vector:
    return normal_pvalue((2 * t - n * (1 - math.log(math.pi))) / math.sqrt(n), Alter.LARGE)


@register_stat(58, label="T", null="laplace", alter=Alter.LARGE, min_n=4, pvalue=_pvalue, invariance=Invariance.AFFINE)
def laplace_kundu(block: Block) -> Vector:
    """Kundu's log-likelihood ratio. Large values favour the normal law; heavy tails go unseen.

        T = n [ln(b/√m_2) + (1 + ln(2/π))/2]

    The p-value, from a normal limit of mean n (1 - ln π)/2 and variance n/4, is conservative (size 1.7% at n = 20 and
    3.7% at n = 100, for a nominal 5%): prefer `pvalue_mc`.

    Differs from PoweR: it has no p-value, but decides by the same limit.

    Reference: Kundu (2005), in Advances in Ranking and Selection, Multiple Comparisons, and Reliability, Birkhäuser,
    65-79.
    """
    return block.n * (np.log(block[fit].deviation / block[fit].sd) + (1 + math.log(2 / math.pi)) / 2)
