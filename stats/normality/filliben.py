"""Filliben's probability plot correlation."""

import math

import scipy

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from .fitted import correlation, unit_norm
from .scores import plotting_scores


@per_n
def _weights(n: int) -> Vector:
    medians = plotting_scores(n, 0.3175)
    medians[0] = scipy.special.ndtri(-math.expm1(-math.log(2) / n))
    medians[-1] = -medians[0]
    return unit_norm(medians)


@register_stat(25, label="r", null="normal", alter=Alter.SMALL, min_n=4, invariance=Invariance.AFFINE)
def filliben(block: Block) -> Vector:
    """Filliben's probability plot correlation.

        r = corr(x(i), Φ⁻¹(p_i)),  p_i = (i - 0.3175)/(n + 0.365), except that p_n = 1 - p_1 = 2^(-1/n)

    Differs from PoweR: PoweR loses digits when the mean is large beside the spread. Here the data are
    centred first.

    Reference: Filliben (1975), Technometrics 17, 111-117.
    """
    return correlation(block, _weights(block.n))
