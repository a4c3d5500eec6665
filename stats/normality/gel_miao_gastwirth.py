"""Gel, Miao and Gastwirth's test against heavy tails."""

import math

import numpy as np
import scipy

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from .fitted import sd_over_j


def _pvalue(ratio: Vector, n: int) -> Vector:
    score = math.sqrt(2 * n / (math.pi - 3)) * (ratio * math.sqrt(n / (n - 1)) - 1)
    return np.asarray(scipy.special.stdtr((math.sqrt(n) + 3) / 2, -score))


@register_stat(
    33, label="R_{sJ}", null="normal", alter=Alter.LARGE, min_n=4, pvalue=_pvalue, invariance=Invariance.AFFINE
)
def gel_miao_gastwirth(block: Block) -> Vector:
    """Gel-Miao-Gastwirth SJ test. It is aimed at heavy tails and has no power against light ones.

        R = √m_2 / J,  J = √(π/2) (1/n) Σ |x_i - M|

    The Student p-value is rough (at n = 20, size 0.5%, 6.5% and 14.7% for a nominal 1%, 5% and 10%):
    prefer `pvalue_mc`.

    Differs from PoweR: the p-value is lawstat's, from the upper tail. PoweR takes the smaller normal tail
    without doubling it, for a size of 9% to 10%.

    Reference: Gel, Miao and Gastwirth (2007), Computational Statistics & Data Analysis 51, 2734-2746.
    """
    return block[sd_over_j]
