"""Subramanian and Dixit's test of skewness about the half-sample mode."""

import math

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.rounding import CANCELLED_NOISE, relative_noise
from gofpower.numerics.vmath import larger, smaller


@register_stat(
    108,
    label="SD",
    null="laplace",
    alter=Alter.TWO_SIDED,
    min_n=4,
    discrete=True,
    invariance=Invariance.LOCATION_SCALE,
    revision=1,
)
def laplace_subramanian_dixit(block: Block) -> Vector:
    """Subramanian-Dixit test of skewness. Small values point to a longer right tail.

        SD = U/(U + V),  U = Σ_(i ≤ r) (x(r) - x(i)),  V = Σ_(i > r) (x(i) - x(r+1))

    r counts the values at or below the half-sample mode, and SD is 1/2 where U + V = 0. The mode is found by keeping
    the narrowest half of the sample again and again; among equally narrow halves the mean position is taken, rounded
    down. Widths that differ by rounding alone are equal. In small samples the null law has atoms at 0 and 1 (about
    2% each at n = 10).

    Differs from PoweR: it rejects in the upper tail alone, at half the level. Here both tails reject.

    Reference: Subramanian and Dixit (2017), Tests for the skewness parameter of two-piece double exponential
    distribution in the presence of nuisance parameters, Statistics; Bickel and Frühwirth (2006), Computational
    Statistics & Data Analysis 50, 3500-3530.
    """
    return _left_share(block.sorted, block[fit].unit, relative_noise(block.sorted))


@inline
def _widest_tie(width: float, start: float, noise: float) -> float:
    """The greatest width of a window from `start` that ties with `width`."""
    return width * (1.0 + CANCELLED_NOISE) + noise * (abs(start) + width)


@inline
def _last_before_mode(x: Vector, noise: float) -> int:
    """The position of the last value of a sorted sample that does not exceed its half-sample mode."""
    start, size = 0, x.size
    while size > 3:
        half = (size + 1) // 2
        narrowest = math.inf
        for i in range(start, start + size - half + 1):
            narrowest = smaller(narrowest, x[np.uint64(i + half - 1)] - x[np.uint64(i)])
        positions, count = 0, 0
        for i in range(start, start + size - half + 1):
            tied = x[np.uint64(i + half - 1)] - x[np.uint64(i)] <= _widest_tie(narrowest, x[np.uint64(i)], noise)
            positions += i * tied
            count += tied
        start, size = positions if count == 1 else positions // count, half
    if size == 3:
        start += x[start + 2] - x[start + 1] <= _widest_tie(x[start + 1] - x[start], x[start + 1], noise)
    while start + 1 < x.size and x[start + 1] == x[start]:
        start += 1
    return start


@kernel
def _left_share(x: Matrix, unit: Vector, noise: Vector) -> Vector:
    n, replicates = x.shape
    sample = empty_vector(n)
    below, above = empty_vector(replicates), empty_vector(replicates)
    for r in range(replicates):
        for i in range(n):
            sample[i] = x[i, r] * unit[r]
        last = _last_before_mode(sample, noise[r])
        below[r], above[r] = sample[last], sample[min(last + 1, n - 1)]
    left, right = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            left[r] += larger(below[r] - x[i, r] * unit[r], 0.0)
            right[r] += larger(x[i, r] * unit[r] - above[r], 0.0)
    for r in range(replicates):
        left[r] = 0.5 if left[r] + right[r] == 0.0 else left[r] / (left[r] + right[r])
    return left
