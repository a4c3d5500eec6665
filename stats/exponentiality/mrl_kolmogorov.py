"""Baringhaus and Henze's supremum test on the mean residual life."""

import math

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from ..edf import supremum_distances
from .common import register_exponentiality, time_on_test


@register_exponentiality(label=r"\overline{KS}", confirmed_by="EWGoF (except where it overlooks the least value)")
def exponential_mrl_kolmogorov(block: Block) -> Vector:
    """Kolmogorov distance from a constant mean residual life.

        K = √n sup_t |⟨min(y_i, t)⟩ - #{y_i ≤ t}/n| = √n max_i max(τ_i - (i - 1)/n, i/n - τ_i)

    The R package EWGoF starts the maximum at y_2, and so differs on some samples.

    Reference: Baringhaus and Henze (2000), Statistical Papers 41, 225-236.
    """
    return math.sqrt(block.n) * supremum_distances(block[time_on_test])[0]
