"""The interface of a calibration."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..catalog.block import Block
from ..catalog.law import Law
from ..catalog.statistic import Statistic
from ..engine.measure import Measure
from ..engine.source import Source
from ..engine.tally import Counts, Tally
from ..engine.tasks import Arrays, Job
from ..estimation.rules import Rule, RuleGrid, Tails, thresholds
from ..numerics.arrays import Matrix, Vector


@dataclass(frozen=True)
class Tests:
    """Statistics at levels, which are run together. If `paired`, joint rejections are counted too."""

    __test__ = False  # not for pytest to collect

    statistics: tuple[Statistic, ...]
    levels: tuple[float, ...] = ()
    tails: Tails = field(default_factory=Tails)
    paired: bool = False


class Counted(NamedTuple):
    """How the samples of one law fell against the rules that decided them.

    If these samples gave the rules too, and the tests are paired, `joint` is that of their `NullSummary`.
    """

    counts: Counts
    rules: RuleGrid
    joint: Sequence[NDArray[np.int64]] = ()


@dataclass(frozen=True)
class Calibration:
    """How a test decides. Tests with equal calibrations share null samples, and with equal measures, a job.

    As it stands it serves rules that are known beforehand: a subclass need only give `rule`.
    """

    method: ClassVar[str] = "mc"
    """Its word in a `Design`."""

    bootstrapped: ClassVar[bool] = False
    """Whether a law is fitted to each sample under test."""

    @property
    def measure(self) -> Measure:
        """What is taken from each sample under test."""
        return Measure()

    @property
    def null_law(self) -> Law | None:
        """The law whose samples give the rules, if it is simulated before any sample is tested."""
        return None

    @property
    def error_falls_with_M(self) -> bool:
        """Whether the samples under test give the critical values too."""
        return False

    def rule(self, level: float) -> Rule:
        """The rule, if it needs no null samples."""
        return Rule()

    def require_enough(self, tests: Sequence[tuple[Statistic, float]], tails: Tails, M: int, M_null: int) -> None:
        """Raise if these numbers of replicates are too few for any of these statistics and levels."""

    def power_job(self, source: Source, tests: Tests, rules: RuleGrid, M: int) -> Job:
        """The job that counts rejections."""
        return Job(source, tests.statistics, M, self.measure, Tally(thresholds(rules), tests.paired))

    def counted(self, job: Job, output: Arrays, rules: RuleGrid) -> Counted:
        """Read the output of `power_job`."""
        assert job.tally is not None
        return Counted(job.tally.unpack(*output), rules)

    def pvalue_job(self, source: Source, tests: Tests, N: int, M: int) -> Job:
        """The job behind N p-values that rest on M null values."""
        return Job(source, tests.statistics, N, self.measure)

    def pvalues(self, statistic: Statistic, values: Matrix, null_values: Matrix | None, N: int, M: int) -> Vector:
        """A statistic's p-values, from its rows of `pvalue_job` and its row of values under `null_law`."""
        return values[0]

    def law_for_data(self, block: Block) -> Law:
        """The law to simulate for the Monte Carlo p-value of a user's sample."""
        raise NotImplementedError
