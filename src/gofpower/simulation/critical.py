"""Critical values and quantiles by simulation."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..calibration.choice import Request
from ..catalog.fitted import Null, as_null, fitter
from ..catalog.keys import Levels, NullKey, Sizes, StatKey, Stats
from ..catalog.law import Law, sampler
from ..catalog.statistic import Statistic, evaluator
from ..catalog.statistic import stat as as_stat
from ..common import checks
from ..common.errors import ArgumentError
from ..engine.options import Folder, RunOptions, Seed
from ..engine.progress import ProgressChoice
from ..engine.regression import Regression
from ..engine.run import Run
from ..engine.tasks import Job
from ..estimation.null_quantiles import NullQuantiles, NullSummary
from ..estimation.quantiles import exact, replicates_needed
from ..estimation.rules import Rule, Tails
from ..records.design import Design
from ..records.items import law_item, stat_item, with_distinct_labels
from ..results.critical_values import CriticalValues, Quantiles
from . import arguments
from .identity import with_probes
from .levels import report_untransformed
from .notes import Failure, FoundRule, report_failures, report_lost_values, report_out_of_range
from .parameters import shared
from .selection import Selection, check_law_sizes, gives_pvalue


def _one_law(null: Null, statistics: Iterable[Statistic]) -> Law:
    """The law to simulate. A fitted family has one only for statistics whose law is the same under all members."""
    if isinstance(null, Law):
        return null
    if dependent := [statistic for statistic in statistics if not evaluator(statistic).pivotal]:
        raise ArgumentError(
            f"{dependent[0]} has no single null distribution under {null}, since it may depend on the parameters",
            "law",
            ": pass null= to powcomp_fast or pvalue_mc for a bootstrap, or name one member of the family here",
        )
    return fitter(null).members()[0]


@shared
def many_crit(
    law: NullKey,
    stats: Stats,
    *,
    n: Sizes,
    levels: Levels = 0.05,
    M: int = 100_000,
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
) -> CriticalValues:
    """Simulate critical values under a null law.

    Parameters
    ----------
    law : law or FittedFamily
        The null law, in any form that `law` takes. A result of `fitted` serves only for statistics that are known to
        have the same distribution under all its members.
    {stats}
    {n}
    {levels}
    M : int, default 100,000
        The number of samples at each n. The q-quantile is their order statistic number ceil(M q).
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
    CriticalValues
        Its frame has the columns `stat`, `n`, `level`, `crit_left` and `crit_right`, and the 95% bounds of both.

    See Also
    --------
    powcomp_fast : Takes the result as `critval`.
    compquant : Any quantiles of one statistic, and all its simulated values.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.many_crit("laplace", 43, n=50, seed=1).to_frame().crit_right.round(2).item()
    0.14
    """
    named = as_null(law)
    selection = Selection(stats, skip_invalid, Request(named).family)
    null = _one_law(named, selection.statistics)
    sizes, levels = arguments.sample_sizes(n), checks.probabilities("levels", levels)
    transform = arguments.transform(center_sample, scale_sample, model, sizes)
    tails = Tails.checked(lower_share, randomize)
    options = RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    M = options.M
    selection.check_sizes(sizes)
    check_law_sizes([null], sizes)
    tails.require_enough("M", M, ((statistic, level) for statistic in selection.statistics for level in levels))
    for size in sizes:
        selection.check_runnable(null, size, transform)
    unsuited = report_untransformed(dict.fromkeys(selection.statistics, null))
    with Run(options) as run:
        jobs = [
            Job(
                run.source(null, size, "null", transform),
                running,
                M,
                reduction=NullQuantiles.of(running, levels, tails),
            )
            for size in sizes
            if (running := selection.at(size))
        ]
        outputs = run.execute(jobs)
    rules = {
        (statistic, job.source.n): found
        for job, output in zip(jobs, outputs, strict=True)
        for statistic, found in zip(job.statistics, NullSummary(*output).rules(M), strict=True)
    }
    rows = tuple(
        rule.row(str(statistic), size, level)
        for statistic in selection.statistics
        for size in sizes
        for level, rule in zip(levels, rules.get((statistic, size), [Rule()] * len(levels)), strict=True)
    )
    notes = (
        selection.notes
        + unsuited
        + report_failures(
            Failure(s, null, size, line[0].failed, M)
            for s in selection.statistics
            for size in sizes
            if (line := rules.get((s, size)))
        )
    )
    notes += report_out_of_range(FoundRule(*case, rule) for case, found in rules.items() for rule in found)
    items = with_probes(with_distinct_labels(map(stat_item, selection.statistics)), [job.source for job in jobs], M)
    settings = transform.recorded() | tails._asdict()
    return CriticalValues(Design((law_item(null),), items, run.seed, M, notes=notes, **settings), rows)


@shared
def compquant(
    law: NullKey,
    stat: StatKey,
    *,
    n: int,
    probs: Levels = (0.025, 0.05, 0.1, 0.9, 0.95, 0.975),
    M: int = 100_000,
    center_sample: bool = False,
    scale_sample: bool = False,
    model: Regression | None = None,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> Quantiles:
    """Simulate the distribution of one statistic under a law.

    The samples are those of `many_crit` with the same seed. A user's function that gives a p-value and has no
    `alter` is ranked by that, so its values here are p-values.

    Parameters
    ----------
    {law}
    {stat}
    n : int
        The sample size.
    probs : float or list of float, default (0.025, 0.05, 0.1, 0.9, 0.95, 0.975)
        The orders of the quantiles.
    M : int, default 100,000
        The number of samples.
    {center_sample}
    {scale_sample}
    {model}
    {seed}
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    Quantiles
        It holds the `quantiles` and all M `values`. Its frame has the columns `prob`, `quantile`, `low` and `high`.

    See Also
    --------
    many_crit : Critical values of several tests at several sample sizes.
    pvalue_mc : Takes the result as `null_values`.

    Examples
    --------
    >>> import gofpower as gp
    >>> round(gp.compquant("normal", "shapiro_wilk", n=100, seed=1).quantiles[0.1].item(), 2)
    0.98
    """
    named, size = as_null(law), arguments.one_size(n)
    statistic = as_stat(stat, null=Request(named).family)
    null = _one_law(named, [statistic])
    probs = checks.probabilities("probs", probs)
    transform = arguments.transform(center_sample, scale_sample, model, [size])
    options = RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    M = options.M
    evaluator(statistic).check_size(size)
    sampler(null).check_size(size)
    needed, prob = max((replicates_needed(exact(p)), p) for p in probs)
    if needed > M:
        raise ValueError(
            f"M = {M} is too few replicates for the quantile of order {prob:g}: at least {needed} are needed"
        )
    measured = statistic
    if statistic.alter is None and not gives_pvalue(statistic, null, size, transform):
        measured = as_stat(statistic, alter="greater")  # quantiles need no tail
    with Run(options) as run:
        source = run.source(null, size, "null", transform)
        values = run.execute([Job(source, (measured,), M)])[0][0][0]
    notes = report_failures([Failure(statistic, null, size, int(np.isnan(values).sum()), M)])
    notes += report_lost_values(statistic, size, values)
    items = with_probes(with_distinct_labels([stat_item(statistic)]), [source], M)
    design = Design((law_item(null),), items, run.seed, M, notes=notes, **transform.recorded())
    return Quantiles(design, size, tuple(probs), values)
