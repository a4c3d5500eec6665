"""Run the cells of a power study: simulate the null laws that they need, then count rejections."""

import sys
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

import numpy as np

from ..calibration.base import Calibration, Counted, Tests
from ..catalog.law import Law, sampler
from ..catalog.statistic import Statistic, evaluator
from ..engine.compile_helpers import Step
from ..engine.compile_steps import steps_for
from ..engine.namesakes import with_own_streams
from ..engine.run import Run
from ..engine.tasks import Job
from ..engine.transform import Transform
from ..estimation.null_quantiles import NullQuantiles, NullSummary
from ..estimation.paired_errors import correlations
from ..estimation.power import estimate_power
from ..estimation.quantiles import tail_masses
from ..estimation.rules import Rule, Tails, thresholds, tie_chances
from ..records.rows import Correlation, PowerRow
from .notes import Failure, FoundRule

K = TypeVar("K", bound=Hashable)


class Cell(NamedTuple):
    law: Law
    n: int
    level: float
    statistic: Statistic


class Effort(NamedTuple):
    """Replicates for each law and n, and null replicates for each n."""

    samples: Mapping[tuple[Law, int], int]
    null: Mapping[int, int]

    @classmethod
    def uniform(cls, cells: Iterable[Cell], M: int, M_null: int) -> "Effort":
        samples = {(cell.law, cell.n): M for cell in cells}
        return cls(samples, {n: M_null for _, n in samples})


@dataclass
class Findings:
    """The rows of a study, and what its notes are made from."""

    rows: dict[Cell, PowerRow] = field(default_factory=dict)
    correlations: list[Correlation] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)
    rules: list[FoundRule] = field(default_factory=list)


def _grouped(cells: Iterable[Cell], key: Callable[[Cell], K]) -> dict[K, list[Cell]]:
    groups = defaultdict(list)
    for cell in cells:
        groups[key(cell)].append(cell)
    return groups


