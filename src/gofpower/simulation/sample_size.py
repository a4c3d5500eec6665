"""The sample size at which a test reaches a power."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable

import numpy as np

from ..calibration.base import Calibration
from ..calibration.choice import Request
from ..catalog.keys import Laws, NullKey, Stats
from ..catalog.law import Law, sampler
from ..catalog.statistic import Statistic, evaluator
from ..common import checks
from ..engine.options import Folder, RunOptions, Seed
from ..engine.progress import ProgressChoice
from ..engine.run import Run
from ..engine.transform import Transform
from ..estimation.quantiles import Z
from ..estimation.rules import Tails
from ..records.design import Design
from ..records.items import law_item, stat_item, with_distinct_labels
from ..records.rows import PowerRow, SizeRow
from ..results.sample_sizes import SampleSizes
from . import arguments
from .hypotheses import by_hypothesis
from .levels import report_levels, report_unsuited_nulls
from .notes import Failure, report_failures
from .parameters import Method, shared
from .power_study import Cell, Effort, PowerStudy
from .selection import Selection, select_laws

_FIRST_LOOK = 1000
_EARLY_Z = 3.3
"""An early look must be this sure, so that looking several times barely adds to the error of the last."""

_RESOLUTION = 0.002
_PROBIT = statistics.NormalDist().inv_cdf


class _Search:
    """A noisy bisection. A size gets more replicates only while its power cannot be told from the target."""

    def __init__(self, measure: Callable[[int, int], PowerRow], target: float, first_look: int, M: int) -> None:
        self._measure, self._target, self._first_look, self._M = measure, target, first_look, M
        self._seen: dict[int, tuple[int, PowerRow]] = {}

    def verdict(self, n: int) -> int:
        """-1 if the power at n is below the target, 1 if above, and 0 if M replicates cannot tell."""
        count = min(self._first_look, self._M)
        while n not in self._seen:
            row, stretch = self._measure(n, count), 1 if count == self._M else _EARLY_Z / Z
            below = math.isnan(row.power) or row.power + stretch * (row.ci_high - row.power) < self._target
            above = row.power - stretch * (row.power - row.ci_low) > self._target
            if below or above or count == self._M:
                self._seen[n] = (above - below, row)
            count = min(4 * count, self._M)
        return self._seen[n][0]

    def _first_with(self, verdict: int, low: int, high: int) -> tuple[int, int]:
        """Narrow (low, high] around the first n whose verdict is at least this one."""
        while high - low > max(1, _RESOLUTION * high):
            middle = (low + high) // 2
            low, high = (low, middle) if self.verdict(middle) >= verdict else (middle, high)
        return low, high

    def _crossing(self, low: int, high: int) -> float:
        """Where a line through the probits against √n meets the target, from the sizes tried in [low, high]."""
        rows = [row for n, (_, row) in self._seen.items() if low <= n <= high and 0 < row.power < 1]
        if len(rows) > 1:
            roots, probits = np.sqrt([row.n for row in rows]), [_PROBIT(row.power) for row in rows]
            slope, intercept = np.polyfit(roots, probits, 1, w=[1 / row.se for row in rows])
            if slope > 0:
                return float(max(0, (_PROBIT(self._target) - intercept) / slope) ** 2)
        reached = [n for n, (_, row) in self._seen.items() if low <= n <= high and row.power >= self._target]
        return min(reached, default=math.inf)

    def solve(self, least: int, most: int) -> tuple[int | None, int, int | None]:
        """The estimate and its interval. None stands for beyond `most`."""
        below, n = least - 1, least
        while self.verdict(n) < 1:
            below = n if self.verdict(n) < 0 else below
            if n == most:
                break
            n = min(2 * n, most)
        if below == most:
            return None, most + 1, None
        below = self._first_with(0, below, n)[0]
        high = self._first_with(1, below, n)[1] if self.verdict(n) > 0 else None
        crossing = self._crossing(below, high or most)
        estimate = None if high is None and crossing > most else max(below + 1, math.ceil(min(crossing, high or most)))
        return estimate, below + 1, high


@shared
def sample_size(
    laws: Laws,
    stats: Stats,
    *,
    power: float = 0.8,
    level: float = 0.05,
    n_max: int = 10_000,
    M: int = 100_000,
    null: NullKey | None = None,
    method: Method = "mc",
    bootstrap: int | None = None,
    lower_share: float = 0.5,
    randomize: bool = False,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> SampleSizes:
    """Find the smallest n at which each test reaches a power against each law, with a 95% interval.

    The search assumes that power grows with n.

    Parameters
    ----------
    {laws}
    {stats}
    power : float, default 0.8
        The power to reach.
    level : float, default 0.05
        The significance level.
    n_max : int, default 10,000
        The largest size to try. A power not reached by then leaves `n` missing, with a note.
    M : int, default 100,000
        The number of samples at sizes that cannot be told from the answer. Those far from it get 1,000.
    {null}
    {method}
    {bootstrap}
    {lower_share}
    {randomize}
    {seed}
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    SampleSizes
        Its frame has the columns `law`, `stat`, `n`, `n_low` and `n_high`.

    See Also
    --------
    powcomp_fast : The power at given sample sizes.
    power_curve : The power as a parameter of the law varies.

    Examples
    --------
    >>> import gofpower as gp
    >>> found = gp.sample_size("normal(0.5, 1)", "t_test", seed=1).to_frame()
    >>> 33 <= int(found.n[0]) <= 35
    True
    """
    chosen, tails = select_laws(laws), Tails.checked(lower_share, randomize)
    target, level = checks.probability("power", power), checks.probability("level", level)
    n_max = arguments.one_size(checks.whole_number("n_max", n_max))
    direct = checks.choice("method", method, "mc", "direct") == "direct"
    if target <= level:
        raise ValueError(f"power must be above the level {level:g}, not {target:g}")
    options = RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    request, M = Request.checked(null, direct, bootstrap, tails), options.M
    selection = Selection(stats, family=request.family)
    ranges = {(each, s): _size_range(each, s, n_max) for each in chosen for s in selection.statistics}
    trial_law, trial_size = next(iter(chosen)), max(min(n_max, 30), *(least for least, _ in ranges.values()))
    selection.check_runnable(trial_law, trial_size, Transform(), direct)
    calibrations = request.calibrations(selection.at(trial_size))
    for statistic, calibration in calibrations.items():
        calibration.require_enough([(statistic, level)], tails, M, M)
    nulls = {statistic: request.null_of(statistic) for statistic in calibrations}
    groups = by_hypothesis(nulls, dict.fromkeys(nulls, trial_size), Transform())
    rows, notes = [], [*selection.notes, *report_unsuited_nulls(nulls), *report_levels(groups)]
    failures: list[Failure] = []
    with Run(options) as run:
        for (each, statistic), (least, most) in ranges.items():
            if statistic in selection.at(trial_size):
                measure = _measurer(run, Cell(each, 0, level, statistic), calibrations[statistic], tails, failures)
                first_look = max(_FIRST_LOOK, 25 * tails.replicates_needed(statistic, level))
                rows.append(
                    SizeRow(str(each), str(statistic), *_Search(measure, target, first_look, M).solve(least, most))
                )
                if rows[-1].n is None:
                    notes.append(f"{statistic} does not reach power {target:g} against {each} by n = {most}.")
    design = Design(
        tuple(law_item(each, group) for each, group in chosen.items()),
        with_distinct_labels(map(stat_item, selection.at(trial_size))),
        run.seed,
        M,
        None if direct else M,
        "direct" if direct else "mc",
        notes=(*notes, *report_failures(failures)),
        **tails._asdict() | request.recorded(calibrations.items()),
    )
    return SampleSizes(design, tuple(rows), target, level, n_max)


def _size_range(sampled: Law, statistic: Statistic, n_max: int) -> tuple[int, int]:
    # A user's function that states no least size, such as one of SciPy's tests, seldom takes 2 values.
    least = max(statistic.min_n, sampler(sampled).min_n, 0 if evaluator(statistic).definition.registered else 3)
    if least > n_max:
        raise ValueError(f"n_max = {n_max} is below the smallest sample for {statistic} under {sampled}, {least}")
    return least, min(n_max, statistic.max_n or n_max)


def _measurer(
    run: Run, template: Cell, calibration: Calibration, tails: Tails, failures: list[Failure]
) -> Callable[[int, int], PowerRow]:
    def measure(n: int, count: int) -> PowerRow:
        cell = template._replace(n=n)
        found = PowerStudy({cell: calibration}, tails=tails).run(run, Effort.uniform([cell], count, count))
        failures.extend(found.failures)
        return found.rows[cell]

    return measure
