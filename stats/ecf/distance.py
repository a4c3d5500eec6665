"""The choice of the cheapest way to T that keeps its digits."""

import numpy as np
from numpy.typing import NDArray

from gofpower.numerics.arrays import Matrix, Vector

from .contour import by_contour
from .grid import by_cells, by_one_recurrence, by_recurrence, node_count
from .pairs import by_pairs, pair_cost
from .series import by_series, series_extent
from .terms import Extent, Target, Weight, rounded_up

_LONGEST_RECURRENCE = 2048
_LONGEST_GRID = 2**19
_LARGE_SAMPLE = 20_000  # from here on it pays to condense the sample
_CONTOUR_COST = 250.0  # nanoseconds an observation, as for `pair_cost`
_WORST_CANCELLATION = 1e-7


def ecf_distance(y: Matrix, target: Target, weight: Weight, matched: int) -> Vector:
    """T for each column of sorted, standardised values, whose first `matched` moments are those of the null law.

    Each column has values on both sides of 0, or is NaN.
    """
    total = np.full(y.shape[1], np.nan)
    radius, limit = np.maximum(y[-1], -y[0]), series_extent(weight)
    near, far = radius <= limit, radius > limit
    if near.any():
        total[near] = by_series(_columns(y, near), target, weight, matched)
    if far.any():
        total[far] = _by_sums(_columns(y, far), target, weight)
    return total


def joint_distances(y: Matrix, *terms: tuple[Target, Weight]) -> Matrix | None:
    """A row of T for each target with its weight, where they are kinked and one recurrence suits them all."""
    radius = np.maximum(y[-1], -y[0]).min()
    if len(y) >= _LARGE_SAMPLE or not all(weight.kinked and radius > series_extent(weight) for _, weight in terms):
        return None
    extent = _extent(y)
    if any(node_count(target, weight, extent) > _LONGEST_RECURRENCE for target, weight in terms):
        return None
    return by_one_recurrence(y, terms, extent)


def _extent(y: Matrix) -> Extent:
    return Extent(rounded_up((y[-1] - y[0]).max()), rounded_up(max(y[-1].max(), -y[0].min())))


def _columns(y: Matrix, chosen: NDArray[np.bool_]) -> Matrix:
    return y if chosen.all() else y.compress(chosen, axis=1)


def _by_sums(y: Matrix, target: Target, weight: Weight) -> Vector:
    n = len(y)
    extent = _extent(y)
    nodes = node_count(target, weight, extent)
    if pair_cost(n, target, weight) < min(1.5 + nodes * (0.07 + 0.8 / n), _CONTOUR_COST):
        return by_pairs(y, target, weight)
    if nodes <= _LONGEST_RECURRENCE and n < _LARGE_SAMPLE:
        return by_recurrence(y, target, weight, extent)
    if nodes <= _LONGEST_RECURRENCE or not weight.analytic:
        return by_cells(y, target, weight, extent)
    total, size = by_contour(y, target, weight, extent.span)
    # Terms cancel this badly only for a large sample that fills few cells, and there a long grid is affordable.
    cancelled = total < _WORST_CANCELLATION * size
    if cancelled.any() and nodes <= _LONGEST_GRID:
        total[cancelled] = by_cells(_columns(y, cancelled), target, weight, extent)
    return total
