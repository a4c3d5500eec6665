"""Window spacings of the sample and of its fitted probabilities, for the tests on entropy."""

import bisect
import math
from collections.abc import Sequence

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp, expm1, larger, smaller

from ..spacings import window_spacings
from .fitted import laplace_cdf


def tabulated_window(n: int, limits: Sequence[int], windows: Sequence[int], power: float | None = None) -> int:
    """The window of the first limit that n does not exceed. Past them all: the last, or (ln n)^power rounded."""
    if power is not None and n > limits[-1]:
        return round(math.log(n) ** power)
    return windows[bisect.bisect_left(limits, n)]


def window_min_n(window: int) -> int:
    """A window is at most n/2."""
    return max(4, 2 * window)


def rescaled(block: Block) -> Matrix:
    """The sorted sample in the units of `fit`. It is not centred, which would merge values much nearer 0 than M."""
    return block.sorted * block[fit].unit


def sample_windows(block: Block, m: int) -> Matrix:
    """Δ_i x, in the units of `fit`."""
    return window_spacings(block[rescaled], m)


def probability_windows(block: Block, m: int) -> Matrix:
    """Δ_i u, to 11 digits however small."""
    spacings = window_spacings(block[laplace_cdf], m)
    if spacings.min() > 1e-4:
        return spacings
    return _probability_windows(block[rescaled], block[fit].median, block[fit].deviation, m)


def padded(x: Matrix, m: int) -> Matrix:
    """The columns with their first and last values repeated m more times."""
    return np.take(x, np.arange(-m, len(x) + m), axis=0, mode="clip")


@kernel
def _probability_windows(x: Matrix, median: Vector, deviation: Vector, m: int) -> Matrix:
    """Each window's probability from its length on either side of the median and its distance from it."""
    n, replicates = x.shape
    spacings = empty_matrix(n, replicates)
    for i in range(n):
        first, last = max(i - m, 0), min(i + m, n - 1)
        for r in range(replicates):
            low, high, slope = x[first, r], x[last, r], -1.0 / deviation[r]
            nearest = smaller(larger(median[r], low), high)
            inside = abs(expm1((nearest - low) * slope) + expm1((high - nearest) * slope))
            spacings[i, r] = 0.5 * inside * exp(abs(nearest - median[r]) * slope)
    return spacings
