"""Rejection by a test's own p-value."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..catalog.block import Block
from ..catalog.evaluator import Evaluator
from ..engine.measure import Measure, Place
from ..estimation.rules import Rule
from ..numerics.arrays import Matrix
from .base import Calibration


@dataclass(frozen=True)
class _OwnPValues(Measure):
    @property
    def key(self) -> str:
        return "pvalue"

    def fill(self, tests: Sequence[Evaluator], block: Block, place: Place, out: Matrix) -> None:
        for row, test in enumerate(tests):
            values, pvalues = place.outcome(test, block)
            out[row] = values if pvalues is None else pvalues

    def finish(self, tests: Sequence[Evaluator], values: Matrix, n: int) -> None:
        for row, test in enumerate(tests):
            if test.definition.pvalue is not None:
                values[row] = test.formula_pvalues(values[row], n)


@dataclass(frozen=True)
class OwnPValue(Calibration):
    """A test rejects when the p-value of its formula, or of the user's function, is at most the level."""

    method = "direct"

    @property
    def measure(self) -> Measure:
        return _OwnPValues()

    def rule(self, level: float) -> Rule:
        return Rule.by_pvalue(level)
