"""Kochar's test of an increasing average hazard."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from ..sums import weighted_sum
from .common import ranks, register_exponentiality, scaled


@register_exponentiality(label="T_{K}", alter=SIGNED, confirmed_by="exptest")
def exponential_kochar(block: Block) -> Vector:
    """Kochar's linear function of the order statistics. An increasing hazard makes it large.

        T = √(108 n/17) ⟨(2 v_i (1 - ln v_i) - 1) y_i⟩,  v_i = 1 - i/(n + 1)

    Reference: Kochar (1985), Communications in Statistics - Theory and Methods 14, 381-392.
    """
    v = ranks(block.n)[::-1] / (block.n + 1)
    return weighted_sum(block[scaled], 2 * v * (1 - np.log(v)) - 1) * math.sqrt(108 / (17 * block.n))
