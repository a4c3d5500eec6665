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
from .terms import GAUSSIAN_REACH, Extent, Target, Weight
from .waves import wave_sums

_SHARPNESS = 34.0  # the window's half length times its half bandwidth: it errs by about e to minus this


class Rule(NamedTuple):
    """Nodes t = first + k step, with P(t), ψ(t) and the weights that stand for w on both half lines."""

    first: float
    step: float
    factor: Vector
    level: Vector
    weights: Vector


def node_count(target: Target, weight: Weight, extent: Extent) -> int:
    """The size of the rule for samples within `extent`."""
    return _layout(target, weight, extent)[0]


def by_recurrence(y: Matrix, target: Target, weight: Weight, extent: Extent) -> Vector:
    """T across replicates, with one sine and one cosine an observation. Rounding grows with the number of nodes."""
    first, step, factor, level, weights = _rule(target, weight, extent)
    return np.ravel(squared_gaps(y, first, step, factor[None], level[None], weights[None]))


def by_one_recurrence(y: Matrix, terms: tuple[tuple[Target, Weight], ...], extent: Extent) -> Matrix:
    """A row of `by_recurrence` for each target with its kinked weight, at little more than the cost of one."""
    return squared_gaps(y, *_joint_rule(terms, extent))


def by_cells(y: Matrix, target: Target, weight: Weight, extent: Extent) -> Vector:
    """T a sample at a time, at a cost that hardly depends on n where the data are dense."""
    first, step, factor, level, weights = _rule(target, weight, extent)
    t = first + step * np.arange(len(weights))
    gap = wave_sums(y, t, weight.top) * (factor / len(y)) - level
    return len(y) * ((gap.real**2 + gap.imag**2) * weights).sum(axis=1)


def _layout(target: Target, weight: Weight, extent: Extent) -> tuple[int, float, float]:
    """The number of nodes, their step, and the half length of the window that a kinked weight needs.

    The terms |φ_n|², φ_n ψ and ψ² have their frequencies about the differences, the values and 0.
    """
    width, spread = weight.width, target.spread
    if weight.kinked:
        band = max(extent.span, extent.radius + 6 * spread, 10 * spread) + 2 * width
        margin = max(math.sqrt(_SHARPNESS * band / weight.top), band / 4)  # the first gives the fewest nodes
        step, window = math.pi / (band + margin), _SHARPNESS / margin
        length = weight.top + window
    else:
        window = 0.0
        cross = extent.radius + GAUSSIAN_REACH * math.hypot(width, spread)
        constant = min(extent.span, width) + GAUSSIAN_REACH * math.hypot(width, spread, spread)
        step = 2 * math.pi / max(extent.span + GAUSSIAN_REACH * width, cross, constant)
        length = weight.high - weight.low
    return math.ceil(length / step), step, window


@functools.lru_cache(maxsize=128)
def _rule(target: Target, weight: Weight, extent: Extent) -> Rule:
    """The trapezoid rule for a smooth weight. The integrand is 0 at the low end, which needs no node."""
    count, step, window = _layout(target, weight, extent)
    steps = step * np.arange(1, count + 1)
    if weight.kinked:
        weights = _interpolatory_weights(weight, count, step, window)
    else:
        weights = step * weight.density(weight.low + steps)
    t = weight.center + weight.low + steps
    return Rule(float(t[0]), step, target.factor(t), target.level(t), 2 * weights)


@functools.lru_cache(maxsize=128)
def _joint_rule(
    terms: tuple[tuple[Target, Weight], ...], extent: Extent
) -> tuple[float, float, Matrix, Matrix, Matrix]:
    """The fields of `Rule`, with a row for each term, on the finest of their grids and as far as the longest."""
    layouts = [_layout(target, weight, extent) for target, weight in terms]
    step = min(step for _, step, _ in layouts)
    count = math.ceil(max(count * own for count, own, _ in layouts) / step)
    t = step * np.arange(1, count + 1)
    rows = [
        (target.factor(t), target.level(t), 2 * _interpolatory_weights(weight, count, step, window))
        for (target, weight), (_, _, window) in zip(terms, layouts, strict=True)
    ]
    factor, level, weights = map(np.array, zip(*rows, strict=True))
    return step, step, factor, level, weights


def _interpolatory_weights(weight: Weight, count: int, step: float, window: float) -> Vector:
    """Integrals of w against the sinc functions, tapered by a window, that interpolate between the nodes.

    The window is that of Barnett, Magland and af Klinteberg (2019), and half as long as a Gaussian that is as good.
    """
    reach = math.ceil(window / step)
    cells, lags = np.arange(count + reach), np.arange(-reach, reach + 1)
    half_line = np.zeros(count + 3 * reach)  # entry k + reach belongs to node k
    for place, share in zip(*panel_rule(np.array([0.0, 1.0])), strict=True):
        semicircle = np.sqrt(np.maximum(0, 1 - ((lags - place) * step / window) ** 2))
        tapered = np.sinc(lags - place) * np.exp(_SHARPNESS * (semicircle - 1))
        half_line += share * step * np.convolve(weight.density((cells + place) * step - weight.center), tapered)
    half_line[reach + 1 : 2 * reach + 1] += half_line[reach - 1 :: -1]  # the integrand is even
    return half_line[reach + 1 : reach + 1 + count]
