"""Meintanis and Nikitin's test of the Poisson law."""

import math

from gofpower.catalog import Block, Evidence, Positive, register_stat
from gofpower.numerics.arrays import Vector

from ..counts import mean
from .common import TWO_SIDED


@register_stat(label=r"\text{MN}", confirmed_by=Evidence.INTEGRAL, definition_unconfirmed=True, **TWO_SIDED)
def poisson_meintanis_nikitin(block: Block, a: Positive = 3.0) -> Vector:
    """Meintanis and Nikitin's integral of the equation g' = λg. Small values mean overdispersion.

        T = √n ∫₀¹ (g'(t) - λ g(t)) t^a dt = n^(-1/2) Σ [x_i/(x_i + a) - λ/(x_i + a + 1)]

    It is not studentised.

    Reference: Meintanis and Nikitin (2008).
    """
    x, rate = block.sorted, block[mean]
    # The same sum less a multiple of Σ (x - λ) = 0, whose terms would swamp it at a large mean.
    terms = (x / (x + a) - (x - rate) ** 2 / (rate + a + 1)) / (x + (a + 1))
    return terms.sum(axis=0) / math.sqrt(block.n)
