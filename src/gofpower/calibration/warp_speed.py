"""The warp-speed bootstrap of Giacomini, Politis and White (2013): one bootstrap sample for each sample under test."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..catalog.block import Block
from ..catalog.evaluator import Evaluator
from ..catalog.fitted import FittedFamily, fitter
from ..catalog.law import Law
from ..catalog.statistic import Statistic, evaluator
from ..engine.measure import Measure, Place
from ..engine.source import Source
from ..engine.tally import Tally
from ..engine.tasks import Arrays, Job
from ..estimation.monte_carlo_pvalues import monte_carlo_pvalues
from ..estimation.null_quantiles import NullQuantiles, NullSummary
from ..estimation.rules import RuleGrid, Tails
from ..numerics.arrays import Matrix, Vector
from .base import Calibration, Counted, Tests
from .redraw import redrawn


@dataclass(frozen=True)
class _WithRedraw(Measure):
    """The values of all the statistics, and below them their values on one bootstrap sample each."""

    rows_each = 2

    family: FittedFamily

    @property
    def key(self) -> str:
        return "bootstrap"

    def fill(self, tests: Sequence[Evaluator], block: Block, place: Place, out: Matrix) -> None:
        unfitted, again = fitter(self.family).unfitted(block), redrawn(self.family, block, place)
        for row, test in enumerate(tests):
            out[row] = place.ranked(test, block, unfitted)
            out[len(tests) + row] = np.where(np.isnan(out[row]), np.nan, place.ranked(test, again))


@dataclass(frozen=True)
class _CalibrateThenCount:
    quantiles: NullQuantiles

    @property
    def key(self) -> str:
        return f"WarpSpeed({self.quantiles.settings})"

    def __call__(self, values: Matrix, /) -> Arrays:
        observed, pooled = np.split(values, 2)
        summary = self.quantiles(pooled)
        return (*summary, Tally(summary.critical, self.quantiles.paired).count(observed))


@dataclass(frozen=True)
class WarpSpeed(Calibration):
    """The bootstrap values of all the samples of a law are pooled, and give its critical values."""

    bootstrapped = True

    family: FittedFamily

    @property
    def measure(self) -> Measure:
        return _WithRedraw(self.family)

    @property
    def error_falls_with_M(self) -> bool:
        return True

    def require_enough(self, tests: Sequence[tuple[Statistic, float]], tails: Tails, M: int, M_null: int) -> None:
        tails.require_enough("M", M, tests)

    def power_job(self, source: Source, tests: Tests, rules: RuleGrid, M: int) -> Job:
        reduction = _CalibrateThenCount(NullQuantiles.of(tests.statistics, tests.levels, tests.tails, tests.paired))
        return Job(source, tests.statistics, M, self.measure, reduction=reduction)

    def counted(self, job: Job, output: Arrays, rules: RuleGrid) -> Counted:
        *arrays, counts = output
        summary = NullSummary(*arrays)
        return Counted(Tally(summary.critical).unpack(counts), summary.rules(job.M), list(summary.joint))

    def pvalue_job(self, source: Source, tests: Tests, N: int, M: int) -> Job:
        return Job(source, tests.statistics, max(M, N), self.measure)

    def pvalues(self, statistic: Statistic, values: Matrix, null_values: Matrix | None, N: int, M: int) -> Vector:
        observed, pooled = values
        return monte_carlo_pvalues(observed[:N], pooled[:M], evaluator(statistic).rejecting)

    def law_for_data(self, block: Block) -> Law:
        return fitter(self.family).fitted_law(block)
