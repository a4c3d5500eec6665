"""Kimber and Michael's test on the stabilised probability plot."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from .common import decayed, probabilities, ranks, register_exponentiality


@register_exponentiality(label="D_{SP}", confirmed_by="exptest")
def exponential_kimber_michael(block: Block) -> Vector:
    """The greatest gap in the stabilised probability plot.

        D = (2/π) max_i |arcsin √u_i - arcsin √((i - 1/2)/n)|

    Reference: Michael (1983), Biometrika 70, 11-17; Kimber (1985), Biometrika 72, 661-663.
    """
    p = (ranks(block.n)[:, None] - 0.5) / block.n
    sines = np.sqrt(block[probabilities] * (1 - p)) - block[decayed, 0.5] * np.sqrt(p)  # of the gaps
    return 2 / math.pi * np.arcsin(np.abs(sines).max(axis=0))
