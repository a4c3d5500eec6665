"""Frosini's test on the fitted probabilities."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from .common import probabilities, ranks, register_exponentiality


@register_exponentiality(label="B_{F}", confirmed_by="exptest")
def exponential_frosini(block: Block) -> Vector:
    """Frosini's absolute distance from the fitted distribution function.

        B = Σ |u_i - (i - 1/2)/n| / √n

    The statistic of Finkelstein and Schafer is √n B + 1/2, and so the same test.

    Reference: Frosini (1987).
    """
    gaps = block[probabilities] - (ranks(block.n)[:, None] - 0.5) / block.n
    return np.abs(gaps).sum(axis=0) / math.sqrt(block.n)
