"""Brys, Hubert and Struyf's robust test, alone and joined with Bonett and Seier's."""

import math

import numpy as np
import scipy

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from ..pvalues import chi_squared_pvalue
from .bonett_seier import bonett_seier
from .medcouple import medcouples

_NORMAL_TAIL_WEIGHT = 0.198828


def _medcouple_distance(block: Block) -> Vector:
    x, n, half = block.sorted, block.n, (block.n + 1) // 2
    skew = medcouples(x)
    left = -medcouples(x[:half]) - _NORMAL_TAIL_WEIGHT
    right = medcouples(x[-half:]) - _NORMAL_TAIL_WEIGHT
    return n * (
        0.8571890822945882 * skew**2
        + 0.3944817329840534 * (left**2 + right**2)
        + 2 * 0.1051268907484579 * skew * (right - left)
        - 2 * 0.01109532299714422 * left * right
    )


@register_stat(
    16,
    label="T_{MC-LR}",
    null="normal",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(3),
    invariance=Invariance.AFFINE,
)
def brys_hubert_struyf(block: Block) -> Vector:
    """Brys-Hubert-Struyf MC-LR test, on robust measures of skewness and of the weight of each tail.

        T = n e' V⁻¹ e,  e = (mc(sample), -mc(lower half) - 0.198828, mc(upper half) - 0.198828)

    mc is the medcouple, each half holds ⌈n/2⌉ observations, and V is the limiting null covariance of √n e.
    The chi-squared p-value is conservative (size 0.7% at n = 20 and 3.7% at n = 100, for a nominal 5%):
    prefer `pvalue_mc`.

    Differs from PoweR: the medcouple is a median, and here it averages the two middle values of an even count.
    PoweR takes the lower one, so its statistic changes when the data are negated. PoweR also makes the medcouple
    ±1 whenever the median is the smallest or the largest value, where the usual rule for ties applies here.

    Reference: Brys, Hubert and Struyf (2008), Computational Statistics 23, 429-442, and (2004), Journal of
    Computational and Graphical Statistics 13, 996-1017.
    """
    return block[_medcouple_distance]


@register_stat(
    18,
    label="T_{MC-LR}-T_w",
    null="normal",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(4),
    invariance=Invariance.AFFINE,
)
def brys_bonett_seier(block: Block) -> Vector:
    """The MC-LR and Bonett-Seier tests, joined by Fisher's method.

        F = -2 (ln p_1 + ln p_2)

    p_1 is the p-value of `brys_hubert_struyf`, and p_2 the two-sided one of `bonett_seier`. The chi-squared
    p-value takes them to be independent and is conservative (size 2.6% at n = 20 and 4.7% at n = 100, for a
    nominal 5%): prefer `pvalue_mc`.

    Differs from PoweR: the medcouple differs as it does for `brys_hubert_struyf`, and the p-value is compared
    with the level, not half of it. PoweR 1.0.5 and 1.0.7 also replace a p_1 or p_2 above 1/2 by its complement,
    and 1.0.5 gives an infinite value when there is a far outlier.

    Reference: Brys, Hubert and Struyf (2008), Computational Statistics 23, 429-442; Bonett and Seier (2002),
    Computational Statistics & Data Analysis 40, 435-445.
    """
    distance, square = block[_medcouple_distance], bonett_seier(block) ** 2
    # Each p-value without its factor exp(-χ²/2), which would underflow.
    first = scipy.special.erfcx(np.sqrt(distance / 2)) + np.sqrt(2 / math.pi * distance)
    second = scipy.special.erfcx(np.sqrt(square / 2))
    return distance + square - 2 * np.log(first * second)
