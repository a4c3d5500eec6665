"""Power tables."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence

from ..calibration.base import Calibration
from ..calibration.choice import Request
from ..calibration.given_values import GivenValues
from ..catalog.keys import Laws, Levels, NullKey, Sizes, Stats
from ..catalog.law import Law, law, sampler
from ..catalog.statistic import Statistic, evaluator, stat
from ..common import checks
from ..engine.compile_ahead import compiling_ahead
from ..engine.options import Folder, RunOptions, Seed, replicates
from ..engine.progress import ProgressChoice
from ..engine.regression import Regression
from ..engine.run import Run
from ..engine.transform import Transform
from ..estimation.rules import Rule, Tails
from ..records.design import Design
from ..records.items import law_item, stat_item, with_distinct_labels
from ..records.rows import EnvelopeRow, PowerRow
from ..results.critical_values import CriticalValues
from ..results.power_table import PowerTable
from . import arguments
from .envelope_study import EnvelopeStudy
from .hypotheses import by_hypothesis, probing_sizes, size_cells
from .levels import report_fits_to_residuals, report_levels, report_other_transform, report_unsuited_nulls
from .notes import report_failures, report_out_of_range
from .parameters import Frame, Method, shared
from .power_study import Cell, Effort, PowerStudy
from .precision import checked_precision, run_to_precision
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
    envelope: bool = False,
) -> PowerTable:
    """Run a study. Those of `cells` that are not in it are left empty."""
    study.check(options.M if precision is None else None, M_null)
    sizes = probing_sizes(dict.fromkeys((cell.statistic, cell.n) for cell in study.cells))
    tests = list(dict.fromkeys(cell.statistic for cell in study.cells))
    nulls = {statistic: request.null_of(statistic) for statistic in tests} if given is None else given.nulls(tests)
    groups = by_hypothesis(nulls, sizes, study.transform)
    notes = (*notes, *report_unsuited_nulls(nulls), *report_levels(groups))
    notes += report_fits_to_residuals(nulls, max(sizes.values(), default=0), study.transform)
    if given is not None and given.source is not None:
        notes += given.notes + report_other_transform(given.source.design, sizes, study.transform, "critical values")
    places = list(dict.fromkeys(cell[:3] for cell in cells))
    bounds = EnvelopeStudy.beside(places, groups, study.transform) if envelope else EnvelopeStudy((), PowerStudy({}))
    bounds.study.check(options.M if precision is None else None, M_null)
    with compiling_ahead(study.compile_steps, options.n_jobs), Run(options) as run:
        if precision is None:
            found = study.run(run, Effort.uniform(study.cells, options.M, M_null), bounds.work(options.M, M_null))
        else:
            found = run_to_precision(study, run, precision)
        highest = bounds.run(run, options.M, M_null, precision).values()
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
        notes=(*notes, *report_failures(found.failures), *report_out_of_range(found.rules), *bounds.notes),
        **study.transform.recorded() | study.tails._asdict(),
        **request.recorded((cell.statistic, calibration) for cell, calibration in study.cells.items()),
    )
    envelope_rows = tuple(EnvelopeRow(row.law, row.n, row.level, row.power, row.se) for row in highest)
    return PowerTable(design, rows, tuple(found.correlations), envelope_rows)


@shared
def powcomp_fast(
    laws: Laws,
    stats: Stats | None = None,
    *,
    n: Sizes | None = None,
    levels: Levels | None = None,
    M: int = 100_000,
    M_null: int | None = None,
    critval: CriticalValues | Frame | None = None,
    null: NullKey | None = None,
    method: Method = "mc",
    bootstrap: int | None = None,
    precision: float | None = None,
    paired: bool = False,
    envelope: bool = False,
    center_sample: bool = False,
    scale_sample: bool = False,
    model: Regression | None = None,
    lower_share: float = 0.5,
    randomize: bool = False,
    skip_invalid: bool = False,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> PowerTable:
    """Simulate the power of tests against laws. All the tests see the same samples.

    Parameters
    ----------
    {laws}
    {stats}
    {n}
    {levels}
    M : int, default 100,000
        The number of samples from each law at each n.
    M_null : int, optional
        The number of null samples behind each critical value. By default M.
    critval : CriticalValues or pandas.DataFrame, optional
        A result of `many_crit`, or a frame with the columns `stat`, `n`, `level`, and `crit_left` or `crit_right`.
        It supplies whichever of `stats`, `n` and `levels` are left out. By default critical values are simulated.
    {null}
    {method}
    {bootstrap}
    precision : float, optional
        In place of M and M_null: add replicates until no standard error is above this.
    paired : bool, default False
        Also count which tests reject together, so that `PowerTable.ranking` can tell close tests apart.
    envelope : bool, default False
        Also simulate, on the same samples, the highest power that a test of these tests' null hypothesis can have.
        The frame then has the columns `envelope` and `envelope_se`.
    {center_sample}
    {scale_sample}
    {model}
    {lower_share}
    {randomize}
    {skip_invalid}
    {seed}
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    PowerTable
        Its frame has the columns `law`, `n`, `level`, `stat`, `power`, `se`, `ci_low`, `ci_high` and `failed`.

    See Also
    --------
    compare : A new test beside its rivals, on their usual alternatives.
    envelope : The highest power that any test can have.
    many_crit : The critical values alone.
    powcomp_easy : Listed cells, which need not form a grid.

    Examples
    --------
    >>> import gofpower as gp
    >>> table = gp.powcomp_fast("normal", "laplace_watson", n=50, seed=1)
    >>> table.to_frame().power.round(1).item()
    0.3
    """
    chosen_laws, tails = select_laws(laws), Tails.checked(lower_share, randomize)
    direct = checks.choice("method", method, "mc", "direct") == "direct"
    if direct:
        shaped = {"lower_share or randomize": None if tails == Tails() else tails}
        arguments.refuse_together('method="direct"', {"critval": critval, "null": null, "M_null": M_null} | shaped)
    given = None if critval is None else GivenCriticalValues(critval)
    if given is not None:
        arguments.refuse_together("critval", {"null": null, "M_null": M_null, "bootstrap": bootstrap})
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
    precision = checked_precision(precision, M, M_null)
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
    envelope, notes = checks.switch("envelope", envelope), selection.notes
    table = _table(study, options, chosen_laws, cells, request, null_replicates, precision, notes, given, envelope)
    if given is None or given.source is None:
        return table
    made = given.source.design
    return table._with_design(null=made.laws[0].key, null_seed=made.seed)


@shared
def powcomp_easy(
    design: Frame,
    *,
    M: int = 100_000,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> PowerTable:
    """Simulate the power of listed cells, which need not form a grid.

    A cell has the same value here as in `powcomp_fast` with the same seed.

    Parameters
    ----------
    design : pandas.DataFrame or list of dict
        A cell in each row: `law`, `stat`, `n`, `level`, and optionally `crit_left` and `crit_right`. A row with
        neither has its critical values simulated under the statistic's own null law.
    M : int, default 100,000
        The number of samples for each cell, and for each simulated critical value.
    {seed}
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    PowerTable
        Its frame has the columns `law`, `n`, `level`, `stat`, `power`, `se`, `ci_low`, `ci_high` and `failed`.

    See Also
    --------
    powcomp_fast : Every combination of some laws, tests, sample sizes and levels.

    Examples
    --------
    >>> import gofpower as gp
    >>> cells = [{"law": "cauchy", "stat": 21, "n": 20, "level": 0.05, "crit_left": 0.905}]
    >>> gp.powcomp_easy(cells, seed=1).to_frame().power.round(1).item()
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
