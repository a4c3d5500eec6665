"""Hollander and Proschan's test of a decreasing mean residual life."""

import math

from gofpower.catalog import SIGNED, Alter, Block
from gofpower.numerics.arrays import Vector

from ..pvalues import normal_pvalue
from ..sums import weighted_sum
from .common import ranks, register_exponentiality, scaled


def _pvalue(statistic: Vector, n: int, alter: Alter) -> Vector:
    return normal_pvalue(math.sqrt(210 * n) * statistic, alter)


@register_exponentiality(label="V_{HP}", alter=SIGNED, pvalue=_pvalue, confirmed_by="NSM3", citation_unverified=True)
def exponential_hollander_proschan_dmrl(block: Block) -> Vector:
    """Hollander and Proschan's measure of a decreasing mean residual life. An increasing hazard makes it large.

        V = Σ (4i³/3 - 4ni² + 3n²i - n³/2 + n²/2 - i²/2 + i/6) y_i / n⁴

    The p-value takes √(210 n) V as standard normal. Its size at level 5% is 6.1% at n = 20.

    Reference: Hollander and Proschan (1975), Biometrika 62.
    """
    n, i = block.n, ranks(block.n)
    weights = ((4 * i / 3 - 4 * n - 0.5) * i + 3 * n**2 + 1 / 6) * i - n**2 * (n - 1) / 2
    return weighted_sum(block[scaled], weights / float(n) ** 4)
