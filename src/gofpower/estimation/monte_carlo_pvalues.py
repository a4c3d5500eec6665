"""P-values from simulated null values."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..catalog.alter import Alter
from ..numerics.arrays import Vector
from ..numerics.ties import tie_band


def monte_carlo_pvalues(observed: Any, null_values: Vector, alter: Alter) -> Vector:
    """(1 + the null values at least as extreme)/(M + 1), ties included. A two-sided one doubles the smaller tail."""
    ordered = np.sort(null_values)
    ordered = ordered[: np.searchsorted(ordered, np.nan)]
    if not ordered.size:
        return np.full(np.shape(observed), np.nan)
    quartiles = np.abs(ordered[[ordered.size // 4, 3 * ordered.size // 4]])
    # The smaller quartile: a statistic that spans many orders of magnitude must not tie with all its small values.
    low, high = tie_band(observed, min(quartiles[np.isfinite(quartiles) & (quartiles > 1e-12)], default=0.0))
    left = np.searchsorted(ordered, high, "right") if alter.rejects_left else ordered.size
    right = ordered.size - np.searchsorted(ordered, low, "left") if alter.rejects_right else ordered.size
    tail = (1 + np.minimum(left, right)) / (ordered.size + 1)
    return np.where(np.isnan(observed), np.nan, np.minimum(2 * tail, 1) if alter is Alter.TWO_SIDED else tail)


def _extremeness(pooled: Vector, alter: Alter) -> Vector:
    """Each value's Monte Carlo p-value against all the others, times the number of values."""

    def at_least_as_extreme(tail: Alter) -> Vector:
        return np.rint(monte_carlo_pvalues(pooled, pooled, tail) * (pooled.size + 1)) - 1

    if alter is Alter.TWO_SIDED:
        return 2 * np.minimum(at_least_as_extreme(Alter.LESS), at_least_as_extreme(Alter.GREATER))
    return at_least_as_extreme(alter)


def overall_pvalue(pooled: Vector, tails: Sequence[Alter]) -> float:
    """The share of samples whose smallest p-value is at most that of the first, which is the observed one.

    `pooled` has a row for each statistic and a column for each sample. All columns are treated alike, so under the
    null the first is as likely to hold any rank as another is, and the size is exact. Every statistic gives some
    sample the least possible p-value, so smallest p-values often tie: the next smallest then decides, and so on.
    """
    complete = pooled[:, ~np.isnan(pooled).any(axis=0)]  # as the observed sample is
    if complete.shape[1] == 1:
        raise ValueError("on every null sample some statistic failed, so there is nothing to compare x with")
    ordered = np.array([_extremeness(values, tail) for values, tail in zip(complete, tails, strict=True)])
    ordered.sort(axis=0)
    ordered -= ordered[:, :1].copy()
    first_difference = ordered[(ordered != 0).argmax(axis=0), np.arange(ordered.shape[1])]
    return float(np.mean(first_difference <= 0))
