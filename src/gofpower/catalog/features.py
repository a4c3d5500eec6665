"""Features that several families share: location, scale and moments.

Location-scale invariant statistics start from these and not from `block.sorted`, because these keep their
digits when the data have a huge offset and do not overflow at a scale of 1e170.
"""

import math
from typing import NamedTuple

from ..numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from ..numerics.compiler.intrinsics import from_bits, select, to_bits
from ..numerics.compiler.packs import PACK, load, spread, store
from ..numerics.jit import inline, kernel
from ..numerics.vmath import larger, smaller
from .block import Block


class Fit(NamedTuple):
    """Location and scale of d = x * unit - median, where `unit` is a power of two that puts the range near 1.

    `mean`, `sd` (divisor n) and `deviation` (the mean of |d|) are in the units of d.
    """

    unit: Vector
    median: Vector
    mean: Vector
    sd: Vector
    deviation: Vector


class Shape(NamedTuple):
    """Means of z³, z⁴ and |z|, for the `standardized` values z."""

    skewness: Vector
    kurtosis: Vector
    mean_deviation: Vector


def fit(block: Block) -> Fit:
    """Median, mean, standard deviation and mean distance from the median."""
    return Fit(*_fit(block.sorted))


def centered(block: Block) -> Matrix:
    """The sorted sample less its median, in the units of `fit`. Ties stay ties."""
    unit, median, *_ = block[fit]
    return _affine(block.sorted, unit, median, median * 0.0, unit * 0.0 + 1.0)


def standardized(block: Block) -> Matrix:
    """The sorted (x - mean)/sd with divisor n, so that the squares add up to n."""
    unit, median, mean, sd, _ = block[fit]
    return _affine(block.sorted, unit, median, mean, sd)


def laplace_standardized(block: Block) -> Matrix:
    """The sorted (x - median)/b, b being the mean distance from the median: the Laplace maximum likelihood fit."""
    unit, median, _, _, deviation = block[fit]
    return _affine(block.sorted, unit, median, median * 0.0, deviation)


def shape(block: Block) -> Shape:
    """Skewness, kurtosis (3 for the normal law) and Geary's ratio."""
    return Shape(*_shape(block.sorted, *block[fit][:4]))


@inline
def _unit(low: float, high: float) -> float:
    """The power of two that brings the range into [1, 2), as far as doubles allow."""
    width = select(low < high, smaller(2.0**1022, larger(2.0**-1022, high - low)), 1.0)
    return from_bits(0x7FE0000000000000 - (to_bits(width) & 0x7FF0000000000000))


@inline
def fit_pack(x: Matrix, r: int) -> tuple[float, float, float, float, float]:
    """The fields of `Fit` for the pack of sorted samples at r, which it leaves in the cache."""
    n = x.shape[0]
    unit = _unit(load(x, (0, r)), load(x, (n - 1, r)))
    median = 0.5 * unit * load(x, ((n - 1) // 2, r)) + 0.5 * unit * load(x, (n // 2, r))
    total = squares = deviation = spread(0.0)
    for i in range(n // 2):  # an odd sample's middle row adds nothing
        low, high = load(x, (i, r)) * unit - median, load(x, (n - 1 - i, r)) * unit - median
        total += low + high
        squares += low * low + high * high
        deviation += high - low
    mean = total / n
    # One pass is safe about the median, which is never more than a standard deviation from the mean.
    return unit, median, mean, math.sqrt(squares / n - mean * mean), deviation / n


@kernel
def _fit(x: Matrix) -> Matrix:
    out = empty_matrix(5, x.shape[1])
    for r in range(0, x.shape[1], PACK):
        unit, median, mean, sd, deviation = fit_pack(x, r)
        store(out, (0, r), unit)
        store(out, (1, r), median)
        store(out, (2, r), mean)
        store(out, (3, r), sd)
        store(out, (4, r), deviation)
    return out


@kernel
def _affine(x: Matrix, unit: Vector, median: Vector, loc: Vector, scale: Vector) -> Matrix:
    n, replicates = x.shape
    out, inverse = empty_matrix(n, replicates), filled_vector(replicates, 1.0)
    for r in range(replicates):
        inverse[r] /= scale[r]
    for i in range(n):
        for r in range(replicates):
            out[i, r] = (x[i, r] * unit[r] - median[r] - loc[r]) * inverse[r]
    return out


@kernel
def _shape(x: Matrix, unit: Vector, median: Vector, mean: Vector, sd: Vector) -> tuple[Vector, Vector, Vector]:
    n, replicates = x.shape
    third, fourth = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    first = filled_vector(replicates, 0.0)
    for i in range((n + 1) // 2):
        lower, upper, distinct = x[i], x[n - 1 - i], 1.0 * (i != n - 1 - i)
        for r in range(replicates):
            low = lower[r] * unit[r] - median[r] - mean[r]
            high = (upper[r] * unit[r] - median[r] - mean[r]) * distinct
            low_cube, high_cube = low * low * low, high * high * high
            third[r] += low_cube + high_cube
            fourth[r] += low_cube * low + high_cube * high
            first[r] += abs(low) + abs(high)
    for r in range(replicates):
        inverse = 1.0 / sd[r]
        first[r] *= inverse / n
        third[r] *= inverse * inverse * inverse / n
        fourth[r] *= inverse * inverse * inverse * inverse / n
    return third, fourth, first
