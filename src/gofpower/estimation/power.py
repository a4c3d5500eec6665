"""Power and its Monte Carlo error, from counts against critical values.

Critical values are held as arrays whose last two axes are the side (left, right) and the kind (value, lower
bound, upper bound). NaN marks a side that does not reject.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..engine.tally import Counts
from .quantiles import Z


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
