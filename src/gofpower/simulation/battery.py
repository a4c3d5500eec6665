"""Apply many tests to one sample, and allow for having tried them all."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..calibration.choice import Request
from ..catalog.block import Block
from ..catalog.keys import NullKey, Stats
from ..catalog.law import Law
from ..catalog.likeness import same_law
from ..catalog.statistic import Statistic, evaluator
from ..common.errors import ArgumentError
from ..common.floats import Numbers
from ..engine.compile_ahead import compiling_ahead
from ..engine.compile_steps import steps_for
from ..engine.limits import require_memory
from ..engine.options import Folder, RunOptions, Seed
from ..engine.progress import ProgressChoice
from ..engine.run import Run
from ..engine.transform import Transform
from ..estimation.monte_carlo_pvalues import monte_carlo_pvalues, overall_pvalue
from ..numerics.arrays import Vector
from ..records.design import Design
from ..records.items import law_item, stat_item, with_distinct_labels
from ..records.rows import BatteryRow
from ..results.battery import Battery
from . import data
from .hypotheses import Claim, by_hypothesis
from .levels import report_levels, report_unsuited_nulls
from .parameters import shared
from .pvalues import null_job, observe, simulate_values
from .quantile_band import quantile_band
from .selection import Selection


def _common_null(groups: Sequence[Sequence[Claim]], request: Request, block: Block) -> Law:
    """The law fitted to x if any test needs that, since it serves the others of its family too."""
    users: dict[Law, Statistic] = {}
    for group in reversed(groups):
        calibrations = {claim: request.calibration(claim.statistic) for claim in group}
        leader = max(group, key=lambda claim: (calibrations[claim].bootstrapped, not claim.group.has_scale))
        law = calibrations[leader].law_for_data(block)
        for claim, calibration in reversed(calibrations.items()):
            own = calibration.law_for_data(block)
            free = not calibration.bootstrapped and (claim.family is not None or claim.group.has_scale)
            users[law if free or same_law(own, law) else own] = claim.statistic
    if len(users) > 1:
        listed = " and ".join(f"{statistic} has {law}" for law, statistic in reversed(users.items()))
        advice = ": pass null=, or make a battery for each law"
        raise ArgumentError(f"the tests must share one null law, but {listed}", "stats", advice, "null")
    return next(iter(users))


def _check_supports(selection: Selection, n: int, given: Vector) -> None:
    """Raise if no statistic takes these values. If some do, as with a lifetime of 0, the others are skipped."""
    running, refusals = _running(selection, n), {}
    for statistic in running:
        try:
            data.check_support(statistic, given)
        except ArgumentError as error:
            refusals[statistic] = error
    if len(refusals) == len(running):
        raise refusals[running[0]]
    for statistic, refusal in refusals.items():
        selection.skip(statistic, n, str(refusal), "x")


def _running(selection: Selection, n: int) -> tuple[Statistic, ...]:
    if not (running := selection.at(n)):
        reason = selection.notes[0].partition(". Its")[0]
        raise ArgumentError(f"none of the tests applies to x (n = {n}). {reason}", "x")
    return running


def _tie_note(block: Block, statistics: Sequence[Statistic]) -> tuple[str, ...]:
    sensitive = [str(statistic) for statistic in statistics if evaluator(statistic).traits.tie_sensitive]
    if not sensitive or not (block.sorted[1:] == block.sorted[:-1]).any():
        return ()
    return (f"The sample has ties, which distort {', '.join(sensitive)} and so the overall p-value.",)


@shared
def battery(
    x: Numbers,
    stats: Stats = "normality",
    *,
    M: int = 10_000,
    null: NullKey | None = None,
    nan_policy: str = "raise",
    skip_invalid: bool = False,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> Battery:
    """Many tests on one sample, with one overall p-value that allows for having tried them all.

    The overall p-value is that of the smallest Monte Carlo p-value, calibrated on the same M null samples.

    Parameters
    ----------
    {x}
    stats : statistic or list of statistics, default "normality"
        A family of tests, a statistic, or a list of either. A member of a family that does not apply at this n, or is
        undefined on x, gets an empty row and a note.
    M : int, default 10,000
        The number of null samples.
    null : law or FittedFamily, optional
        The law to simulate, or a result of `fitted`, which is fitted to x. It is needed unless all the statistics have
        the same one.
    {nan_policy}
    skip_invalid : bool, default False
        Give an empty row also to a statistic that was asked for by name.
    {seed}
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    Battery
        It holds the overall `pvalue`. Its frame has the columns `stat`, `statistic`, `pvalue` and `pvalue_formula`.

    See Also
    --------
    pvalue_mc : One test.
    read_column : Read the sample from a file.

    Examples
    --------
    >>> import gofpower as gp
    >>> result = gp.battery([1, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44, 160], seed=1)
    >>> list(result.to_frame()), result.pvalue < 0.01
    (['stat', 'statistic', 'pvalue', 'pvalue_formula'], True)
    """
    request, options = Request.checked(null), RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    selection, M = Selection(stats, skip_invalid, request.family), options.M
    require_memory(5 * M * len(selection.statistics), f"M = {M}", "M")
    sample, dropped = data.one_sample(x, nan_policy)
    n, given = sample.size, data.as_floats(x)
    selection.check_sizes([n])
    _check_supports(selection, n, given)
    with compiling_ahead(lambda: steps_for(selection.at(n), [n]), options.n_jobs):
        block = data.observed_block(sample[None], *selection.at(n))
        observed = {statistic: observe(statistic, block) for statistic in selection.at(n)}
    for statistic, (_, _, ranked) in observed.items():
        if np.isnan(ranked).any():
            selection.skip(statistic, n, f"{statistic} is undefined (NaN) on this sample", "x")
    running = _running(selection, n)
    request.calibrations(running)  # each must have a null
    nulls = {statistic: request.null_of(statistic) for statistic in running}
    groups = by_hypothesis(nulls, dict.fromkeys(running, n), Transform())
    law = _common_null(groups, request, block)
    doubts = report_unsuited_nulls(nulls) + report_levels(groups)
    with Run(options) as run:
        job = null_job(run, law, running, n, Transform())
        (null_values,), failures = simulate_values(run, [job])
    simulated = dict(zip(running, null_values, strict=True))
    rows = {statistic: BatteryRow(str(statistic), math.nan, math.nan, math.nan) for statistic in selection.statistics}
    unfit = [s for s in running if evaluator(s).pvalue_caveat(n) and not np.isnan(observed[s].pvalues).any()]
    for statistic in running:
        value, formula, ranked = observed[statistic]
        pvalue = monte_carlo_pvalues(ranked, simulated[statistic], evaluator(statistic).rejecting).item()
        rows[statistic] = BatteryRow(
            str(statistic), value.item(), pvalue, math.nan if statistic in unfit else formula.item()
        )
    notes = selection.notes + doubts + failures + _tie_note(block, running)
    if unfit:
        notes += (f"The p-value formula is not meant for n = {n}, and is left out, for {', '.join(map(str, unfit))}.",)
    pooled = np.array([np.r_[observed[statistic].ranked, simulated[statistic]] for statistic in running])
    items = with_distinct_labels(map(stat_item, selection.statistics))
    return Battery(
        Design((law_item(law),), items, run.seed, M, null=None if null is None else str(request.null), notes=notes),
        tuple(rows.values()),
        overall_pvalue(pooled, [evaluator(statistic).rejecting for statistic in running]),
        n,
        dropped,
        quantile_band(block, running, job.source, M),
    )
