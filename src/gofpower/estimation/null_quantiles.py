"""Critical values, read off simulated null values."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ..catalog.alter import Alter
from ..catalog.statistic import Statistic, evaluator
from ..engine.tally import joint_counts
from ..records.rows import Bounded
from .quantiles import quantile_with_bounds, tail_masses, tie_shares, with_sorted_tails
from .rules import Rule, RuleGrid, Tails


class NullSummary(NamedTuple):
    """`critical` and `ties` have the shape of a tally's thresholds. `valid` counts each statistic's values.

    `joint` is empty unless the tests are paired. Then it counts, by level, how often each two sides reject together.
    """

    critical: NDArray[np.float64]
    ties: NDArray[np.float64]
    valid: NDArray[np.int64]
    joint: NDArray[np.int64]

    def rules(self, replicates: int) -> RuleGrid:
        return [
            [
                Rule(Bounded(*left), Bounded(*right), Bounded(*left_ties), Bounded(*right_ties), replicates, failed)
                for (left, right), (left_ties, right_ties) in zip(critical, ties, strict=True)
            ]
            for critical, ties, failed in zip(
                self.critical.tolist(), self.ties.tolist(), (replicates - self.valid).tolist(), strict=True
            )
        ]


@dataclass(frozen=True)
class NullQuantiles:
    """The `Reduction` of null values to a `NullSummary`."""

    alters: tuple[int, ...]
    levels: tuple[float, ...]
    lower_share: float
    randomize: bool
    paired: bool = False

    @classmethod
    def of(cls, statistics: Iterable[Statistic], levels: Iterable[float], tails: Tails, paired: bool = False) -> Self:
        return cls(
            tuple(evaluator(statistic).rejecting.value for statistic in statistics), tuple(levels), *tails, paired
        )

    @property
    def settings(self) -> str:
        return ", ".join(f"{field.name}={getattr(self, field.name)!r}" for field in dataclasses.fields(self))

    @property
    def key(self) -> str:
        return f"Calibration({self.settings})"

    def __call__(self, values: NDArray[np.float64], /) -> NullSummary:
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
        return NullSummary(critical, shares, valid, np.array(joint))
