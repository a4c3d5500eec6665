"""Run the cells of a power study: calibrate what needs it, then count rejections."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..catalog.law import Law
from ..catalog.statistic import Statistic
from ..engine.run import Run
from ..engine.source import Source, Transform
from ..engine.tally import Tally
from ..engine.tasks import Arrays, Job
from ..estimation.paired_errors import correlations
from ..estimation.power import estimate_power
from ..estimation.quantiles import tail_masses
from ..records.rows import Correlation, PowerRow
from .rules import NO_RULE, Calibration, Rule, Tails, WarpSpeed
from .selection import null_law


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
    def uniform(cls, cells: Sequence[Cell], M: int, M_null: int) -> "Effort":
        return cls({(cell.law, cell.n): M for cell in cells}, {cell.n: M_null for cell in cells})


class Outcome(NamedTuple):
    rows: dict[Cell, PowerRow]
    correlations: list[Correlation]
    failures: list[tuple[object, object, int, int, int]]
    critical: list[tuple[Statistic, int, Sequence[float]]]


def _axes(cells: Sequence[Cell]) -> tuple[tuple[Statistic, ...], tuple[float, ...]]:
    return tuple(dict.fromkeys(cell.statistic for cell in cells)), tuple(dict.fromkeys(cell.level for cell in cells))


@dataclass(frozen=True)
class PowerStudy:
    """How cells are decided. Those in `given` have their rule; the others get one by simulation."""

    given: Mapping[Cell, Rule]
    null: Law | None = None
    direct: bool = False
    transform: Transform = field(default_factory=Transform)
    tails: Tails = field(default_factory=Tails)
    paired: bool = False

    def bootstrapped(self, cell: Cell) -> bool:
        """Whether a cell's null law is fitted to each sample."""
        statistic = cell.statistic
        return not (self.null or statistic.null or cell in self.given) and statistic._trait("bootstrap") is not None

    def calibrated(self, cells: Sequence[Cell]) -> dict[tuple[Law, int], list[Cell]]:
        """The cells whose critical values are simulated, by null law and n."""
        groups = defaultdict(list)
        for cell in cells:
            if cell not in self.given and not self.bootstrapped(cell):
                groups[null_law(cell.statistic, self.null), cell.n].append(cell)
        return groups

    def run(self, run: Run, cells: Sequence[Cell], effort: Effort) -> Outcome:
        """Estimate the power of each cell."""
        outcome, groups = Outcome({}, [], [], []), defaultdict(list)
        for cell in cells:
            groups[cell.law, cell.n, self.bootstrapped(cell)].append(cell)
        to_follow = sum(n * effort.samples[law, n] for law, n, _ in groups)
        rules = {**self.given, **self._calibrate(run, cells, effort, to_follow, outcome)}
        outcome.critical.extend((c.statistic, c.n, rule.critical) for c, rule in rules.items() if c not in self.given)
        jobs = [self._job(run.seed, group, rules, effort, warp) for (*_, warp), group in groups.items()]
        for job, group, output in zip(jobs, groups.values(), run.execute(jobs), strict=True):
            self._read(job, group, output, rules, outcome)
        return outcome

    def _calibrate(
        self, run: Run, cells: Sequence[Cell], effort: Effort, to_follow: int, outcome: Outcome
    ) -> dict[Cell, Rule]:
        groups, jobs = self.calibrated(cells), []
        rules: dict[Cell, Rule] = {}
        for (null, n), group in groups.items():
            statistics, levels = _axes(group)
            source = Source(null, n, run.seed, "null", self.transform)
            reduction = Calibration.of(statistics, levels, self.tails, self.paired)
            jobs.append(Job(source, statistics, effort.null[n], reduction=reduction))
        for job, group, output in zip(jobs, groups.values(), run.execute(jobs, to_follow), strict=True):
            (statistics, levels), source = _axes(group), job.source
            found = dict(zip(statistics, Calibration.rules(output, job.M), strict=True))
            rules |= {cell: found[cell.statistic][levels.index(cell.level)] for cell in group}
            outcome.failures.extend((s, source.law, source.n, found[s][0].failed, job.M) for s in statistics)
            for level, joint in zip(levels, output[3], strict=False):
                names = tuple(map(str, statistics))
                outcome.correlations.append(Correlation(None, source.n, level, names, correlations(joint, job.M)))
        return rules

    def _job(self, seed: int, cells: list[Cell], rules: Mapping[Cell, Rule], effort: Effort, warp: bool) -> Job:
        (statistics, levels), (law, n, *_) = _axes(cells), cells[0]
        source, M = Source(law, n, seed, "alternative", self.transform), effort.samples[law, n]
        if warp:
            return Job(source, statistics, M, "bootstrap", reduction=WarpSpeed.of(statistics, levels, self.tails))
        critical = [[rules.get(Cell(law, n, level, s), NO_RULE).critical for level in levels] for s in statistics]
        tally = Tally(np.reshape(critical, (len(statistics), len(levels), 2, 3)), self.paired)
        return Job(source, statistics, M, "pvalue" if self.direct else "ranked", tally)

    def _masses(self, statistic: Statistic, level: float) -> list[float]:
        return (
            [level, 0.0]
            if self.direct
            else [*map(float, tail_masses(statistic._rejecting, level, self.tails.lower_share))]
        )

    def _read(self, job: Job, cells: list[Cell], output: Arrays, rules: Mapping[Cell, Rule], outcome: Outcome) -> None:
        (statistics, levels), (law, n, *_) = _axes(cells), cells[0]
        if job.tally is None:
            tally, used = Tally(output[0]), Calibration.rules(output, job.M)
        else:
            tally = job.tally
            used = [[rules.get(Cell(law, n, level, s), NO_RULE) for level in levels] for s in statistics]
        counts = tally.unpack(output[-1])
        shares = np.reshape([[rule.shares for rule in row] for row in used], tally.thresholds.shape)
        masses = np.array([[self._masses(statistic, level) for level in levels] for statistic in statistics])
        estimates: Any = np.stack(estimate_power(counts, tally.thresholds, shares, masses), axis=2).tolist()
        names, failed = tuple(map(str, statistics)), (job.M - counts.valid).tolist()
        position, law_name = {statistic: s for s, statistic in enumerate(statistics)}, str(law)
        for cell in cells:
            s, k = position[cell.statistic], levels.index(cell.level)
            numbers = (*estimates[s][k], failed[s], job.M, used[s][k].replicates)
            outcome.rows[cell] = PowerRow(law_name, n, cell.level, names[s], *numbers)
        outcome.failures.extend((name, law, n, count, job.M) for name, count in zip(names, failed, strict=True))
        for level, joint in zip(levels, counts.joint, strict=False):
            outcome.correlations.append(Correlation(law_name, n, level, names, correlations(joint, job.M)))
