"""What a job takes from each of its samples."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from ..catalog.block import Block
from ..catalog.evaluator import Evaluator
from ..catalog.fitter import Mask
from ..catalog.function_stats import Outcome
from ..common.errors import blaming
from ..numerics.arrays import Matrix, Vector
from .source import Source


class Cancelled(Exception):
    """The run has stopped, so nobody waits for this task."""


class Place(NamedTuple):
    """Where a block stands: its source, and the number of its first sample."""

    source: Source
    first: int
    cancelled: threading.Event | None = None

    def outcome(self, test: Evaluator, block: Block, skipped: Mask | None = None) -> Outcome:
        """A statistic on this block or on one made from it. An error in a user's code says where it arose."""
        if self.cancelled is not None and self.cancelled.is_set():
            raise Cancelled
        if test.builtin:
            return test.outcome(block, skipped)
        with blaming(f"the statistic {test} failed on a sample from {self.source.law}, n = {block.n}"):
            return test.outcome(block, skipped)

    def ranked(self, test: Evaluator, block: Block, skipped: Mask | None = None) -> Vector:
        """The values that are compared with critical values."""
        return test.rank_by(self.outcome(test, block, skipped))


@dataclass(frozen=True)
class Measure:
    """The values that each statistic is ranked by. A calibration that needs something else has a subclass."""

    rows_each: ClassVar[int] = 1
    """Values for each statistic and sample."""

    @property
    def key(self) -> str:
        """What a checkpoint knows it by."""
        return "ranked"

    @property
    def samples_each(self) -> int:
        """How many samples it computes the statistics on for each sample drawn, if that is many."""
        return 1

    def fill(self, tests: Sequence[Evaluator], block: Block, place: Place, out: Matrix) -> None:
        """Write a column of `out` for each sample."""
        for row, test in enumerate(tests):
            out[row] = place.ranked(test, block)

    def finish(self, tests: Sequence[Evaluator], values: Matrix, n: int) -> None:
        """Change, in place, what `fill` wrote for a whole task: for work that is cheaper on long vectors."""
