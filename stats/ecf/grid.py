"""T as a sum over equally spaced nodes.

Apart from w the integrand is band-limited, by the extent of the sample, so its values on a grid determine it.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.legendre import panel_rule

from .harmonics import squared_gaps
from .terms import GAUSSIAN_REACH, Target, Weight
from .waves import wave_sums

_WINDOW_REACH = 8.0


class Rule(NamedTuple):
    """Nodes t = first + k step, with P(t), ψ(t) and the weights that stand for w on both half lines."""

    first: float
    step: float
    factor: Vector
    level: Vector
    weights: Vector


def node_count(target: Target, weight: Weight, extent: float) -> int:
    """The size of the rule for samples that span `extent` at most."""
    return _layout(target, weight, extent)[0]


def by_recurrence(y: Matrix, target: Target, weight: Weight, extent: float) -> Vector:
    """T across replicates, with one sine and one cosine an observation. Rounding grows with the number of nodes."""
    return squared_gaps(y, *_rule(target, weight, extent))


def by_cells(y: Matrix, target: Target, weight: Weight, extent: float) -> Vector:
    """T a sample at a time, at a cost that hardly depends on n where the data are dense."""
    first, step, factor, level, weights = _rule(target, weight, extent)
    t = first + step * np.arange(len(weights))
    gap = wave_sums(y, t, weight.top) * (factor / len(y)) - level
    return len(y) * ((gap.real**2 + gap.imag**2) * weights).sum(axis=1)


def _layout(target: Target, weight: Weight, extent: float) -> tuple[int, float, float]:
    """The number of nodes, their step, and the softness of the window that a kinked weight needs."""
    if weight.kinked:
        band = extent + 6 * target.spread + 2 * weight.width
        softness = max(math.sqrt(band / weight.top), band / 32)  # the first gives the fewest nodes
        step = math.pi / (band + _WINDOW_REACH * softness)
        length = weight.top + _WINDOW_REACH / softness
    else:
        softness = 0.0
        step = 2 * math.pi / (extent + GAUSSIAN_REACH * math.hypot(weight.width, target.spread, target.spread))
        length = weight.high - weight.low
    return math.ceil(length / step), step, softness


@functools.lru_cache(maxsize=128)
def _rule(target: Target, weight: Weight, extent: float) -> Rule:
    """The trapezoid rule for a smooth weight. The integrand is 0 at the low end, which needs no node."""
    count, step, softness = _layout(target, weight, extent)
    steps = step * np.arange(1, count + 1)
    if weight.kinked:
        weights = _interpolatory_weights(weight, count, step, softness)
    else:
        weights = step * weight.density(weight.low + steps)
    t = weight.center + weight.low + steps
    return Rule(float(t[0]), step, target.factor(t), target.level(t), 2 * weights)


def _interpolatory_weights(weight: Weight, count: int, step: float, softness: float) -> Vector:
    """Integrals of w against the sinc functions, tapered by a Gaussian, that interpolate between the nodes."""
    reach = math.ceil(_WINDOW_REACH / (softness * step))
    cells, lags = np.arange(count + reach), np.arange(-reach, reach + 1)
    half_line = np.zeros(count + 3 * reach)  # entry k + reach belongs to node k
    for place, share in zip(*panel_rule(np.array([0.0, 1.0])), strict=True):
        tapered = np.sinc(lags - place) * np.exp(-0.5 * (softness * step * (lags - place)) ** 2)
        half_line += share * step * np.convolve(weight.density((cells + place) * step - weight.center), tapered)
    half_line[reach + 1 : 2 * reach + 1] += half_line[reach - 1 :: -1]  # the integrand is even
    return half_line[reach + 1 : reach + 1 + count]
