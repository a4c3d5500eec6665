"""Critical values and quantiles by simulation."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..calibration.choice import Request
from ..catalog.fitted import Null, as_null, fitter
from ..catalog.law import Law, sampler
from ..catalog.statistic import Statistic, evaluator
from ..catalog.statistic import stat as as_stat
from ..common import checks
from ..common.errors import ArgumentError
from ..engine.options import RunOptions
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


def many_crit(
    law: Any,
    stats: Any,
    *,
    n: Any,
    levels: Any = 0.05,
    M: int = 100_000,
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
) -> CriticalValues:
    """Simulate critical values under a null law.

    Parameters
    ----------
    law
        The null law. A result of `fitted` serves only for statistics that are known to be pivotal.
    stats
        One statistic, a list, or a family of tests, such as "normality", "exponentiality" or "weibull".
    n, levels
        One value or a sequence.
    M
        Samples for each n. The q-quantile is their order statistic number ceil(M q).
    center_sample, scale_sample
        Subtract each sample's own mean; divide it by its own standard deviation.
    model
        `gofpower.regression(X)`: the statistics see least-squares residuals.
    lower_share
        The part of the level that a two-sided test puts in its lower tail.
    randomize
        Let a value equal to the critical value reject with the chance that makes the level exact.
    skip_invalid
        Leave a statistic's cells empty where n is out of its range, instead of raising an error.
    seed
        A whole number. By default a fresh one is drawn, and recorded in the result.
    n_jobs
        Workers, as in joblib. None picks what is fastest. The numbers do not depend on it.
    progress
        None shows a bar on a terminal or in a notebook once the job is slow; True and False force it.
        A function is called with the share done, and stops the run if it raises.
    checkpoint
        A folder in which finished work is kept, so that running the call again resumes it.

    Examples
    --------
    >>> many_crit("laplace", 43, n=50, seed=1).to_frame().crit_right.round(2).item()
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


def compquant(
    law: Any,
    stat: Any,
    *,
    n: int,
    probs: Any = (0.025, 0.05, 0.1, 0.9, 0.95, 0.975),
    M: int = 100_000,
    center_sample: bool = False,
    scale_sample: bool = False,
    model: Any = None,
    seed: Any = None,
    n_jobs: int | None = None,
    progress: Any = None,
    checkpoint: Any = None,
) -> Quantiles:
    """Simulate the distribution of one statistic under a law: its `.quantiles`, and all M `.values`.

    The samples are those of `many_crit` with the same seed, where the other arguments are described. A user's
    function that gives a p-value and has no `alter` is ranked by that, so its values here are p-values.

    Examples
    --------
    >>> round(compquant("normal", "shapiro_wilk", n=100, seed=1).quantiles[0.1].item(), 2)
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
