"""P-values by formula and by Monte Carlo."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..catalog.block import Block
from ..catalog.law import Law
from ..catalog.law import law as as_law
from ..catalog.statistic import Statistic
from ..catalog.statistic import stat as as_stat
from ..common import checks
from ..common.messages import brief
from ..engine.run import Run
from ..engine.source import Source, Transform
from ..engine.tasks import Job
from ..estimation.monte_carlo_pvalues import monte_carlo_pvalues
from ..numerics.arrays import Vector
from ..records.design import Design
from ..records.items import law_item, stat_item, with_distinct_labels
from ..results.critical_values import Quantiles
from ..results.pvalues import PValues
from ..results.test_result import TestResult
from . import arguments, data
from .critical import recorded
from .notes import report_failures, report_lost_values
from .one_sample import evaluate, require_defined
from .selection import Selection, missing_tail, null_law


def null_jobs(nulls: Mapping[Statistic, Law], n: int, M: int, seed: int, transform: Transform) -> list[Job]:
    """One job for each null law, keeping every value."""
    groups = defaultdict(list)
    for statistic, null in nulls.items():
        arguments.check_law_size(null, n)
        groups[null].append(statistic)
    return [Job(Source(null, n, seed, "null", transform), tuple(group), M) for null, group in groups.items()]


def simulate_values(run: Run, jobs: list[Job]) -> tuple[list[dict[Statistic, Vector]], tuple[str, ...]]:
    """Each job's values by statistic, and notes on those that failed or were lost, which are also warnings."""
    found = [dict(zip(job.statistics, out[0], strict=True)) for job, out in zip(jobs, run.execute(jobs), strict=True)]
    failures = [
        (statistic, job.source.law, job.source.n, int(np.isnan(values).sum()), job.M)
        for job, by_statistic in zip(jobs, found, strict=True)
        for statistic, values in by_statistic.items()
    ]
    notes = report_failures(failures)
    for job, by_statistic in zip(jobs, found, strict=True):
        if job.source.role == "null":
            for statistic, values in by_statistic.items():
                notes += report_lost_values(statistic, job.source.n, values)
    return found, notes


def many_pval(
    law: Any,
    stats: Any,
    *,
    n: int,
    N: int = 10_000,
    M: int = 100_000,
    method: str = "direct",
    null: Any = None,
    model: Any = None,
    skip_invalid: bool = False,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: Any = None,
    checkpoint: Any = None,
) -> PValues:
    """N p-values for each statistic, on the same samples from `law`.

    Parameters
    ----------
    method
        "direct" uses each test's own formula. "mc" simulates M null samples once, and looks the N values up in them.
    null
        For "mc", the null law. By default, each statistic's own.

    The other arguments are described in `many_crit`.

    Examples
    --------
    >>> many_pval("logistic", [43, 44], n=100, N=500, method="mc", seed=1).to_frame().shape
    (500, 2)
    """
    sampled, selection, size = as_law(law), Selection(stats, skip_invalid), arguments.one_size(n)
    N, M = arguments.replicates("N", N), arguments.replicates("M", M)
    direct = checks.choice("method", method, "direct", "mc") == "direct"
    if direct and null is not None:
        raise ValueError('null has no effect with method="direct": to simulate under it, pass method="mc"')
    transform, run = (
        arguments.transform(False, False, model, [size]),
        arguments.new_run(seed, n_jobs, progress, checkpoint),
    )
    named_null = None if null is None else as_law(null)
    selection.check_sizes([size])
    arguments.check_law_size(sampled, size)
    selection.check_runnable(sampled, size, transform, direct)
    running = selection.at(size)
    warped = tuple(s for s in running if not (direct or named_null or s.null) and s._trait("bootstrap"))
    plain = tuple(s for s in running if s not in warped)
    nulls = {} if direct else {statistic: null_law(statistic, named_null) for statistic in plain}
    with run:
        source = Source(sampled, size, run.seed, "alternative", transform)
        jobs = [
            Job(source, plain, N, "pvalue" if direct else "ranked"),
            *null_jobs(nulls, size, M, run.seed, transform),
        ]
        found, notes = simulate_values(run, jobs if plain else [])
        columns, references = found[0] if plain else {}, found[1:]
        if warped:
            observed, redrawn = np.split(run.execute([Job(source, warped, max(M, N), "bootstrap")])[0][0], 2)
            columns |= dict(zip(warped, observed[:, :N], strict=True))
            references.append(dict(zip(warped, redrawn[:, :M], strict=True)))
            notes += report_failures([(s, sampled, size, int(np.isnan(columns[s]).sum()), N) for s in warped])
    for statistic, reference in (pair for by_statistic in references for pair in by_statistic.items()):
        columns[statistic] = monte_carlo_pvalues(columns[statistic], reference, statistic._rejecting)
    design = Design(
        (law_item(sampled),),
        with_distinct_labels(map(stat_item, selection.statistics)),
        run.seed,
        N,
        None if direct else M,
        "direct" if direct else "mc",
        None if named_null is None else str(named_null),
        notes=selection.notes + notes,
        **recorded(transform),
    )
    return PValues(design, size, np.column_stack([columns.get(s, np.full(N, np.nan)) for s in selection.statistics]))


