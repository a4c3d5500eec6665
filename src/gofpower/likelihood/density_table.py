"""ln g of any law as a table that compiled code reads, with what its shape means for an integral over it.

A value is looked up by its distance from an end of the support, or from the mode if no end is near. The cells are the
leading bits of that distance, so they shrink towards a pole, grow in a heavy tail, and need no logarithm to be found.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from ..numerics.arrays import Matrix, Vector
from ..numerics.compiler.intrinsics import to_bits
from ..numerics.jit import inline, kernel
from ..numerics.vmath import larger, smaller

LogDensity: TypeAlias = Callable[[Vector], Vector]

FLOOR = -1e4
"""Stands for ln 0. It is finite so that a search can tell one impossible value from two."""

_TOLERANCE = 2e-4
"""The mean error of ln g at a law's own values."""

_BITS = (6, 8, 10, 12)
_MOST_CELLS = 2**18
_FURTHEST_OCTAVE = 300


class Cells(NamedTuple):
    """How to find a distance's cell. There are `each` on either side, and `ends` of the support are used."""

    base: int
    shift: int
    each: int
    ends: int


class Shape(NamedTuple):
    """Of ln g. It is `kinked` if it or its slope jumps."""

    concave: bool
    unimodal: bool
    kinked: bool


@dataclass(frozen=True, eq=False)
class DensityTable:
    """The density of z = (sign y - origin) / unit. With one end z > 0, and with two 0 < z < 1.

    `lines` has the intercept and the slope of each cell, and `draws` are sorted values of z.
    """

    sign: float
    origin: float
    unit: float
    cells: Cells
    lines: Vector
    draws: Vector
    shape: Shape
    error: float

    @property
    def faithful(self) -> bool:
        """Whether it can stand for the density at any single value."""
        return self.error <= _TOLERANCE and not self.shape.kinked

    def log_likelihoods(self, x: Matrix) -> Vector:
        """The sum of ln g down each column."""
        return _log_likelihoods(x, self.lines, self.cells, self.sign, self.origin, self.unit)


@inline
def looked_up(lines: Vector, cells: Cells, first: float, second: float) -> float:
    """ln g at these distances from the two ends, or without ends at z and -z."""
    if cells.ends:
        distance, side = smaller(first, second), first > second
    else:
        distance, side = larger(first, second), first < second
    offset = to_bits(larger(distance, 1e-308)) - cells.base
    cell = 2 * (min(max(offset >> cells.shift, 0), cells.each - 1) + side * cells.each)
    return float(lines[np.uint64(cell)] + lines[np.uint64(cell + 1)] * offset)


@kernel
def _log_likelihoods(x: Matrix, lines: Vector, cells: Cells, sign: float, origin: float, unit: float) -> Vector:
    n, replicates = x.shape
    out = np.full(replicates, -n * math.log(unit))
    for i in range(n):
        for r in range(replicates):
            z = (sign * x[i, r] - origin) / unit
            other = -z if cells.ends == 0 else math.inf if cells.ends == 1 else 1 - z
            outside = cells.ends > 0 and smaller(z, other) < -1e-15
            out[r] += -math.inf if outside else looked_up(lines, cells, z, other)
    return out


def _near_end(logpdf: LogDensity, draws: Vector, declared: float) -> float | None:
    """The lower end of the support, if the law comes near it. A law need not have declared it."""
    inside = float(draws[0])
    outside = inside - float(np.median(draws) - inside)
    if declared >= outside:
        return declared
    if logpdf(np.array([outside]))[0] > -math.inf:
        return None
    for _ in range(7):
        points = np.linspace(outside, inside, 257)
        first = max(int(np.argmax(logpdf(points) > -math.inf)), 1)
        outside, inside = float(points[first - 1]), float(points[first])
    return outside


def _lines(heights: Vector, bits: int, towards_end: bool) -> Matrix:
    """Through the heights at the cells' edges. One more cell at each end continues the last octave's power law."""
    finite = np.isfinite(heights)
    heights = np.where(finite, np.maximum(heights, FLOOR), FLOOR)
    left, right, octave = heights[:-1], heights[1:], 2**bits
    # A cell in which the support ends counts as inside it.
    left, right = (np.where(finite[:-1] & finite[1:], each, np.maximum(left, right)) for each in (left, right))
    below = (heights[octave] - heights[0]) / octave if towards_end and finite[0] and finite[octave] else 0.0
    above = min(heights[-1] - heights[-1 - octave], 0) / octave
    slopes = np.concatenate([[below], right - left, [above]])
    starts = np.concatenate([[left[0] - below], left, [right[-1]]])
    return np.column_stack([starts - slopes * np.arange(len(slopes)), slopes / 2.0 ** (52 - bits)])


