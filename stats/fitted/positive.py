"""Fitted probabilities under families that start at 0, and the gamma law's bootstrap."""

import math

import numpy as np

from gofpower.catalog import Block, Bootstrap, Sorted
from gofpower.catalog.features import fit, standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import horner, select
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import log, log1p

from .. import tails
from ..incomplete_gamma import exp_remainder, gamma_tails
from ..tails import Tails
from .location_scale import gumbel_minimum

# ln b - ψ(b) = 1/(2b) + Σ B_2k/(2k b^2k), and the series for its derivative, from the highest power down.
_DIGAMMA_SERIES = (1 / 12, -691 / 32760, 1 / 132, -1 / 240, 1 / 252, -1 / 120, 1 / 12)
_TRIGAMMA_SERIES = (7 / 6, -691 / 2730, 5 / 66, -1 / 30, 1 / 42, -1 / 30, 1 / 6)
_SHIFT = 10


def exponential(block: Block) -> Tails:
    return tails.gumbel_minimum(block[_log_ratios])


def weibull(block: Block) -> Tails:
    return gumbel_minimum(block[_logarithms])


def lognormal(block: Block) -> Tails:
    return tails.normal(block[_logarithms][standardized])


def gamma(block: Block) -> Tails:
    return gamma_tails(block[_log_ratios], block[_gamma_shape])


def _mean(block: Block) -> Vector:
    return (block[fit].median + block[fit].mean) / block[fit].unit


def _log_ratios(block: Block) -> Matrix:
    """ln(x/mean) of the sorted sample. A sample with a value <= 0 has NaN throughout."""
    unit, median, mean, _, _ = block[fit]
    return _relative_logs(block.sorted, unit, median, mean)


def _logarithms(block: Block) -> Block:
    """The block of `_log_ratios`. Samples that have none become constant, so that their fit gives NaN."""
    ratios = block[_log_ratios]
    failed = np.isnan(ratios[0])
    return Block(Sorted(np.where(failed, 0.0, ratios) if failed.any() else ratios))


def _gamma_shape(block: Block) -> Vector:
    """The maximum likelihood shape, or NaN where there is none."""
    return _solve_shape(block[_log_ratios])


def _fitted_gamma(block: Block) -> str:
    shape = float(block[_gamma_shape][0])
    if math.isnan(shape):
        raise ValueError("a gamma law can be fitted only to positive values that are not all equal")
    return f"gamma(shape={shape!r}, rate={shape / float(_mean(block)[0])!r})"


def _redraw_gamma(block: Block, streams: Streams) -> Matrix:
    shape = block[_gamma_shape]
    # A rejection sampler never ends on NaN. The NaN scale then marks these samples as failed.
    return streams.gamma(block.n, np.where(np.isnan(shape), 1.0, shape)) * (_mean(block) / shape)


GAMMA_BOOTSTRAP = Bootstrap(_fitted_gamma, _redraw_gamma)


@kernel
def _relative_logs(x: Matrix, unit: Vector, median: Vector, mean: Vector) -> Matrix:
    """Values near the mean keep their digits through `log1p`, and no ratio is formed that could underflow."""
    n, replicates = x.shape
    out, inverse, log_mean = empty_matrix(n, replicates), empty_vector(replicates), empty_vector(replicates)
    for r in range(replicates):
        level = select(x[0, r] > 0.0, median[r] + mean[r], math.nan)
        inverse[r], log_mean[r] = 1.0 / level, log(level) - log(unit[r])
    for i in range(n):
        small = 0
        for r in range(replicates):
            out[i, r] = log1p((x[i, r] * unit[r] - median[r] - mean[r]) * inverse[r])
            small += not out[i, r] > -2.0
        for r in range(replicates if small else 0):  # only the first rows, as a rule
            out[i, r] = select(out[i, r] > -2.0, out[i, r], log(x[i, r]) - log_mean[r])
    return out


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
