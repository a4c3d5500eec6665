"""Angus's test of the lack of memory."""

import math

import numpy as np

from gofpower.catalog import Block, Evidence
from gofpower.numerics.arrays import Vector

from .common import register_exponentiality
from .counts import count_below


@register_exponentiality(label="AN", discrete=True, confirmed_by=Evidence.FORMULA, definition_unconfirmed=True)
def exponential_angus(block: Block) -> Vector:
    """The greatest departure from the lack of memory.

        A = √n sup_t |S(2t) - S(t)²|,  S(t) = #{x_i > t}/n

    Against a mildly decreasing hazard its power is below its level.

    Reference: Angus (1982).
    """
    n = block.n
    half, whole, double = (n - count_below(block, left, right, True) for left, right in ((2, 1), (1, 1), (1, 2)))
    return np.maximum(np.abs(n * double - whole**2), np.abs(n * whole - half**2)).max(axis=0) / math.pow(n, 1.5)
