"""The parametric bootstrap as it is applied to data: B bootstrap samples for each sample under test."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..catalog.alter import Alter
from ..catalog.block import Block
from ..catalog.evaluator import Evaluator
from ..catalog.fitted import FittedFamily, fitter
from ..catalog.law import Law
from ..catalog.statistic import Statistic
from ..common.errors import ArgumentError
from ..engine.measure import Measure, Place
from ..estimation.rules import Rule, Tails
from ..numerics.arrays import Matrix, Vector
from ..numerics.streams import Streams
from ..numerics.ties import tie_band
from .base import Calibration
from .redraw import redrawn


@dataclass(frozen=True)
class _BootstrapPValues(Measure):
    family: FittedFamily
    B: int
    tails: Tails

    @property
    def key(self) -> str:
        return f"bootstrap p-value {self.B} {tuple(self.tails)}"

    @property
    def samples_each(self) -> int:
        return self.B + 1

    def fill(self, tests: Sequence[Evaluator], block: Block, place: Place, out: Matrix) -> None:
        unfitted = fitter(self.family).unfitted(block)
        observed = np.array([place.ranked(test, block, unfitted) for test in tests])
        (low, high), (below, above, valid) = tie_band(observed), np.zeros((3, *observed.shape))
        for number in range(self.B):
            again = redrawn(self.family, block, place, number)
            values = np.array([place.ranked(test, again) for test in tests])
            below += values < low
            above += values > high
            valid += ~np.isnan(values)
        tied = 1 + valid - below - above  # the sample itself is one of them
        chance = Streams(place.source.key("ties"), place.first, block.replicates).uniform(1)
        left = below + tied * (chance if self.tails.randomize else 1)
        right = above + tied * (1 - chance if self.tails.randomize else 1)
        for row, test in enumerate(tests):
            out[row] = np.minimum(self._extreme(test.rejecting, left[row], right[row]) / (valid[row] + 1), 1)
        # With most of its bootstrap samples lost, a sample could hardly be rejected.
        out[np.isnan(observed) | (2 * valid < self.B)] = np.nan

    def _extreme(self, alter: Alter, left: Vector, right: Vector) -> Vector:
        if alter is Alter.TWO_SIDED:
            return np.minimum(left / self.tails.lower_share, right / (1 - self.tails.lower_share))
        return left if alter.rejects_left else right


@dataclass(frozen=True)
class NestedBootstrap(Calibration):
    """A sample is rejected when its own Monte Carlo p-value, (1 + those as extreme)/(B + 1), is at most the level."""

    bootstrapped = True

    family: FittedFamily
    B: int
    tails: Tails

    @property
    def measure(self) -> Measure:
        return _BootstrapPValues(self.family, self.B, self.tails)

    def rule(self, level: float) -> Rule:
        return Rule.by_pvalue(level)

    def require_enough(self, tests: Sequence[tuple[Statistic, float]], tails: Tails, M: int, M_null: int) -> None:
        needed, level = max((tails.replicates_needed(*test) - 1, test[1]) for test in tests)
        if needed > self.B:
            raise ArgumentError(
                f"bootstrap = {self.B} is too few for level {level:g}: no p-value could be that small. "
                f"At least {needed} are needed, and {10 * needed + 9} are usual",
                "bootstrap",
            )

    def law_for_data(self, block: Block) -> Law:
        return fitter(self.family).fitted_law(block)