def null_for_data(statistic: Statistic, null: Law | None, block: Block) -> Law:
    """The null law for a user's sample: the one given, the statistic's own, or the one fitted to the sample."""
    if null is None and statistic.null is None and (bootstrap := statistic._trait("bootstrap")):
        return as_law(bootstrap.fitted_law(block))
    return null_law(statistic, null)


def observe(statistic: Statistic, block: Block) -> tuple[Vector, Vector, Vector]:
    """On a user's sample: the statistic, its own p-value, and the one of the two by which it is ranked."""
    values, pvalues = evaluate(statistic, block)
    if statistic.alter is None and np.isnan(pvalues).all() and not np.isnan(values).all():
        raise missing_tail(statistic)
    return values, pvalues, pvalues if statistic.alter is None else values


def _without_tail(identity: str) -> str:
    return re.sub(r"(, )?alter=\d", "", identity).removesuffix("()")


def _reused(null_values: Any, statistic: Statistic, n: int, transform: Transform) -> tuple[Vector, int | None]:
    if not isinstance(null_values, Quantiles):
        values = data.as_floats(null_values, "null_values")
        if values.ndim != 1 or np.isnan(values).all():
            raise ValueError(f"null_values must be a list of simulated statistics, not {brief(null_values)}")
        return values, None
    item, design = null_values.design.stats[0], null_values.design
    same_test = _without_tail(item.identity) == _without_tail(statistic._identity)
    if not same_test or (item.alter is None) != (statistic.alter is None) or null_values.n != n:
        raise ValueError(f"null_values are of {item.key} at n = {null_values.n}, not of {statistic} at n = {n}")
    if design.model != recorded(transform)["model"]:
        raise ValueError(f"null_values were simulated with model={design.model}, not model={transform.model}")
    return null_values.values, design.seed


def pvalue_mc(
    x: Any,
    stat: Any,
    *,
    null: Any = None,
    M: int = 100_000,
    null_values: Any = None,
    levels: Any = 0.05,
    nan_policy: str = "raise",
    center_sample: bool = False,
    scale_sample: bool = False,
    model: Any = None,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: Any = None,
    checkpoint: Any = None,
) -> TestResult:
    """The Monte Carlo p-value of a statistic on a sample: (1 + the null values at least as extreme)/(M + 1).

    Parameters
    ----------
    null
        The law to simulate. By default the statistic's own, or, where that depends on a fitted parameter, the
        law fitted to x (a parametric bootstrap).
    null_values
        Values already simulated under the null: a result of `compquant`, or an array.
    center_sample, scale_sample
        Apply to the simulated samples, and not to x.
    model
        `gofpower.regression(X)`. Then x is the response or its residuals: either gives the same result.

    The other arguments are described in `statcompute` and `many_crit`.

    Examples
    --------
    >>> result = pvalue_mc([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44], "shapiro_wilk", seed=1)
    >>> round(result.pvalue, 2)
    0.03
    """
    statistic, M, chosen = as_stat(stat), arguments.replicates("M", M), checks.probabilities("levels", levels)
    if null_values is None and isinstance(null, Quantiles | np.ndarray):
        null, null_values = None, null
    if null_values is not None and null is not None:
        raise ValueError("null and null_values cannot be used together: null would have no effect")
    sample, dropped = data.one_sample(x, nan_policy)
    transform = arguments.transform(center_sample, scale_sample, model, [sample.size])
    if transform.model is not None:
        sample = data.residuals(sample, transform.model)
    data.check_support(statistic, data.as_floats(x) if model is None else sample)
    block = data.observed_block(sample[None], statistic)
    values, _, ranked = observe(statistic, block)
    require_defined(statistic, ranked)
    if null_values is not None:
        reference, used_seed = _reused(null_values, statistic, block.n, transform)
    else:
        nulls = {statistic: null_for_data(statistic, None if null is None else as_law(null), block)}
        with arguments.new_run(seed, n_jobs, progress, checkpoint) as run:
            found, _ = simulate_values(run, null_jobs(nulls, block.n, M, run.seed, transform))
        reference, used_seed = found[0][statistic], run.seed
    valid = int((~np.isnan(reference)).sum())
    if not valid:
        raise ValueError(f"{statistic} failed on every null sample, so there is nothing to compare x with")
    pvalue = monte_carlo_pvalues(ranked, reference, statistic._rejecting).item()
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