@dataclass(frozen=True)
class PowerStudy:
    """Cells, each with the calibration that decides it."""

    cells: Mapping[Cell, Calibration]
    transform: Transform = field(default_factory=Transform)
    tails: Tails = field(default_factory=Tails)
    paired: bool = False

    def by_null(self) -> dict[tuple[Law, int], list[Cell]]:
        """The cells whose critical values are simulated beforehand, by null law and n."""
        groups = _grouped(self.cells, lambda cell: (self.cells[cell].null_law, cell.n))
        return {(null, n): group for (null, n), group in groups.items() if null is not None}

    def compile_steps(self) -> list[Step]:
        """What uses the kernels of its null and its alternative samples."""
        laws = [*(null for null, _ in self.by_null()), *(cell.law for cell in self.cells)]
        return steps_for([cell.statistic for cell in self.cells], {cell.n for cell in self.cells}, laws, counted=True)

    def check(self, M: int | None, M_null: int | None) -> None:
        """Raise if a null law cannot be drawn at some n, or the replicates, where they are known, are too few."""
        for null, n in self.by_null():
            sampler(null).check_size(n)
        counts = (sys.maxsize, sys.maxsize) if M is None or M_null is None else (M, M_null)
        for calibration, group in _grouped(self.cells, self.cells.__getitem__).items():
            calibration.require_enough([(cell.statistic, cell.level) for cell in group], self.tails, *counts)

    def run(self, run: Run, effort: Effort, work_to_follow: int = 0) -> Findings:
        """Estimate the power of each cell. `work_to_follow` is that of `Run.execute`."""
        found, groups = Findings(), _grouped(self.cells, lambda cell: (cell.law, cell.n, self.cells[cell].measure))
        rules = {cell: calibration.rule(cell.level) for cell, calibration in self.cells.items()}
        work = sum(n * effort.samples[law, n] * measure.samples_each for law, n, measure in groups)
        rules |= self._simulate_nulls(run, effort, work + work_to_follow, found)
        jobs, grids = [], []
        for (law, n, _), group in groups.items():
            tests, known = self._tests(group), {(cell.statistic, cell.level): rules[cell] for cell in group}
            grids.append([[known.get((s, level), Rule()) for level in tests.levels] for s in tests.statistics])
            source = run.source(law, n, "alternative", self.transform)
            jobs.append(self.cells[group[0]].power_job(source, tests, grids[-1], effort.samples[law, n]))
        for job, group, grid, output in zip(
            jobs, groups.values(), grids, run.execute(jobs, work_to_follow), strict=True
        ):
            self._estimate(job, group, self.cells[group[0]].counted(job, output, grid), found)
        return found

    def _tests(self, cells: Sequence[Cell]) -> Tests:
        statistics, levels = dict.fromkeys(cell.statistic for cell in cells), dict.fromkeys(c.level for c in cells)
        return Tests(tuple(statistics), tuple(levels), self.tails, self.paired)

    def _simulate_nulls(self, run: Run, effort: Effort, work_to_follow: int, found: Findings) -> dict[Cell, Rule]:
        groups, jobs = self.by_null(), []
        rules: dict[Cell, Rule] = {}
        separate = with_own_streams(null for null, _ in groups)
        for (null, n), group in groups.items():
            tests, source = self._tests(group), run.source(separate[null], n, "null", self.transform)
            reduction = NullQuantiles.of(tests.statistics, tests.levels, self.tails, self.paired)
            jobs.append(
                Job(source, tests.statistics, effort.null[n], self.cells[group[0]].measure, reduction=reduction)
            )
        for job, group, output in zip(jobs, groups.values(), run.execute(jobs, work_to_follow), strict=True):
            tests, summary, n = self._tests(group), NullSummary(*output), job.source.n
            lines = dict(zip(tests.statistics, summary.rules(job.M), strict=True))
            rules |= {cell: lines[cell.statistic][tests.levels.index(cell.level)] for cell in group}
            found.failures += [Failure(s, job.source.law, n, line[0].failed, job.M) for s, line in lines.items()]
            names = tuple(map(str, tests.statistics))
            for level, joint in zip(tests.levels, summary.joint, strict=False):
                found.correlations.append(Correlation(None, n, level, names, correlations(joint, job.M)))
        found.rules += [FoundRule(cell.statistic, cell.n, rule) for cell, rule in rules.items()]
        return rules

    def _masses(self, statistic: Statistic, level: float, rule: Rule) -> list[float]:
        """The null probability of each side."""
        if rule == Rule.by_pvalue(level):
            return [level, 0.0]
        return [*map(float, tail_masses(evaluator(statistic).rejecting, level, self.tails.lower_share))]

    def _estimate(self, job: Job, cells: Sequence[Cell], counted: Counted, found: Findings) -> None:
        tests, (counts, rules, bootstrap_joint), law, n = self._tests(cells), counted, job.source.law, job.source.n
        masses = [
            [self._masses(statistic, level, rule) for level, rule in zip(tests.levels, line, strict=True)]
            for statistic, line in zip(tests.statistics, rules, strict=True)
        ]
        power = estimate_power(counts, thresholds(rules), tie_chances(rules), np.array(masses))
        estimates = {name: values.tolist() for name, values in power._asdict().items()}
        names, failed = tuple(map(str, tests.statistics)), (job.M - counts.valid).tolist()
        position, law_name = {statistic: s for s, statistic in enumerate(tests.statistics)}, str(law)
        for cell in cells:
            s, k = position[cell.statistic], tests.levels.index(cell.level)
            found.rows[cell] = PowerRow(
                law_name,
                n,
                cell.level,
                names[s],
                **{name: values[s][k] for name, values in estimates.items()},
                failed=failed[s],
                replicates=job.M,
                null_replicates=rules[s][k].replicates,
            )
        found.failures += [Failure(s, law, n, count, job.M) for s, count in zip(tests.statistics, failed, strict=True)]
        for level, joint in zip(tests.levels, counts.joint, strict=False):
            found.correlations.append(Correlation(law_name, n, level, names, correlations(joint, job.M)))
        for level, joint in zip(tests.levels, bootstrap_joint, strict=False):
            found.correlations.append(Correlation(law_name, n, level, names, correlations(joint, job.M), True))
        if self.cells[cells[0]].bootstrapped:
            for statistic, line, own in zip(tests.statistics, rules, failed, strict=True):
                found.failures.append(Failure(statistic, law, n, max(line[0].failed - own, 0), job.M - own, True))
                found.rules += [FoundRule(statistic, n, rule) for rule in line]
