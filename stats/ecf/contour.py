"""The sum over pairs in linear time, whatever the range of the sample.

For d >= 0, each transform 2 Re ∫ v(t) exp(itd) dt over t > 0 can be taken along a path that climbs the imaginary
axis and then runs parallel to the real one. There exp(itd) decays as fast as it turns, so one rule serves every d,
and a sum of exponentials over the pairs of a sorted sample is a recurrence.
"""

import functools
import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.legendre import panel_rule

from .terms import GAUSSIAN_REACH, Points, Target, Weight
from .waves import pair_wave_sums, wave_sums

_HEIGHT = 1.5  # over the width; a higher path needs fewer nodes, but the weight grows along it
_MOST_CLIMBING_PANELS = 15  # the share of the rest falls as the square of its height


def by_contour(y: Matrix, target: Target, weight: Weight, extent: float) -> tuple[Vector, Vector]:
    """T, and the size of the terms that cancel in it."""
    n = len(y)
    t, weights, top = _path(weight, 0.0, extent)
    pairs = (pair_wave_sums(y, t, top) * (weights * target.factor(t) ** 2)).real.sum(axis=1) / n
    t, weights, top = _path(weight, target.spread, extent)
    singles = (wave_sums(y, t, top) * (weights * target.factor(t) * target.level(t))).real.sum(axis=1)
    t, weights, _ = _path(weight, math.sqrt(2) * target.spread, extent)
    return pairs - 2 * singles + n * (weights * target.level(t) ** 2).real.sum(), pairs


@functools.lru_cache(maxsize=128)
def _path(weight: Weight, spread: float, extent: float) -> tuple[Points, Points, float]:
    """Nodes, weights that include 2w, and the largest t that counts, for v = w(t) exp(-spread² t²/2)."""
    height = _HEIGHT / math.hypot(weight.width, spread)
    high = min(weight.high, GAUSSIAN_REACH / spread - weight.center) if spread else weight.high
    panels = max(0, math.ceil((high - weight.low) / (1.5 * height)))
    edges = np.linspace(weight.low, high, panels + 1) + 1j * height
    if weight.kinked:  # otherwise the climb adds nothing to the real part
        climbing = min(max(1, math.ceil(math.log(height * extent, 4))), _MOST_CLIMBING_PANELS)
        edges = np.concatenate([weight.low + 1j * height * np.append(0, 0.25 ** np.arange(climbing, 0, -1)), edges])
    offsets, weights = panel_rule(edges)
    return weight.center + offsets, 2 * weights * weight.density(offsets), weight.center + high
