"""The exponential power law, with density proportional to exp(-|y|^λ/λ), fitted by maximum likelihood."""

import math
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np

from gofpower.catalog import Block, at_least
from gofpower.catalog.features import centered, fit
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative, larger, log_positive

from ..newton import decreasing_root

Power: TypeAlias = Annotated[float, at_least(1)]

_TINY = 1e-300  # stands for 0 under a logarithm


class PowerFit(NamedTuple):
    """μ and σ in the units of `centered`, and the means of sign(y) |y|^λ and |y|^λ ln|y|, where y = (x - μ)/σ."""

    location: Vector
    scale: Vector
    skewness: Vector
    kurtosis: Vector


def power_fit(block: Block, power: float) -> PowerFit:
    """The fit of the whole law."""
    return _fit_about(block[centered], _location(block, power), power)


def half_power_fit(block: Block, power: float) -> PowerFit:
    """The fit of the law's right half, which starts at the smallest value."""
    return _fit_about(block[centered], block[centered][0], power)


def asymmetric_power_law(asymmetry: float, shape: float) -> str:
    """The asymmetric power law, under its plainest name."""
    if asymmetry != 0.5:
        return f"asymmetric_power(asymmetry={asymmetry!r}, shape={shape!r})"
    return {1.0: "laplace", 2.0: "normal"}.get(shape, f"generalized_error(shape={shape!r})")


def _location(block: Block, power: float) -> Vector:
    if power == 1:
        return np.zeros(block.replicates)
    mean, d = block[fit].mean, block[centered]
    if power == 2:
        return mean
    start = mean * min(power - 1, 1.0)
    return decreasing_root(lambda at: _score(d, at, power), start, d[0], d[-1], 1e-14 * math.sqrt(block.n))


def _fit_about(d: Matrix, location: Vector, power: float) -> PowerFit:
    reach = np.maximum(d[-1] - location, location - d[0])  # in this unit no power overflows
    total, signed, weighted_log = _power_sums(d, location, 1 / reach, power)
    log_scale = np.log(total / len(d)) / power
    return PowerFit(
        location, reach * np.exp(log_scale), signed / total, np.maximum(weighted_log / total - log_scale, 0)
    )


@kernel
def _score(d: Matrix, location: Vector, power: float) -> tuple[Vector, Vector]:
    """Σ sign(d - μ) |d - μ|^(λ - 1) and its derivative in μ, both over Σ |d - μ|^(λ - 1)."""
    n, replicates = d.shape
    score, slope, total = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    inverse = filled_vector(replicates, 1.0)
    for r in range(replicates):
        inverse[r] /= larger(d[n - 1, r] - location[r], location[r] - d[0, r])
    for i in range(n):
        for r in range(replicates):
            gap = (d[i, r] - location[r]) * inverse[r]
            size = larger(_TINY, abs(gap))
            term = select(gap == 0.0, 0.0, exp_negative((power - 1.0) * log_positive(size)))
            score[r] += math.copysign(term, gap)
            slope[r] += term / size
            total[r] += term
    for r in range(replicates):
        score[r] /= total[r]
        slope[r] *= (1.0 - power) * inverse[r] / total[r]
    return score, slope


@kernel
def _power_sums(d: Matrix, location: Vector, inverse: Vector, power: float) -> tuple[Vector, Vector, Vector]:
    n, replicates = d.shape
    total, signed = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    weighted_log = filled_vector(replicates, 0.0)
    whole = (power == 1.0) | (power == 2.0)
    for i in range(n):
        for r in range(replicates):
            gap = (d[i, r] - location[r]) * inverse[r]
            logarithm = log_positive(larger(_TINY, abs(gap)))
            term = select(power == 1.0, abs(gap), gap * gap) if whole else exp_negative(power * logarithm)
            total[r] += term
            signed[r] += math.copysign(term, gap)
            weighted_log[r] += term * logarithm
    return total, signed, weighted_log
