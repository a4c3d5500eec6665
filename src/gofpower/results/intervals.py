"""Order statistics, power, and their Monte Carlo errors.

Critical values are held as arrays whose last two axes are the side (left, right) and the kind (value, lower
bound, upper bound). NaN marks a side that does not reject.
"""

import functools
import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..catalog.alter import Alter
from ..engine.tally import Counts
from ..numerics.arrays import Vector
from ..numerics.ties import tie_band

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


def quantile_with_bounds(ordered: Vector, order: Fraction) -> list[float]:
    """The quantile of sorted values, and its 95% bounds. A bound beyond the first or the last value is infinite."""
    size = len(ordered)
    if size < replicates_needed(order):
        return [math.nan] * 3
    centre, margin = size * order, Z * math.sqrt(size * order * (1 - order))
    ranks = math.ceil(centre), math.floor(0.5 + centre - margin), math.floor(0.5 + centre + margin)
    return [-math.inf if rank < 1 else math.inf if rank > size else float(ordered[rank - 1]) for rank in ranks]


def tie_shares(ordered: Vector, order: Fraction, quantiles: list[float]) -> Vector:
    """For `quantile_with_bounds`, the share of the values tied with each that must count as below it."""
    low, high = tie_band(np.array(quantiles))
    below, through = np.searchsorted(ordered, low, "left"), np.searchsorted(ordered, high, "right")
    wanted = float(len(ordered) * order) + Z * math.sqrt(len(ordered) * order * (1 - order)) * np.array([0, -1, 1])
    return np.clip((wanted - below) / np.maximum(through - below, 1), 0, 1)


def wilson(p: Any, size: Any) -> tuple[Any, Any]:
    """Wilson's 95% interval for a proportion."""
    centre, margin = p + Z * Z / (2 * size), Z * np.sqrt(p * (1 - p) / size + (Z / (2 * size)) ** 2)
    return (centre - margin) / (1 + Z * Z / size), (centre + margin) / (1 + Z * Z / size)


class Power(NamedTuple):
    """Arrays by statistic and level. `se_left` and `se_right` are the errors due to each critical value."""

    power: NDArray[np.float64]
    se: NDArray[np.float64]
    ci_low: NDArray[np.float64]
    ci_high: NDArray[np.float64]
    se_left: NDArray[np.float64]
    se_right: NDArray[np.float64]


def estimate_power(counts: Counts, critical: NDArray[Any], shares: NDArray[Any], masses: NDArray[Any]) -> Power:
    """Power and its errors, from counts against critical values and their bounds.

    `shares` is the chance of rejecting at a tie, and `masses` the null probability of each side. The error due to
    a critical value is read off the power at its two bounds. It joins Wilson's interval by adding squared
    half-widths on each side (Zou and Donner, 2008), so that the interval keeps the skew of both parts.
    """
    with np.errstate(all="ignore"):
        valid = counts.valid[:, None].astype(float)
        tied = valid[..., None, None] - counts.below - counts.above
        beyond = np.stack([counts.below[:, :, 0], counts.above[:, :, 1]], axis=2)
        rejections = np.where(np.isnan(critical), 0.0, beyond + shares * tied)
        sides = rejections / valid[..., None, None]
        undecided = (np.isnan(critical[..., 0]) & (masses > 0)).any(axis=2) | np.isnan(critical[..., 0]).all(axis=2)
        power = np.where(undecided, np.nan, np.minimum(rejections[..., 0].sum(axis=2) / valid, 1))
        changes = sides[..., 1:] - sides[..., :1]
        falls, rises = np.maximum(-changes.min(axis=3), 0), np.maximum(changes.max(axis=3), 0)
        overlap = np.sqrt((masses / (1 - masses)).prod(axis=2))  # a null sample cannot fall in both tails

        def squared(errors: NDArray[Any]) -> Any:
            return np.maximum(np.square(errors).sum(axis=2) - 2 * overlap * errors.prod(axis=2), 0)

        errors = (falls + rises) / (2 * Z)
        low, high = wilson(power, valid)
        return Power(
            power,
            np.sqrt(power * (1 - power) / valid + squared(errors)),
            np.maximum(power - np.sqrt((power - low) ** 2 + squared(falls)), 0),
            np.minimum(power + np.sqrt((high - power) ** 2 + squared(rises)), 1),
            errors[..., 0],
            errors[..., 1],
        )
