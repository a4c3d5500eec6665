"""Draws from any distribution function, through a table of polynomials that inverts it.

The polynomials interpolate x as a function of F(x), as in Derflinger, Hörmann and Leydold (2010), so that only F is
evaluated. A panel is halved until its error in probability is below 1e-10.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .arrays import Matrix, Vector, empty_vector, filled_vector
from .compiler.intrinsics import select
from .generator import State
from .jit import inline, kernel
from .variates import exponential_sums
from .vmath import larger, smaller

Function: TypeAlias = Callable[[Vector], Vector]

_OCTAVES = 48  # halvings of the mass in either tail. A uniform draw is little finer.
_TOLERANCES = (1e-10, 1e-7)  # the second is for a distribution function that is itself found numerically
_MOST_PANELS = 20_000
_DEGREE = 5
_SHARES = (1 - np.cos(np.linspace(0, math.pi, 2 * _DEGREE + 1))) / 2  # nodes, with a point to check between each two
_CELLS = 4096
_LARGEST = 8e307


class QuantileTable(NamedTuple):
    """A row of `panels` has its first probability, its inverse mass and its coefficients, lowest power first.

    `guide[c]` is the panel that holds the probability c/4096. With `whole`, values are rounded up to whole numbers.
    """

    panels: Matrix
    guide: NDArray[np.uint32]
    low: float
    high: float
    whole: bool

    def sorted_draws(self, state: State, n: int) -> Matrix:
        """Samples whose columns are in increasing order."""
        return self.invert(*exponential_sums(state, n))

    def invert(self, sums: Matrix, total: Vector) -> Matrix:
        """The quantiles of the orders `sums / total`, which increase down each column. It overwrites `sums`."""
        return _invert(sums, total, *self)


def tabulate(cdf: Function, sf: Function, support: tuple[float, float], whole: bool) -> QuantileTable:
    """Invert `cdf`. Its complement `sf` serves to find where the upper tail ends."""
    with np.errstate(all="ignore"):
        edges = _first_edges(cdf, sf, support, whole)
        # What lies beyond floating point is drawn as infinite.
        low, high = np.where(abs(edges[[0, -1]]) < _LARGEST, edges[[0, -1]], support).tolist()
        inner = next((found for tolerance in _TOLERANCES if (found := _panels(cdf, edges, whole, tolerance))), None)
        if inner is None:
            raise ValueError("its distribution function is too rough to be inverted")
        ends = _rows(np.array([-math.inf, math.inf]), np.append(0, cdf(edges[-1:])), np.array([[low], [high]]))
        rows = np.vstack([*inner, ends])
        rows = rows[np.argsort(rows[:, 1], kind="stable")]
        starts = np.maximum.accumulate(rows[:, 0].clip(0, 1))
        masses = np.diff(starts, append=1)
        rows[:, 0], rows[:, 1] = starts, 1 / masses
    rows = rows[masses > 1e-300]
    rows[0, 0] = 0
    guide = np.searchsorted(rows[:, 0], np.arange(_CELLS + 1) / _CELLS, "right") - 1
    return QuantileTable(np.vstack([rows, np.full(rows.shape[1], 2.0)]), guide.astype(np.uint32), low, high, whole)


def _first_edges(cdf: Function, sf: Function, support: tuple[float, float], whole: bool) -> Vector:
    """Points between which the mass of the nearer tail about doubles. The outermost take all the mass beyond them."""

    def octave(x: Vector) -> Vector:
        below, above = cdf(x), sf(x)
        if np.isnan(below + above).any():
            raise ValueError(f"its distribution function is NaN at {x[np.isnan(below + above)][0]:g}")
        depth = np.minimum(np.floor(-np.log2(np.minimum(below, above))), _OCTAVES)
        return np.where(below < above, -depth, depth - 1)

    x = np.unique(np.clip(support, -_LARGEST, _LARGEST)).astype(np.float64)
    levels = octave(x)
    while True:
        wide = np.diff(levels) > 1
        left, right = x[:-1][wide], x[1:][wide]
        for _ in range(3):
            middle = _middle(left, right, whole)
            left, right = np.append(left, middle), np.append(middle, right)
        if not (new := np.setdiff1d(left[left <= x[-1]], x)).size:
            break
        x, levels = np.append(x, new), np.append(levels, octave(new))
        x, levels = np.sort(x), np.maximum.accumulate(levels[np.argsort(x)])
    first = max(np.searchsorted(levels, -_OCTAVES, "right") - 1, 0)
    last = min(np.searchsorted(levels, _OCTAVES - 1), len(x) - 1)
    return np.unique(x[np.r_[first, np.flatnonzero(np.diff(levels)) + 1, last]])


def _rows(places: Vector, starts: Vector, coefficients: Matrix) -> Matrix:
    """Panels with their place on the line in the second column, to be sorted by."""
    padding = np.zeros((len(starts), _DEGREE + 1 - coefficients.shape[1]))
    return np.column_stack([starts, places, coefficients, padding])


def _panels(cdf: Function, edges: Vector, whole: bool, tolerance: float) -> list[Matrix] | None:
    left, right, done = edges[:-1], edges[1:], [np.empty((0, _DEGREE + 3))]
    while left.size:
        if left.size + sum(map(len, done)) > _MOST_PANELS:
            return None
        width = (right - left)[:, None]
        x = np.minimum(left[:, None] + width * _SHARES, right[:, None])
        x = np.rint(x) if whole else x
        x[:, -1] = right
        u = cdf(x.ravel()).reshape(x.shape)
        if np.isnan(u).any():
            raise ValueError(f"its distribution function is NaN at {x[np.isnan(u)][0]:g}")
        mass = u[:, -1:] - u[:, :1]
        t, share = (u - u[:, :1]) / mass, (x - x[:, :1]) / width
        fit = _interpolate(t[:, ::2], share[:, ::2])
        error = abs(sum(fit[:, k, None] * t**k for k in range(_DEGREE + 1)) - share)
        rounding = 4 * np.spacing(abs(x)) / width
        good = (error <= tolerance / mass + rounding) & (abs(t - share) < 0.15)
        good = good.all(axis=1) & (np.diff(x) > 0).all(axis=1)
        middle = _middle(left, right, whole)
        atom = (middle <= left) | (middle >= right)
        slight = ~good & (mass[:, 0] <= tolerance)
        fit[slight] = np.arange(_DEGREE + 1) == 1
        fit *= width
        fit[:, 0] = left
        fit[atom], fit[atom, 0] = 0, right[atom]
        finished = good | slight | atom
        done.append(_rows(left[finished], u[finished, 0], fit[finished]))
        left, right = np.append(left[~finished], middle[~finished]), np.append(middle[~finished], right[~finished])
    return done


def _middle(left: Vector, right: Vector, whole: bool) -> Vector:
    """Halfway in the order of the doubles, so that 64 halvings reach any of them."""
    a, b = abs(left).view(np.int64), abs(right).view(np.int64)
    middle = np.where((left < 0) & (right > 0), 0, np.copysign((a + (b - a) // 2).view(np.float64), left + right))
    return np.maximum(np.floor(middle), left + 1) if whole else middle


def _interpolate(t: Matrix, y: Matrix) -> Matrix:
    """For each row, the coefficients of the polynomial through the points (t, y), by divided differences."""
    fit = y.copy()
    for k in range(1, _DEGREE + 1):
        fit[:, k:] = (fit[:, k:] - fit[:, k - 1 : -1]) / (t[:, k:] - t[:, :-k])
    for k in reversed(range(_DEGREE)):
        fit[:, k:-1] -= t[:, k, None] * fit[:, k + 1 :]
    return fit


@inline
def _polynomial(flat: Vector, k: np.int64, u: float) -> float:
    t = (u - flat[np.uint64(k)]) * flat[np.uint64(k + 1)]
    upper = flat[np.uint64(k + 5)] + t * (flat[np.uint64(k + 6)] + t * flat[np.uint64(k + 7)])
    return flat[np.uint64(k + 2)] + t * (flat[np.uint64(k + 3)] + t * (flat[np.uint64(k + 4)] + t * upper))


@kernel
def _invert(
    sums: Matrix, total: Vector, panels: Matrix, guide: NDArray[np.uint32], low: float, high: float, whole: bool
) -> Matrix:
    n, replicates = sums.shape
    inverse, previous, cells = empty_vector(replicates), filled_vector(replicates, low), np.empty(replicates, np.int32)
    flat = panels.reshape(-1)
    for r in range(replicates):
        inverse[r] = 1.0 / total[r]
    for i in range(n):
        row = sums[i]
        for r in range(replicates):
            row[r] = smaller(1.0, row[r] * inverse[r])
            cells[r] = np.int32(row[r] * _CELLS)
        for r in range(replicates):
            u, k = row[r], 8 * np.int64(guide[np.uint32(cells[r])])
            while u >= flat[np.uint64(k + 8)]:
                k += 8
            row[r] = _polynomial(flat, k, u)
        for r in range(replicates):
            value = select(whole, np.ceil(row[r]) + 0.0, row[r])
            row[r] = previous[r] = larger(previous[r], smaller(high, value))
    return sums
