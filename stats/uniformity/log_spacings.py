"""Tests on sums of logarithms of spacings."""

import math
from typing import Annotated

from gofpower.catalog import Alter, Block, at_least
from gofpower.numerics.arrays import Vector

from ..pvalues import chi_squared_pvalue, log_spacings_chi_squared
from ..spacings import log_sum
from .common import register_uniformity, with_ends


def _moran_pvalue(statistic: Vector, n: int) -> Vector:
    return chi_squared_pvalue(n + 1)(log_spacings_chi_squared(statistic, n + 1))


@register_uniformity(73, label="M(n)", pvalue=_moran_pvalue, tie_sensitive=True)
def moran(block: Block) -> Vector:
    """Moran's sum of log spacings.

        M = -2 Σ ln(N d_i),  over i = 1, ..., N

    The p-value comes from the χ² law with N degrees of freedom, moved and scaled to the exact null mean and
    variance of M. A tie, or a value at 0 or 1, makes M infinite and the p-value 0: do not use it on rounded data.

    Differs from PoweR: it has no p-value for this test.

    Reference: Moran (1951); Cheng and Stephens (1989) for the p-value.
    """
    count = block.n + 1
    return -2 * (log_sum(block[with_ends], 1) + count * math.log(count))


@register_uniformity(74, label="L_{n}^{(m)}", alter=Alter.SMALL, min_n=lambda m: max(4, m), tie_sensitive=True)
def cressie_log(block: Block, m: Annotated[int, at_least(1)] = 2) -> Vector:
    """Cressie's sum of log m-spacings. Small values reject.

        L = Σ ln(u_(i+m) - u_i),  over i = 0, ..., N - m

    `m` is the order of the spacings, from 1 to n. L is -∞ if m + 1 of u_0, ..., u_N are equal.

    Reference: Cressie (1978).
    """
    return log_sum(block[with_ends], m)
