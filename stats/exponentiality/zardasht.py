"""Zardasht's test by the cumulative residual entropy."""

import math

from gofpower.catalog import SIGNED, Alter, Block, Evidence
from gofpower.numerics.arrays import Vector

from ..pvalues import normal_pvalue
from .common import decayed, register_exponentiality, scaled


def _pvalue(statistic: Vector, n: int, alter: Alter) -> Vector:
    return normal_pvalue(math.sqrt(432 * n / 5) * (statistic - 0.25), alter)


@register_exponentiality(
    label="Z", alter=SIGNED, pvalue=_pvalue, confirmed_by=Evidence.FORMULA, definition_unconfirmed=True
)
def exponential_zardasht(block: Block) -> Vector:
    """Zardasht's comparison of cumulative residual entropies. An increasing hazard makes it large.

        Z = ⟨y_i exp(-y_i)⟩

    The p-value takes √(432 n/5) (Z - 1/4) as standard normal. Its size at level 5% is 5.1% at n = 20.

    Reference: Zardasht and others (2015), Statistical Papers.
    """
    return (block[scaled] * block[decayed, 1]).mean(axis=0)
