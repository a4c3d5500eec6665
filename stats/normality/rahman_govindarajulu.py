"""Rahman and Govindarajulu's modification of the Shapiro-Wilk test."""

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from .fitted import correlation, unit_norm
from .scores import normal_density, plotting_scores

_OUTER_RANKS = 500


@per_n
def _weights(n: int) -> Vector:
    h = plotting_scores(n, 0.0)
    density = normal_density(h)
    weights = -density * np.diff(h * density, 2, prepend=0, append=0)
    # Far from the ends a second difference cancels, and its Taylor series is the more accurate.
    inner = slice(_OUTER_RANKS, -_OUTER_RANKS)
    weights[inner] = 2 * h[inner] / (n + 1) ** 2 * (1 + (2 + h[inner] ** 2) / (6 * ((n + 1) * density[inner]) ** 2))
    return unit_norm(weights)


@register_stat(23, label=r"\tilde{W}", null="normal", alter=Alter.SMALL, min_n=4, invariance=Invariance.AFFINE)
def rahman_govindarajulu(block: Block) -> Vector:
    """Rahman-Govindarajulu modified Shapiro-Wilk test.

        W = corr(x(i), φ(h_i) (2 g_i - g_(i-1) - g_(i+1)))²
        h_i = Φ⁻¹(i/(n + 1)),  g_i = h_i φ(h_i),  g_0 = g_(n+1) = 0

    Reference: Rahman and Govindarajulu (1997), Journal of Applied Statistics 24, 219-236.
    """
    return correlation(block, _weights(block.n)) ** 2
