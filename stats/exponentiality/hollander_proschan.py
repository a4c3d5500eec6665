"""Hollander and Proschan's test of whether new is better than used."""

import math

from gofpower.catalog import SIGNED, Alter, Block
from gofpower.numerics.arrays import Vector

from ..pair_sums import QUADRATIC_MAX_N
from ..pvalues import normal_pvalue
from .common import register_exponentiality
from .counts import short_sums


def _pvalue(share: Vector, n: int, alter: Alter) -> Vector:
    variance = (5 * (n - 3) * (n - 4) / 2592 + 7 * (n - 3) / 432 + 1 / 48) / math.comb(n, 3)
    return normal_pvalue((share - 0.25) / math.sqrt(variance), alter)


@register_exponentiality(
    label="HP", alter=SIGNED, pvalue=_pvalue, discrete=True, max_n=QUADRATIC_MAX_N, confirmed_by="exptest and NSM3"
)
def exponential_hollander_proschan(block: Block) -> Vector:
    """The share of triples in which one value outlasts two others together. An increasing hazard makes it small.

        T = #{i, j < k: x_i > x_j + x_k} / (n (n - 1)(n - 2)/2)

    The article rejects for small values only: `alter="less"`. The p-value is normal, with the exact mean and
    variance. Its two-sided size at level 5% is 4.4% at n = 20. In the upper tail alone it is conservative.

    The R package NSM3 counts x_i = x_j + x_k as a half, where this does not count it.

    Reference: Hollander and Proschan (1972), Annals of Mathematical Statistics 43, 1136-1146.
    """
    return short_sums(block).sum(axis=0) / (3 * math.comb(block.n, 3))
