"""Quantiles of simulated values, and their Monte Carlo errors."""

import functools
import math
from fractions import Fraction

import numpy as np

from ..catalog.alter import Alter
from ..numerics.arrays import Vector
from ..numerics.ties import tie_band
from ..records.rows import Bounded

Z = 1.96
_PILOT = 4000


def exact(probability: float) -> Fraction:
    """The decimal that the user wrote, so that ceil(M q) is not thrown by rounding."""
    return Fraction(repr(probability))


@functools.lru_cache(maxsize=256)
def tail_masses(alter: Alter, level: float, lower_share: float) -> tuple[Fraction, Fraction]:
    """The probability with which each side rejects."""
    left = exact(lower_share) if alter is Alter.TWO_SIDED else Fraction(alter.rejects_left)
    return exact(level) * left, exact(level) * (1 - left)


def replicates_needed(order: Fraction) -> int:
    """The smallest M that leaves a sample on each side of the quantile of this order."""
    return math.ceil(1 / min(order, 1 - order))


def _beyond(values: Vector, count: int, upper: bool) -> Vector:
    """The `count` smallest or largest values in order. The first few thousand show roughly where they end."""
    pilot = np.sort(values[:_PILOT])
    rank = min(math.ceil(1.1 * len(pilot) * count / len(values)) + 30, len(pilot) - 1)
    tail = np.compress(values >= pilot[-1 - rank] if upper else values <= pilot[rank], values)
    tail = np.sort(tail if len(tail) >= count else values)
    return tail[-count:] if upper else tail[:count]


def with_sorted_tails(values: Vector, left: float, right: float) -> Vector:
    """The sorted values less NaN, filled in only as far as the quantiles that cut off these masses and their bounds."""
    missing = np.isnan(values)
    values = values[~missing] if missing.any() else values
    size = len(values)
    low, high = (math.ceil(size * mass + Z * math.sqrt(size / 4)) + 2 if mass else 0 for mass in (left, right))
    if 3 * (low + high) > size:
        return np.sort(values)
    out = np.full(size, np.nan)
    if low:
        out[:low] = _beyond(values, low, upper=False)
    if high:
        out[-high:] = _beyond(values, high, upper=True)
    return out


def quantile_with_bounds(ordered: Vector, order: Fraction) -> Bounded:
    """The quantile of sorted values, and its 95% bounds. A bound beyond the first or the last value is infinite."""
    size = len(ordered)
    if size < replicates_needed(order):
        return Bounded(math.nan, math.nan, math.nan)
    centre, margin = size * order, Z * math.sqrt(size * order * (1 - order))
    ranks = math.ceil(centre), math.floor(0.5 + centre - margin), math.floor(0.5 + centre + margin)
    return Bounded(*(-math.inf if k < 1 else math.inf if k > size else float(ordered[k - 1]) for k in ranks))


def tie_shares(ordered: Vector, order: Fraction, quantiles: Bounded) -> Vector:
    """For `quantile_with_bounds`, the share of the values tied with each that must count as below it."""
    low, high = tie_band(np.array(quantiles))
    below, through = np.searchsorted(ordered, low, "left"), np.searchsorted(ordered, high, "right")
    wanted = float(len(ordered) * order) + Z * math.sqrt(len(ordered) * order * (1 - order)) * np.array([0, -1, 1])
    return np.clip((wanted - below) / np.maximum(through - below, 1), 0, 1)
