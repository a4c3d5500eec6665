"""Pearson's chi-squared test of normality."""

from typing import Annotated

from gofpower.catalog import Block, Invariance
from gofpower.numerics.arrays import Vector

from ..equal_classes import chi_squared, class_count, zero_or_at_least
from ..pvalues import chi_squared_pvalue
from .common import register_normality
from .fitted import normal_probabilities


def _pvalue(statistic: Vector, n: int, k: int) -> Vector:
    return chi_squared_pvalue(class_count(n, k) - 3)(statistic)


@register_normality(
    label="X^2",
    pvalue=_pvalue,
    discrete=True,
    confirmed_by="nortest",
    citation_unverified=True,
    invariance=Invariance.LOCATION_SCALE,
)
def normal_pearson(block: Block, k: Annotated[int, zero_or_at_least(4)] = 0) -> Vector:
    """Pearson's chi-squared test on classes of equal fitted probability.

        X² = (k/n) Σ_c N_c² - n,  N_c the number of i with min(⌊k u_i⌋, k - 1) = c

    `k` is the number of classes, and 0 stands for ⌈2n^(2/5)⌉. The p-value is from χ² on k - 3 degrees of freedom.
    With few classes it is too small, since the fit is to the ungrouped values: use `pvalue_mc` then.

    Reference: Pearson (1900).
    """
    return chi_squared(block[normal_probabilities][0], class_count(block.n, k))
