"""Jammalamadaka and Taufer's test on the mean residual life."""

import math

import numpy as np

from gofpower.catalog import Block, Evidence, Fraction
from gofpower.numerics.arrays import Vector

from .common import ranks, register_exponentiality, time_remaining, whole_part


@register_exponentiality(label="JT", confirmed_by=Evidence.FORMULA, definition_unconfirmed=True)
def exponential_jammalamadaka_taufer(block: Block, trim: Fraction = 0.9) -> Vector:
    """The greatest departure of the mean residual life from the mean.

        J = n^(c/2) max_k |1 - n (1 - τ_k)/(n - k)|,  over 1 ≤ k ≤ n - ⌊n^c⌋

    `trim` = c sets how many of the greatest values, at which the mean residual life is noisy, are left out.

    Reference: Jammalamadaka and Taufer (2006).
    """
    n = block.n
    kept = max(1, n - whole_part(n**trim))
    residual_life = block[time_remaining][:kept] * (n / (n - ranks(kept)[:, None]))
    return math.pow(n, trim / 2) * np.abs(1 - residual_life).max(axis=0)
