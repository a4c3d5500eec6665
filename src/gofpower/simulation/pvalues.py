"""P-values by formula and by Monte Carlo."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..calibration.base import Calibration, Tests
from ..calibration.choice import Request
from ..catalog.block import Block
from ..catalog.keys import LawKey, Levels, NullKey, StatKey, Stats
from ..catalog.law import Law, sampler
from ..catalog.law import law as as_law
from ..catalog.statistic import Statistic, evaluator
from ..catalog.statistic import stat as as_stat
from ..common import checks
from ..common.floats import Numbers
from ..common.messages import brief
from ..engine.options import Folder, RunOptions, Seed, replicates
from ..engine.progress import ProgressChoice
from ..engine.regression import Regression
from ..engine.run import Run
from ..engine.source import Source
from ..engine.tasks import Job
from ..engine.transform import Transform
from ..estimation.monte_carlo_pvalues import monte_carlo_pvalues
from ..numerics.arrays import Matrix, Vector
from ..records.design import Design
from ..records.items import law_item, stat_item, with_distinct_labels
from ..results.critical_values import Quantiles
from ..results.pvalues import PValues
from ..results.test_result import TestResult
from . import arguments, data
from .identity import match, require_match, revived_law
from .levels import report_fits_to_residuals, report_other_transform, report_unsuited_nulls
from .notes import Failure, report_failures, report_lost_values
from .one_sample import evaluate, require_defined
from .parameters import Method, shared
from .selection import Selection, missing_tail


def simulate_values(run: Run, jobs: list[Job]) -> tuple[list[Matrix], tuple[str, ...]]:
    """Each job's values, and notes on those that failed or were lost, which are also warnings."""
    found = [values for (values,) in run.execute(jobs)]
    rows = [
        (job, *pair)
        for job, values in zip(jobs, found, strict=True)
        for pair in zip(job.statistics, values, strict=False)
    ]
    notes = report_failures(
        Failure(statistic, job.source.law, job.source.n, int(np.isnan(row).sum()), job.M)
        for job, statistic, row in rows
    )
    for job, statistic, row in rows:
        if job.source.role == "null":
            notes += report_lost_values(statistic, job.source.n, row)
    return found, notes


def null_job(run: Run, null: Law, statistics: tuple[Statistic, ...], n: int, transform: Transform) -> Job:
    """The job that keeps every null value of these statistics."""
    sampler(null).check_size(n)
    return Job(run.source(null, n, "null", transform), statistics, run.options.M)


def _simulate_pvalues(
    run: Run, source: Source, calibrations: Mapping[Statistic, Calibration], N: int
) -> tuple[dict[Statistic, Vector], tuple[str, ...]]:
    """N p-values of each statistic. Those with one measure share a job, and so do those with one null law."""

    def alike(key: Callable[[Calibration], object]) -> dict[Statistic, tuple[Statistic, ...]]:
        groups = defaultdict(list)
        for statistic, calibration in calibrations.items():
            groups[key(calibration)].append(statistic)
        return {group[0]: tuple(group) for group in groups.values()}

    M = run.options.M
    jobs = [
        calibrations[first].pvalue_job(source, Tests(group), N, M)
        for first, group in alike(lambda c: c.measure).items()
    ]
    for first, group in alike(lambda c: c.null_law).items():
        if null := calibrations[first].null_law:
            jobs.append(null_job(run, null, group, source.n, source.transform))
    found, notes = simulate_values(run, jobs)
    values = {
        (statistic, job.source.role): matrix[row :: len(job.statistics)]
        for job, matrix in zip(jobs, found, strict=True)
        for row, statistic in enumerate(job.statistics)
    }
    return {
        s: calibration.pvalues(s, values[s, "alternative"], values.get((s, "null")), N, M)
        for s, calibration in calibrations.items()
    }, notes


