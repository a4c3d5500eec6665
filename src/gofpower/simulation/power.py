"""Power tables."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

from ..calibration.base import Calibration
from ..calibration.choice import Request
from ..calibration.given_values import GivenValues
from ..catalog.law import Law, law, sampler
from ..catalog.statistic import Statistic, evaluator, stat
from ..common import checks
from ..engine.options import RunOptions, replicates
from ..engine.run import Run
from ..engine.transform import Transform
from ..estimation.rules import Rule, Tails
from ..records.design import Design
from ..records.items import law_item, stat_item, with_distinct_labels
from ..records.rows import PowerRow
from ..results.power_table import PowerTable
from . import arguments
from .hypotheses import by_hypothesis, probing_sizes, size_cells
from .levels import report_levels, report_other_transform, report_unsuited_nulls
from .notes import report_failures, report_out_of_range
from .power_study import Cell, Effort, PowerStudy
from .precision import FINEST, run_to_precision
from .selection import Selection, check_law_sizes, distinct, distinct_laws, require_tail, select_laws
from .supplied_critical_values import CRITICAL_COLUMNS, GivenCriticalValues, records, typed_rule, wrong_sides


def _empty_row(cell: Cell) -> PowerRow:
    nan = math.nan
    return PowerRow(str(cell.law), cell.n, cell.level, str(cell.statistic), nan, nan, nan, nan, nan, nan, 0, 0, 0)


def _table(
    study: PowerStudy,
    options: RunOptions,
    laws: Mapping[Law, str | None],
    cells: Sequence[Cell],
    request: Request,
    M_null: int,
    precision: float | None = None,
    notes: Sequence[str] = (),
    given: GivenCriticalValues | None = None,
) -> PowerTable:
    """Run a study. Those of `cells` that are not in it are left empty."""
    study.check(options.M if precision is None else None, M_null)
    sizes = probing_sizes(dict.fromkeys((cell.statistic, cell.n) for cell in study.cells))
    tests = list(dict.fromkeys(cell.statistic for cell in study.cells))
    nulls = {statistic: request.null_of(statistic) for statistic in tests} if given is None else given.nulls(tests)
    groups = by_hypothesis(nulls, sizes, study.transform)
    notes = (*notes, *report_unsuited_nulls(nulls), *report_levels(groups))
    if given is not None and given.source is not None:
        notes += given.notes + report_other_transform(given.source.design, sizes, study.transform, "critical values")
    with Run(options) as run:
        if precision is None:
            found = study.run(run, Effort.uniform(study.cells, options.M, M_null))
        else:
            found = run_to_precision(study, run, precision)
    rows = tuple(found.rows.get(cell) or _empty_row(cell) for cell in cells)
    methods = {calibration.method for calibration in study.cells.values()}
    design = Design(
        tuple(law_item(each, group) for each, group in laws.items()),
        with_distinct_labels(map(stat_item, dict.fromkeys(cell.statistic for cell in cells))),
        run.seed,
        max(row.replicates for row in rows) or options.M,
        max(row.null_replicates for row in rows) or None,
        methods.pop() if len(methods) == 1 else "direct" if request.direct else "mc",
        precision=precision,
        size_cells=size_cells(groups, laws, rows),
        notes=(*notes, *report_failures(found.failures), *report_out_of_range(found.rules)),
        **study.transform.recorded() | study.tails._asdict(),
        **request.recorded((cell.statistic, calibration) for cell, calibration in study.cells.items()),
    )
    return PowerTable(design, rows, tuple(found.correlations))


def _refuse_together(first: str, others: Mapping[str, Any]) -> None:
    for name, value in others.items():
        if value is not None:
            raise ValueError(f"{first} and {name} cannot be used together: {name} would have no effect")


def powcomp_fast(
    laws: Any,
    stats: Any = None,
    *,
    n: Any = None,
    levels: Any = None,
    M: int = 100_000,
    M_null: int | None = None,
    critval: Any = None,
    null: Any = None,
    method: str = "mc",
    bootstrap: int | None = None,
    precision: float | None = None,
    paired: bool = False,
    center_sample: bool = False,
    scale_sample: bool = False,
    model: Any = None,
    lower_share: float = 0.5,
    randomize: bool = False,
    skip_invalid: bool = False,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: Any = None,
    checkpoint: Any = None,
) -> PowerTable:
    """Simulate the power of tests against laws. All the tests see the same samples.

    Parameters
    ----------
    laws
        One law, a list, or a mapping from headings to lists.
    stats, n, levels
        As in `many_crit`. Those left out are taken from `critval`; without it, `levels` is 0.05.
    M, M_null
        Samples from each law at each n, and null samples for each critical value (by default M).
    critval
        A result of `many_crit`, or a frame with the columns `stat`, `n`, `level` and `crit_left` or `crit_right`.
    null
        The law under which critical values are simulated, or a result of `fitted`. By default, each statistic's own.
    method
        "mc" decides by critical values. "direct" rejects when a test's own p-value is at most the level.
    bootstrap
        Under a fitted null, the number B of bootstrap samples for each sample, which is then rejected by its own
        Monte Carlo p-value. By default one is drawn for each, and they are pooled (warp speed).
    precision
        In place of M and M_null: add replicates until no standard error is above this.
    paired
        Also count which tests reject together, so that `.ranking()` can tell close tests apart.

    The other arguments are described in `many_crit`.

    Examples
    --------
    >>> table = powcomp_fast("normal", "laplace_watson", n=50, seed=1)
    >>> table.to_frame().power.round(1).item()
    0.3
    """
    chosen_laws, tails = select_laws(laws), Tails.checked(lower_share, randomize)
    direct = checks.choice("method", method, "mc", "direct") == "direct"
    if direct:
        shaped = {"lower_share or randomize": None if tails == Tails() else tails}
        _refuse_together('method="direct"', {"critval": critval, "null": null, "M_null": M_null} | shaped)
    given = None if critval is None else GivenCriticalValues(critval)
    if given is not None:
        _refuse_together("critval", {"null": null, "M_null": M_null, "bootstrap": bootstrap})
        tails = given.tails(tails)
        # Cells that many_crit left empty stay empty, unless the user names what to study.
        skip_invalid = skip_invalid or (stats is None and given.source is not None)
        stats, n = given.statistics() if stats is None else stats, given.sizes if n is None else n
        levels = given.levels if levels is None else levels
    for name, value in (("stats", stats), ("n", n)):
        if value is None:
            raise ValueError(f"{name} is needed, unless critval is given")
    request = Request.checked(null, direct, bootstrap, tails)
    selection, sizes = Selection(stats, skip_invalid, request.family), arguments.sample_sizes(n)
    levels = checks.probabilities("levels", 0.05 if levels is None else levels)
    options = RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    null_replicates = options.M if M_null is None else replicates("M_null", M_null)
    if precision is not None:
        _refuse_together("precision", {"M": None if M == 100_000 else M, "M_null": M_null})
        if (precision := checks.probability("precision", precision)) < FINEST:
            raise ValueError(f"precision = {precision:g} is finer than the limit of {FINEST:g}")
    transform = arguments.transform(center_sample, scale_sample, model, sizes)
    selection.check_sizes(sizes)
    check_law_sizes(chosen_laws, sizes)
    for size in sizes:
        selection.check_runnable(next(iter(chosen_laws)), size, transform, direct)
    tests = [(statistic, size, level) for size in sizes for level in levels for statistic in selection.at(size)]
    chosen = request.calibrations(dict.fromkeys(test[0] for test in tests)) if given is None else {}
    calibrations: Mapping[tuple[Statistic, int, float], Calibration] = (
        {(statistic, size, level): chosen[statistic] for statistic, size, level in tests}
        if given is None
        else {test: GivenValues(rule) for test, rule in given.rules(tests).items()}
    )
    cells = [Cell(*place) for place in itertools.product(chosen_laws, sizes, levels, selection.statistics)]
    decided = {cell: found for cell in cells if (found := calibrations.get((cell.statistic, cell.n, cell.level)))}
    study = PowerStudy(decided, transform, tails, checks.switch("paired", paired))
    table = _table(study, options, chosen_laws, cells, request, null_replicates, precision, selection.notes, given)
    if given is None or given.source is None:
        return table
    made = given.source.design
    return table._with_design(null=made.laws[0].key, null_seed=made.seed)


def powcomp_easy(
    design: Any,
    *,
    M: int = 100_000,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: Any = None,
    checkpoint: Any = None,
) -> PowerTable:
    """Simulate the power of listed cells, which need not form a grid.

    `design` is a frame with a cell in each row: `law`, `stat`, `n`, `level`, and optionally `crit_left` and
    `crit_right`. A row with neither has its critical values simulated under the statistic's own null law.
    A cell has the same value here as in `powcomp_fast` with the same seed.

    Examples
    --------
    >>> cells = [{"law": "cauchy", "stat": 21, "n": 20, "level": 0.05, "crit_left": 0.905}]
    >>> powcomp_easy(cells, seed=1).to_frame().power.round(1).item()
    0.9
    """
    rows = records("design", design, ("law", "stat", "n", "level"), CRITICAL_COLUMNS)
    options = RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    rules: dict[Cell, Rule | None] = {}
    for number, row in enumerate(rows):
        try:
            level = checks.probability("level", row["level"])
            cell, rule = Cell(law(row["law"]), arguments.one_size(row["n"]), level, stat(row["stat"])), typed_rule(row)
            evaluator(cell.statistic).check_size(cell.n)
            sampler(cell.law).check_size(cell.n)
            require_tail(cell.statistic, cell.law, cell.n, Transform())
            typed = any(row.get(column) is not None for column in CRITICAL_COLUMNS)
            if typed and (problem := wrong_sides(cell.statistic, rule)):
                raise ValueError(f"{cell.statistic} {problem}")
            if repr(rules.setdefault(cell, rule if typed else None)) != repr(rule if typed else None):
                raise ValueError("an earlier row has the same cell with other critical values")
        except (ValueError, TypeError) as error:
            raise type(error)(f"row {number} of design: {error}") from None
    laws, stats = distinct_laws(cell.law for cell in rules), distinct(cell.statistic for cell in rules)
    named = {Cell(laws[c.law], c.n, c.level, stats[c.statistic]): rule for c, rule in rules.items()}
    request = Request()
    study = PowerStudy({c: request.calibration(c.statistic) if r is None else GivenValues(r) for c, r in named.items()})
    return _table(study, options, dict.fromkeys(laws.values()), list(named), request, options.M)
