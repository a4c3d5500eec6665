"""Pearson's chi-squared test of uniformity."""

from typing import Annotated

from gofpower.catalog import Block, Invariance
from gofpower.numerics.arrays import Vector

from ..equal_classes import chi_squared, class_count, zero_or_at_least
from ..pvalues import chi_squared_pvalue
from .common import clamped, register_uniformity


def _pvalue(statistic: Vector, n: int, k: int) -> Vector:
    return chi_squared_pvalue(class_count(n, k) - 1)(statistic)


@register_uniformity(
    label="X^2",
    min_n=5,
    pvalue=_pvalue,
    invariance=Invariance.NONE,
    discrete=True,
    confirmed_by="SciPy",
    citation_unverified=True,
)
def uniform_pearson(block: Block, k: Annotated[int, zero_or_at_least(2)] = 0) -> Vector:
    """Pearson's chi-squared test on classes of equal width.

        X² = (k/n) Σ_c N_c² - n,  N_c the number of i with min(⌊k u_i⌋, k - 1) = c

    `k` is the number of classes, and 0 stands for ⌈2n^(2/5)⌉. The p-value is from χ² on k - 1 degrees of freedom.

    Reference: Pearson (1900).
    """
    return chi_squared(block[clamped], class_count(block.n, k))