@shared
def many_pval(
    law: LawKey,
    stats: Stats,
    *,
    n: int,
    N: int = 10_000,
    M: int = 100_000,
    method: Method = "direct",
    null: NullKey | None = None,
    bootstrap: int | None = None,
    model: Regression | None = None,
    skip_invalid: bool = False,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> PValues:
    """Simulate N p-values of each test, on the same samples from a law.

    Parameters
    ----------
    {law}
    {stats}
    n : int
        The sample size.
    N : int, default 10,000
        The number of samples from `law`.
    M : int, default 100,000
        For "mc", the number of null samples.
    method : {"direct", "mc"}, default "direct"
        "direct" uses each test's own formula. "mc" simulates M null samples once, and looks the N values up in them.
    null : law or FittedFamily, optional
        For "mc", the null law or a result of `fitted`. By default, each statistic's own.
    bootstrap : int, optional
        Under a fitted null, the number of bootstrap samples behind each p-value. By default M are pooled, each
        drawn from the law fitted to one sample (warp speed).
    {model}
    {skip_invalid}
    {seed}
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    PValues
        Its frame has a row for each sample and a column for each test.

    See Also
    --------
    plot_pvalue, plot_discrepancy, plot_sizepower : Figures of the result.
    pvalue_mc : The p-value of one sample of your own.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.many_pval("logistic", [43, 44], n=100, N=500, method="mc", seed=1).to_frame().shape
    (500, 2)
    """
    sampled, size = as_law(law), arguments.one_size(n)
    N, options = replicates("N", N), RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    direct = checks.choice("method", method, "direct", "mc") == "direct"
    if direct and null is not None:
        raise ValueError('null has no effect with method="direct": to simulate under it, pass method="mc"')
    transform = arguments.transform(False, False, model, [size])
    request = Request.checked(null, direct, bootstrap)
    selection = Selection(stats, skip_invalid, request.family)
    selection.check_sizes([size])
    sampler(sampled).check_size(size)
    selection.check_runnable(sampled, size, transform, direct)
    calibrations = request.calibrations(selection.at(size))
    nulls = {statistic: request.null_of(statistic) for statistic in calibrations}
    unsuited = report_unsuited_nulls(nulls) + report_fits_to_residuals(nulls, size, transform)
    with Run(options) as run:
        columns, notes = _simulate_pvalues(run, run.source(sampled, size, "alternative", transform), calibrations, N)
    design = Design(
        (law_item(sampled),),
        with_distinct_labels(map(stat_item, selection.statistics)),
        run.seed,
        N,
        None if direct else options.M,
        "direct" if direct else "mc",
        notes=selection.notes + unsuited + notes,
        **transform.recorded() | request.recorded(calibrations.items()),
    )
    return PValues(design, size, np.column_stack([columns.get(s, np.full(N, np.nan)) for s in selection.statistics]))


class Observed(NamedTuple):
    """A statistic, its own p-value, and the one of the two by which it is ranked."""

    values: Vector
    pvalues: Vector
    ranked: Vector


def observe(statistic: Statistic, block: Block) -> Observed:
    """A statistic on a user's sample."""
    values, pvalues = evaluate(statistic, block)
    if statistic.alter is None and np.isnan(pvalues).all() and not np.isnan(values).all():
        raise missing_tail(statistic)
    return Observed(values, pvalues, pvalues if statistic.alter is None else values)


def _without_tail(identity: str) -> str:
    return re.sub(r"(, )?alter=\d", "", identity).removesuffix("()")


def _reused(null_values: Any, statistic: Statistic, n: int, transform: Transform) -> tuple[Vector, int | None]:
    if not isinstance(null_values, Quantiles):
        values = data.as_floats(null_values, "null_values")
        if values.ndim != 1 or np.isnan(values).all():
            raise ValueError(f"null_values must be a list of simulated statistics, not {brief(null_values)}")
        return values, None
    item, design = null_values.design.stats[0], null_values.design
    same_test = _without_tail(item.identity) == _without_tail(evaluator(statistic).identity)
    if not same_test or (item.alter is None) != (statistic.alter is None) or null_values.n != n:
        raise ValueError(f"null_values are of {item.key} at n = {null_values.n}, not of {statistic} at n = {n}")
    if design.model != (model := transform.recorded()["model"]):
        raise ValueError(f"null_values were simulated with model={design.model}, not model={model}")
    if not item.builtin:
        require_match(match(item, statistic), item, "null_values", "compquant")
    report_unsuited_nulls({statistic: revived_law(design.laws[0])})
    report_other_transform(design, {statistic: n}, transform, "null values")
    return null_values.values, design.seed


@shared
def pvalue_mc(
    x: Numbers,
    stat: StatKey,
    *,
    null: NullKey | Quantiles | Vector | None = None,
    M: int = 100_000,
    null_values: Quantiles | Numbers | None = None,
    levels: Levels = 0.05,
    nan_policy: str = "raise",
    center_sample: bool = False,
    scale_sample: bool = False,
    model: Regression | None = None,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> TestResult:
    """The Monte Carlo p-value of a statistic on a sample: (1 + the null values at least as extreme)/(M + 1).

    Parameters
    ----------
    {x}
    {stat}
    null : law or FittedFamily, optional
        The law to simulate, by default the statistic's own. For a result of `fitted` it is the law fitted to x
        (a parametric bootstrap).
    M : int, default 100,000
        The number of null samples.
    null_values : Quantiles or array_like, optional
        Values already simulated under the null, such as a result of `compquant`.
    {levels}
    {nan_policy}
    center_sample, scale_sample : bool, default False
        Subtract its mean from each simulated sample, and divide it by its standard deviation. x is left as it is.
    model : Regression, optional
        A result of `regression`. Then x is the response or its residuals: either gives the same result.
    {seed}
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    TestResult
        The `statistic`, the `pvalue`, the `decision` at each level, and the `M` and `seed` of the simulation.

    See Also
    --------
    statcompute : The p-value by formula.
    battery : Many tests on one sample.

    Examples
    --------
    >>> import gofpower as gp
    >>> result = gp.pvalue_mc([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44], "shapiro_wilk", seed=1)
    >>> round(result.pvalue, 2)
    0.03
    """
    chosen = checks.probabilities("levels", levels)
    options = RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    if null_values is None and isinstance(null, Quantiles | np.ndarray):
        null, null_values = None, null
    if null_values is not None and null is not None:
        raise ValueError("null and null_values cannot be used together: null would have no effect")
    request = Request.checked(null)
    statistic = as_stat(stat, null=request.family)
    sample, dropped = data.one_sample(data.in_model_order(x, model), nan_policy)
    transform = arguments.transform(center_sample, scale_sample, model, [sample.size])
    if model is not None:
        sample = data.residuals(sample, model)
    data.check_support(statistic, data.as_floats(x) if model is None else sample)
    block = data.observed_block(sample[None], statistic)
    values, _, ranked = observe(statistic, block)
    require_defined(statistic, ranked)
    if null_values is not None:
        reference, used_seed = _reused(null_values, statistic, block.n, transform)
    else:
        simulated = request.calibration(statistic).law_for_data(block)
        report_unsuited_nulls(nulls := {statistic: request.null_of(statistic)})
        report_fits_to_residuals(nulls, block.n, transform)
        with Run(options) as run:
            (found,), _ = simulate_values(run, [null_job(run, simulated, (statistic,), block.n, transform)])
        reference, used_seed = found[0], run.seed
    valid = int((~np.isnan(reference)).sum())
    if not valid:
        raise ValueError(f"{statistic} failed on every null sample, so there is nothing to compare x with")
    pvalue = monte_carlo_pvalues(ranked, reference, evaluator(statistic).rejecting).item()
    return TestResult(
        statistic=values.item(),
        pvalue=pvalue,
        method=f"{statistic}, Monte Carlo",
        n=block.n,
        dropped=dropped,
        decision={level: pvalue <= level for level in chosen},
        M=valid,
        seed=used_seed,
    )
