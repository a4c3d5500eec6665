"""Rejection rules: critical values with their bounds, and how a level is spent."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..catalog.statistic import Statistic, evaluator
from ..common import checks
from ..common.errors import ArgumentError
from ..records.rows import Bounded, CriticalRow
from .quantiles import replicates_needed, tail_masses

_NO_TIES = Bounded(0.0, 0.0, 0.0)
_NO_SIDE = Bounded(math.nan, math.nan, math.nan)


class Rule(NamedTuple):
    """When one test rejects: below `left` or above `right`, which is NaN on a side that does not.

    `left_ties` and `right_ties` are the chances of rejecting at a tie with each of those values. `replicates` counts
    the null samples behind the rule, and `failed` those of them that had no value.
    """

    left: Bounded = _NO_SIDE
    right: Bounded = _NO_SIDE
    left_ties: Bounded = _NO_TIES
    right_ties: Bounded = _NO_TIES
    replicates: int = 0
    failed: int = 0

    @classmethod
    def by_pvalue(cls, level: float) -> "Rule":
        """Reject a p-value at or below the level."""
        return cls(Bounded(level, level, level), left_ties=Bounded(1.0, 1.0, 1.0))

    @classmethod
    def of_row(cls, row: CriticalRow) -> "Rule":
        left_ties, right_ties = (Bounded(*side) for side in np.reshape(row.tie_shares, (2, 3)).tolist())
        return cls(row.left, row.right, left_ties, right_ties, row.replicates, row.failed)

    def row(self, stat: str, n: int, level: float) -> CriticalRow:
        ties = (*self.left_ties, *self.right_ties)
        return CriticalRow(stat, n, level, *self.left, *self.right, ties, self.replicates, self.failed)


RuleGrid: TypeAlias = list[list[Rule]]
"""A rule for each statistic and level."""


def thresholds(rules: RuleGrid) -> NDArray[np.float64]:
    """The critical values in the form that `Tally` takes."""
    return np.array([[(rule.left, rule.right) for rule in line] for line in rules], np.float64)


def tie_chances(rules: RuleGrid) -> NDArray[np.float64]:
    """The chance of rejecting at a tie with each of the `thresholds`."""
    return np.array([[(rule.left_ties, rule.right_ties) for rule in line] for line in rules], np.float64)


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
            replicates_needed(mass)
            for mass in tail_masses(evaluator(statistic).rejecting, level, self.lower_share)
            if mass
        )

    def require_enough(self, name: str, count: int, tests: Iterable[tuple[Statistic, float]]) -> None:
        """Raise if `count` null samples are too few for any of these statistics and levels."""
        kinds = {(evaluator(statistic).rejecting, level): (statistic, level) for statistic, level in tests}.values()
        needed, level = max(((self.replicates_needed(*test), test[1]) for test in kinds), default=(0, 0))
        if count < needed:
            raise ArgumentError(
                f"{name} = {count} is too few replicates for level {level:g}: at least {needed} are needed, "
                f"and {100 * needed} or more for a precise critical value",
                name,
            )
