"""Bonett and Seier's test of kurtosis."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Block, Invariance, register_stat
from gofpower.catalog.features import shape
from gofpower.numerics.arrays import Vector

from ..pvalues import normal_pvalue


@register_stat(
    17, label="T_w", null="normal", alter=SIGNED, min_n=4, pvalue=normal_pvalue, invariance=Invariance.AFFINE
)
def bonett_seier(block: Block) -> Vector:
    """Bonett-Seier test of kurtosis. Large values point to heavy tails, and small ones to light tails.

        T_w = √(n + 2) (13.29 ln(√m_2/d) - 3)/3.54,  d = (1/n) Σ |x_i - x̄|

    Reference: Bonett and Seier (2002), Computational Statistics & Data Analysis 40, 435-445.
    """
    return math.sqrt(block.n + 2) / 3.54 * (-13.29 * np.log(block[shape].mean_deviation) - 3)
