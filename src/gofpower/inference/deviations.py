"""Absolute deviations from the centres of groups, for the data and for bootstrap resamples of them."""

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ..common import checks
from ..common.messages import brief
from ..numerics.arrays import Vector
from ..numerics.rounding import CANCELLED_NOISE
from . import inputs
from .groups import Groups
from .resampling import Resampling

Rows = NDArray[np.float64]
"""A data set or a resample in each row."""

NO_SPREAD = (
    "the deviations from the group centres are constant within every group, as when each has only two values, "
    "so the statistic would divide by zero"
)


class Grouped(NamedTuple):
    """Rows in which the groups lie end to end. `noise` bounds the rounding error of each value."""

    values: Rows
    sizes: NDArray[np.intp]
    noise: Rows | float = 0.0

    def first(self, count: int) -> "Grouped":
        """The first few groups."""
        end = self.sizes[:count].sum()
        return Grouped(self.values[:, :end], self.sizes[:count], self.errors[:, :end])

    @property
    def errors(self) -> Rows:
        """`noise`, in the shape of the values."""
        return np.broadcast_to(self.noise, self.values.shape)

    def means_and_residual(self) -> tuple[Rows, Vector]:
        """The group means, and the sum of squares within groups, which is NaN if it is only rounding noise."""
        means = np.add.reduceat(self.values, self.sizes.cumsum() - self.sizes, axis=1) / self.sizes
        residuals = self.values - np.repeat(means, self.sizes, axis=1)
        within = np.square(residuals).sum(axis=1)
        real = (within > 1e-24 * np.square(self.values).sum(axis=1)) & (np.abs(residuals) > 2 * self.noise).any(axis=1)
        return means, np.where(real, within, np.nan)

    def require_spread(self) -> None:
        """Refuse a data set whose deviations vary only between the groups. No test on them holds its level."""
        if np.isnan(self.means_and_residual()[1]).any():
            raise ValueError(NO_SPREAD)

    def tie_classes(self) -> NDArray[np.intp]:
        """Number the distinct values of each row from 0 upwards.

        Those that differ by rounding alone, such as 1.3 - 1.1 and 2.3 - 2.1, are one: otherwise the ranks of rounded
        data would depend on the unit of measurement.
        """
        order = np.argsort(self.values, axis=1)
        ordered, errors = np.take_along_axis(self.values, order, axis=1), np.take_along_axis(self.errors, order, axis=1)
        margin = CANCELLED_NOISE * (ordered[:, 1:] + 1e-3 * ordered[:, [ordered.shape[1] // 2]])
        steps = np.diff(ordered, axis=1) > margin + errors[:, 1:] + errors[:, :-1]
        classes = np.zeros(ordered.shape, np.intp)
        np.put_along_axis(classes, order[:, 1:], np.cumsum(steps, axis=1), axis=1)
        return classes


@dataclass(frozen=True)
class Scheme:
    """The options that the tests on deviations share. `plan` is None without the bootstrap."""

    location: str
    trim: float
    correction: str
    plan: Resampling | None

    @classmethod
    def checked(cls, location: Any, trim: Any, correction: Any, bootstrap: Any, count: Any, seed: Any) -> Self:
        """From a user's arguments."""
        location = inputs.option("location", location, "median", "mean", "trim_mean")
        correction = inputs.option(
            "correction_method", correction, "none", "correction_factor", "zero_removal", "zero_correction"
        )
        if correction.startswith("zero") and location != "median":
            raise ValueError(f'correction_method="{correction}" needs location="median", not "{location}"')
        if not isinstance(trim, numbers.Real) or not 0 <= float(trim) <= 0.5:
            raise ValueError(f"trim_alpha must be a number from 0 to 0.5, not {brief(trim)}")
        plan = Resampling.checked("num_bootstrap", count, seed)
        share = {"median": 0.5, "mean": 0.0, "trim_mean": float(trim)}[location]
        return cls(location, share, correction, plan if checks.switch("bootstrap", bootstrap) else None)

    @property
    def least(self) -> int:
        """The smallest group that it takes."""
        return 3 if self.plan or self.correction.startswith("zero") else 2

    def __str__(self) -> str:
        centre = f"{100 * self.trim:g}% trimmed mean" if self.location == "trim_mean" else self.location
        correction = "" if self.correction == "none" else ", " + self.correction.replace("_", " ")
        return f"about the {centre}{correction}{', bootstrap' if self.plan else ''}"

    def deviations(self, groups: Groups) -> Grouped:
        """Those of the data."""
        return self._of_samples(groups.samples, groups.offsets, groups.precision)

    def _of_samples(self, samples: list[Rows], offsets: Vector, precision: float) -> Grouped:
        """From each group's sorted sample, or rows of them."""
        parts = [self._of_group(np.atleast_2d(sample)) for sample in samples]
        values, sizes = np.concatenate(parts, axis=1), np.array([part.shape[1] for part in parts])
        return Grouped(values, sizes, precision / 2 * (values + np.repeat(offsets, sizes)))

    def _of_group(self, ordered: Rows) -> Rows:
        n = ordered.shape[1]
        middle, cut = n // 2, math.floor(round(self.trim * n, 9))  # 0.29 × 100 falls short of 29
        if n - 2 * cut > 2:
            d = np.abs(ordered - ordered[:, cut : n - cut].mean(axis=1, keepdims=True))
        else:  # the median, from whose two neighbours the distances must come out equal
            low, high = ordered[:, (n - 1) // 2, None], ordered[:, middle, None]
            d = np.maximum(low - ordered, ordered - high) + (high - low) / 2
        if self.correction == "correction_factor":
            return d * math.sqrt(n / (n - 1))
        if self.correction != "none":
            d = np.delete(d, middle, axis=1)
            if n % 2 == 0:
                d[:, middle - 1] *= math.sqrt(2) if self.correction == "zero_removal" else 2
        return d * math.sqrt((n - 1) / n) if self.correction == "zero_correction" else d

    def resampled(self, groups: Groups, statistic: Callable[[Grouped], Vector], stream: int = 0) -> Vector:
        """The statistic on resamples of the pooled residuals, smoothed if a group is small (Lim and Loh, 1996)."""
        assert self.plan is not None
        samples, offsets = groups.samples, np.full(groups.offsets.size, groups.offsets.max())
        sizes = np.array([sample.size for sample in samples])
        pool = np.concatenate([sample - _fractional_trimmed_mean(sample) for sample in samples])
        width = math.sqrt(sum(sample.size * sample.var() for sample in samples) / pool.size)

        def draw(rng: np.random.Generator, count: int) -> Vector:
            rows = rng.choice(pool, (count, pool.size))
            if sizes.min() < 10:  # the factor √(12/13) that restores the variance changes no statistic
                rows += width * rng.uniform(-0.5, 0.5, rows.shape)
            parts = [np.sort(part) for part in np.split(rows, sizes.cumsum()[:-1], axis=1)]
            return statistic(self._of_samples(parts, offsets, groups.precision * (sizes.min() >= 10)))

        return self.plan.simulate(draw, pool.size, stream)


def _fractional_trimmed_mean(ordered: Vector) -> float:
    """The mean of the middle 60%, to which the values at its ends count in part."""
    weights: Vector = np.diff(np.arange(ordered.size + 1.0).clip(0.2 * ordered.size, 0.8 * ordered.size))
    return float(np.average(ordered, weights=weights))
