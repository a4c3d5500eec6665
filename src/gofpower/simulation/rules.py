"""Rejection rules: critical values with their bounds, and how they are read off simulated null values."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..catalog.alter import Alter
from ..catalog.statistic import Statistic
from ..common import checks
from ..engine.tally import Tally, joint_counts
from ..engine.tasks import Arrays
from ..estimation.quantiles import quantile_with_bounds, replicates_needed, tail_masses, tie_shares, with_sorted_tails


class Rule(NamedTuple):
    """When one test rejects. `critical` and `shares` run left (value, low, high), then right; see `Tally`."""

    critical: tuple[float, ...]
    shares: tuple[float, ...] = (0.0,) * 6
    replicates: int = 0
    failed: int = 0

    @classmethod
    def exact(cls, left: float, right: float) -> "Rule":
        """Critical values that have no error."""
        return cls((left,) * 3 + (right,) * 3)

    @classmethod
    def by_pvalue(cls, level: float) -> "Rule":
        """Reject a p-value at or below the level."""
        return cls((level,) * 3 + (math.nan,) * 3, (1.0,) * 3 + (0.0,) * 3)


NO_RULE = Rule.exact(math.nan, math.nan)


class Tails(NamedTuple):
    """How a level is spent: the left tail's share of it in a two-sided test, and whether ties reject at random."""

    lower_share: float = 0.5
    randomize: bool = False

    @classmethod
    def checked(cls, lower_share: Any, randomize: Any) -> "Tails":
        return cls(checks.probability("lower_share", lower_share), checks.switch("randomize", randomize))

    def replicates_needed(self, statistic: Statistic, level: float) -> int:
        """The fewest null samples that give a critical value."""
        return max(
            replicates_needed(mass) for mass in tail_masses(statistic._rejecting, level, self.lower_share) if mass
        )

    def require_enough(self, name: str, count: int, tests: Iterable[tuple[Statistic, float]]) -> None:
        """Raise if `count` null samples are too few for any of these statistics and levels."""
        kinds = {(statistic._rejecting, level): (statistic, level) for statistic, level in tests}.values()
        needed, level = max(((self.replicates_needed(*test), test[1]) for test in kinds), default=(0, 0))
        if count < needed:
            raise ValueError(
                f"{name} = {count} is too few replicates for level {level:g}: at least {needed} are needed, "
                f"and {100 * needed} or more for a precise critical value"
            )


@dataclass(frozen=True)
class Calibration:
    """Reduces null values to critical values, tie shares, counts of valid values and, if `paired`, joint counts."""

    alters: tuple[int, ...]
    levels: tuple[float, ...]
    lower_share: float
    randomize: bool
    paired: bool = False

    @classmethod
    def of(cls, statistics: Iterable[Statistic], levels: Iterable[float], tails: Tails, paired: bool = False) -> Any:
        return cls(tuple(statistic._rejecting.value for statistic in statistics), tuple(levels), *tails, paired)

    def __call__(self, values: NDArray[np.float64], /) -> Arrays:
        shape = (len(self.alters), len(self.levels), 2, 3)
        critical, shares, valid = np.full(shape, np.nan), np.zeros(shape), np.zeros(shape[0], np.int64)
        top = max(self.levels)
        for s, alter in enumerate(self.alters):
            widest = [1.0 if self.randomize else float(m) for m in tail_masses(Alter(alter), top, self.lower_share)]
            ordered = with_sorted_tails(values[s], *widest)
            valid[s] = len(ordered)
            for k, level in enumerate(self.levels):
                for side, mass in enumerate(tail_masses(Alter(alter), level, self.lower_share)):
                    if mass:
                        order = 1 - mass if side else mass
                        critical[s, k, side] = found = quantile_with_bounds(ordered, order)
                        if self.randomize:
                            below = tie_shares(ordered, order, found)
                            shares[s, k, side] = 1 - below if side else below
        joint = []
        for k in range(len(self.levels) if self.paired else 0):
            beyond = [values < critical[:, k, 0, :1], values > critical[:, k, 1, :1]]
            joint.append(joint_counts(np.stack(beyond, axis=1).reshape(2 * len(values), -1)))
        return critical, shares, valid, np.array(joint)

    @staticmethod
    def rules(output: Arrays, replicates: int) -> list[list[Rule]]:
        """The rules in its output, by statistic and level."""
        critical, shares = (array.reshape(*array.shape[:2], 6).tolist() for array in output[:2])
        return [
            [Rule(tuple(a), tuple(b), replicates, replicates - valid) for a, b in zip(*pair, strict=True)]
            for *pair, valid in zip(critical, shares, output[2].tolist(), strict=True)
        ]


@dataclass(frozen=True)
class WarpSpeed(Calibration):
    """Calibrates on one bootstrap sample for each replicate (Giacomini, Politis and White, 2013), then counts."""

    def __call__(self, values: NDArray[np.float64], /) -> Arrays:
        observed, redrawn = np.split(values, 2)
        calibration = super().__call__(redrawn)
        return (*calibration, Tally(calibration[0]).count(observed))
