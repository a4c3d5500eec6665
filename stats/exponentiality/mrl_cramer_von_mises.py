"""Baringhaus and Henze's quadratic test on the mean residual life."""

import numpy as np

from gofpower.catalog import Block, Positive
from gofpower.numerics.arrays import Vector

from ..stein_distance import stein_distance
from .common import register_exponentiality, scaled


@register_exponentiality(label=r"\overline{CM}", confirmed_by="EWGoF")
def exponential_mrl_cramer_von_mises(block: Block, a: Positive = 1.0) -> Vector:
    """Cramér-von Mises distance from a constant mean residual life.

        C = n ∫ (⟨min(y_i, t)⟩ - #{y_i ≤ t}/n)² exp(-at) dt

    A large `a` stresses short lifetimes.

    Reference: Baringhaus and Henze (2000), Statistical Papers 41, 225-236, for a = 1; and (2008), Statistics and
    Probability Letters, for any a.
    """
    return stein_distance(block[scaled], np.ones_like(block.sorted), a)
