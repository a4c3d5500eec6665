"""The gamma family."""

import math

import numpy as np

from gofpower.catalog import Block, Draws, Family, register_family
from gofpower.catalog.definition import POSITIVE_VALUES
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import horner, select
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import log1p

from ..incomplete_gamma import exp_remainder, gamma_tails
from ..log_ratios import log_ratios, sample_mean
from ..tails import Tails

# ln b - ψ(b) = 1/(2b) + Σ B_2k/(2k b^2k), and the series for its derivative, from the highest power down.
_DIGAMMA_SERIES = (1 / 12, -691 / 32760, 1 / 132, -1 / 240, 1 / 252, -1 / 120, 1 / 12)
_TRIGAMMA_SERIES = (7 / 6, -691 / 2730, 5 / 66, -1 / 30, 1 / 42, -1 / 30, 1 / 6)
_SHIFT = 10


@register_family("gamma", title="gamma", members=("gamma", "gamma(0.5)", "gamma(10)"), support=POSITIVE_VALUES)
class Gamma(Family):
    """Fitted by maximum likelihood."""

    def estimate(self, block: Block) -> tuple[Vector, ...]:
        return block[gamma_shape], block[gamma_shape] / block[sample_mean]

    def draw(self, streams: Streams, n: int, *estimate: Vector) -> Draws:
        shape, rate = estimate
        draws = streams.gamma(n, shape)
        return np.divide(draws, rate, out=draws)

    def redraw(self, block: Block, streams: Streams) -> Draws:
        # By the scale and not the rate, which would round otherwise: a seed keeps its samples.
        shape = block[gamma_shape]
        draws = streams.gamma(block.n, np.where(np.isnan(shape), 1.0, shape))
        return np.multiply(draws, block[sample_mean] / shape, out=draws)

    def tails(self, block: Block) -> Tails:
        return gamma_tails(block[log_ratios], block[gamma_shape])


def gamma_shape(block: Block) -> Vector:
    """The maximum likelihood shape, or NaN where there is none."""
    return _solve_shape(block[log_ratios])


@inline
def _digamma_gap(a: float) -> tuple[float, float]:
    """ln a - ψ(a), and minus its derivative."""
    inverse = 1.0 / (a + _SHIFT)
    square = inverse * inverse
    gap = 0.5 * inverse + square * horner(square, _DIGAMMA_SERIES) - log1p(_SHIFT / a)
    fall = square * (0.5 + inverse * horner(square, _TRIGAMMA_SERIES)) - _SHIFT * inverse / a
    for k in range(_SHIFT):
        term = 1.0 / (a + k)
        gap += term
        fall += term * term
    return gap, fall


@kernel
def _solve_shape(log_ratio: Matrix) -> Vector:
    """Solve ln a - ψ(a) = ln mean x - mean ln x by three Newton steps in 1/a, from a start that is within 1.5%."""
    n, replicates = log_ratio.shape
    target, shape = filled_vector(replicates, 0.0), empty_vector(replicates)
    for i in range(n):
        for r in range(replicates):
            target[r] += exp_remainder(log_ratio[i, r])  # x/mean - 1 adds up to 0, and leaves no term negative
    for r in range(replicates):
        s = target[r] = select(target[r] > 0.0, target[r] / n, math.nan)
        shape[r] = (3.0 - s + math.sqrt((s - 3.0) ** 2 + 24.0 * s)) / (12.0 * s)
    for _ in range(3):
        for r in range(replicates):
            gap, fall = _digamma_gap(shape[r])
            shape[r] /= 1.0 - (gap - target[r]) / (shape[r] * fall)
    return shape
