"""The Shapiro-Wilk and Shapiro-Francia tests, with Royston's approximations."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..pvalues import normal_pvalue
from .fitted import correlation, unit_norm
from .scores import BLOM, plotting_scores

_CORRECTIONS = (
    (0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
    (0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
)


@per_n
def _francia_weights(n: int) -> Vector:
    return unit_norm(plotting_scores(n, BLOM))


@per_n
def _wilk_weights(n: int) -> Vector:
    scores = _francia_weights(n)
    if n == 3:
        return scores
    k = 1 if n < 6 else 2
    outer = scores[:k] - [polyval(n**-0.5, terms) for terms in _CORRECTIONS[:k]]
    inner = unit_norm(scores[k:-k]) * math.sqrt(1 - 2 * np.square(outer).sum())
    return np.concatenate([outer, inner, -outer[::-1]])


def _wilk_pvalue(w: Vector, n: int) -> Vector:
    if n == 3:
        return 6 / math.pi * (np.arcsin(np.sqrt(w)) - math.pi / 3)
    y = np.log1p(-w)
    if n < 12:
        y = -np.log(np.maximum(0.459 * n - 2.273 - y, 0))
        mean = polyval(n, (0.5440, -0.39978, 0.025054, -0.0006714))
        log_sd = polyval(n, (1.3822, -0.77857, 0.062767, -0.0020322))
    else:
        mean = polyval(math.log(n), (-1.5861, -0.31082, -0.083751, 0.0038915))
        log_sd = polyval(math.log(n), (-0.4803, -0.082676, 0.0030302))
    return normal_pvalue((y - mean) / math.exp(log_sd), Alter.GREATER)


def _francia_pvalue(w: Vector, n: int) -> Vector:
    size = math.log(n)
    mean = -1.2725 + 1.0521 * (math.log(size) - size)
    sd = 1.0308 - 0.26758 * (math.log(size) + 2 / size)
    return normal_pvalue((np.log1p(-w) - mean) / sd, Alter.GREATER)


@register_stat(
    21,
    label="W",
    null="normal",
    alter=Alter.SMALL,
    min_n=3,
    pvalue=_wilk_pvalue,
    pvalue_n=(3, 5000),
    invariance=Invariance.AFFINE,
)
def shapiro_wilk(block: Block) -> Vector:
    """Shapiro-Wilk W.

        W = (Σ a_i x(i))² / (n m_2)

    The weights a_i are Blom's scores Φ⁻¹((i - 3/8)/(n + 1/4)) with Royston's correction of the outermost,
    scaled so that their squares add up to 1.

    Differs from PoweR: at n = 3 PoweR returns W = 0 and p = 0. Here both are exact, as in R and SciPy.

    Reference: Shapiro and Wilk (1965), Biometrika 52, 591-611. Weights and p-value: Royston (1992),
    Statistics and Computing 2, 117-119, and Royston (1995), Applied Statistics 44, 547-551.
    """
    return correlation(block, _wilk_weights(block.n)) ** 2


@register_stat(
    22,
    label="W'",
    null="normal",
    alter=Alter.SMALL,
    min_n=4,
    pvalue=_francia_pvalue,
    pvalue_n=(5, 5000),
    invariance=Invariance.AFFINE,
)
def shapiro_francia(block: Block) -> Vector:
    """Shapiro-Francia W'.

        W' = corr(x(i), Φ⁻¹((i - 3/8)/(n + 1/4)))²

    Differs from PoweR: PoweR loses digits when the mean is large beside the spread. Here the data are centred
    first.

    Reference: Shapiro and Francia (1972), JASA 67, 215-216. P-value: Royston (1993), Statistics in
    Medicine 12, 181-184.
    """
    return correlation(block, _francia_weights(block.n)) ** 2