def _shape(logpdf: LogDensity, draws: Vector) -> Shape:
    """Read off a grid over the law's usual values, which is even in the middle and geometric in the tails."""
    low, lower, middle, upper, high = np.quantile(draws, [0.001, 0.25, 0.5, 0.75, 0.999])
    start, stop = (math.asinh((end - middle) / (upper - lower)) for end in (low, high))
    points = middle + (upper - lower) * np.sinh(np.linspace(start, stop, 1500)[1:-1])
    heights = np.clip(np.nan_to_num(logpdf(points), nan=FLOOR), FLOOR, -FLOOR)
    steps, bends = np.diff(heights), np.abs(np.diff(heights, 2))
    slopes, moves = steps / np.diff(points), np.sign(steps[np.abs(steps) > 1e-9])
    return Shape(
        concave=bool((np.diff(slopes) <= 1e-6 / (upper - lower)).all()),
        unimodal=bool((np.diff(moves) <= 0).all()),
        kinked=bool((bends[3:-3] > 8 * np.maximum(bends[:-6], bends[6:]) + 1e-5).any() or (heights == FLOOR).any()),
    )


def _octaves(z: Vector, ends: int, reach: float) -> tuple[int, int]:
    """The powers of 2 between which distances are tabulated. Rounding blurs those far below `reach`."""
    distances = np.minimum(z, 1 - z) if ends == 2 else np.abs(z)
    # The density is flat very near a mode, so that one value cannot sit on a pole there and outweigh the others.
    least = distances.min() / 2**8 if ends else np.quantile(distances, 0.01) / 2**4
    least = min(max(least, reach / 2**40, 2.0**-_FURTHEST_OCTAVE), 2.0**-6)
    greatest = 0.5 if ends == 2 else min(distances.max() * 2**8, 2.0**_FURTHEST_OCTAVE)
    return math.floor(math.log2(least)), math.ceil(math.log2(greatest))


def tabulated(logpdf: LogDensity, draws: Vector, support: tuple[float, float]) -> DensityTable:
    """The table of a law, given some thousands of its values in order."""
    low, high = _near_end(logpdf, draws, support[0]), _near_end(lambda y: logpdf(-y), -draws[::-1], -support[1])
    ends, sign = (low is not None) + (high is not None), -1.0 if low is None and high is not None else 1.0
    some = draws[7::16]
    exact = logpdf(some)
    origin = next(each for each in (low, high, float(some[np.argmax(np.nan_to_num(exact))])) if each is not None)
    unit = float(np.diff(np.quantile(draws, [0.25, 0.75]))[0]) if low is None or high is None else -high - low
    z = np.sort((sign * draws - origin) / unit)
    starts = [origin, origin + unit * (ends == 2)]
    first, last = _octaves(z, ends, abs(origin) / unit)
    shape, known = _shape(logpdf, draws), np.isfinite(exact)
    for bits in _BITS:
        distances = np.append(np.outer(2.0 ** np.arange(first, last), 1 + np.arange(2**bits) / 2**bits), 2.0**last)
        sides = []
        for start, way in zip(starts[: 1 if ends == 1 else 2], (1, -1), strict=False):
            # An end that is not at 0 cannot be approached as closely as one that is.
            skipped = int(np.clip(np.log2(abs(start) / unit) - 40 - first, 0, last - first - 1)) * 2**bits
            heights = logpdf(sign * (start + way * unit * distances[skipped:])) + math.log(unit)
            slope = np.nan_to_num((heights[2**bits] - heights[0]) / 2**bits, posinf=0, neginf=0) * (ends > 0)
            sides.append(_lines(np.append(heights[0] + slope * np.arange(-skipped, 0), heights), bits, ends > 0))
        shift = 52 - bits
        cells = Cells(((1023 + first) << 52) - (1 << shift), shift, len(sides[0]), ends)
        lines = np.concatenate(sides).ravel()
        found = _log_likelihoods(some[None, known], lines, cells, sign, origin, unit)
        error = float(np.minimum(np.abs(found - exact[known]), 1).mean())
        may_jump = shape.kinked and not shape.concave  # a jump is blurred over one cell, however small the mean error
        if (error <= _TOLERANCE and not may_jump) or 4 * cells.each > _MOST_CELLS:
            break
    return DensityTable(sign, origin, unit, cells, lines, z, shape, error)
