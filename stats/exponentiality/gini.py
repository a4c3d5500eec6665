"""Gail and Gastwirth's test by the Gini index."""

import math

from gofpower.catalog import SIGNED, Alter, Block
from gofpower.numerics.arrays import Vector

from ..pvalues import normal_pvalue
from ..sums import weighted_sum
from .common import ranks, register_exponentiality, scaled


def _pvalue(statistic: Vector, n: int, alter: Alter) -> Vector:
    return normal_pvalue(math.sqrt(12 * (n - 1)) * (statistic - 0.5), alter)


@register_exponentiality(label="G", alter=SIGNED, pvalue=_pvalue, confirmed_by="exptest and EWGoF")
def exponential_gini(block: Block) -> Vector:
    """The Gini index. An increasing hazard makes it small.

        G = Σ (2i - n - 1) y_i / (n (n - 1))

    The cumulative total time on test is (n - 1)(1 - G), and so the same test. The p-value takes
    √(12 (n - 1)) (G - 1/2) as standard normal. Its size at level 5% is 4.8% at n = 20.

    Reference: Gail and Gastwirth (1978), JRSS B 40, 350-357.
    """
    n = block.n
    return weighted_sum(block[scaled], (2 * ranks(n) - n - 1) / (n * (n - 1)))
