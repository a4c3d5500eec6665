"""Hegazy and Green's test on the quantile plot."""

from typing import Annotated

import numpy as np

from gofpower.catalog import Block, one_of
from gofpower.numerics.arrays import Vector

from .common import ranks, register_exponentiality, scaled


@register_exponentiality(label="T_{HG}", confirmed_by="exptest (given x over its mean)")
def exponential_hegazy_green(block: Block, power: Annotated[int, one_of(1, 2)] = 1) -> Vector:
    """Hegazy and Green's mean distance from the exponential quantiles.

        T = ⟨|y_i + ln(1 - i/(n + 1))|^power⟩

    The R package exptest does not divide by x̄, and so tests that the mean is 1.

    Reference: Hegazy and Green (1975), Applied Statistics 24, 299-308.
    """
    gaps = block[scaled] + np.log1p(-ranks(block.n)[:, None] / (block.n + 1))
    return (np.abs(gaps) if power == 1 else gaps**2).mean(axis=0)
