"""The highest power that any test can have."""

from __future__ import annotations

import itertools

from ..catalog.alter import Alter
from ..catalog.fitted import as_null
from ..catalog.keys import Laws, Levels, NullKey, Sizes
from ..common import checks
from ..engine.options import Folder, RunOptions, Seed, replicates
from ..engine.progress import ProgressChoice
from ..engine.run import Run
from ..records.design import Design, Item, Naming
from ..records.items import law_item
from ..results.power_table import PowerTable
from . import arguments
from .envelope_study import EnvelopeStudy, Hypothesis
from .parameters import shared
from .precision import checked_precision
from .selection import check_law_sizes, select_laws


def _item(hypothesis: Hypothesis | str) -> Item:
    meaning = "the most powerful test against each law"
    if not isinstance(hypothesis, str) and hypothesis.group.has_scale:
        meaning += f", among those that do not depend on {hypothesis.words}"
    naming = Naming("Envelope", meaning=meaning)
    return Item("envelope", "Envelope", None, "envelope", False, alter=Alter.LARGE.value, naming=naming)


@shared
def envelope(
    laws: Laws,
    null: NullKey,
    *,
    n: Sizes,
    levels: Levels = 0.05,
    M: int = 100_000,
    M_null: int | None = None,
    precision: float | None = None,
    seed: Seed = None,
    n_jobs: int | None = None,
    progress: ProgressChoice = None,
    checkpoint: Folder = None,
) -> PowerTable:
    """Simulate the power envelope: the highest power that a test can have against each law.

    Parameters
    ----------
    {laws}
    null : law or FittedFamily
        A law, such as "normal", stands for that one law, and the envelope then bounds all tests. A scale or
        location-scale family, such as `fitted("normal")`, gives the bound for the tests that those changes of the
        data leave as they are.
    {n}
    {levels}
    M : int, default 100,000
        The number of samples from each law at each n.
    M_null : int, optional
        The number of null samples behind each critical value. By default M.
    precision : float, optional
        In place of M and M_null: add replicates until no standard error is above this.
    {seed}
    {n_jobs}
    {progress}
    {checkpoint}

    Returns
    -------
    PowerTable
        It has one test, "envelope", and the bound is in the column `power` of its frame. That is NaN, and a note says
        why, for a law without a density or a family of another kind.

    See Also
    --------
    powcomp_fast : With `envelope=True`, the bound beside some tests, on their samples.
    compare : Likewise, for a new test and its rivals.

    Examples
    --------
    >>> import gofpower as gp
    >>> bound = gp.envelope("exponential", gp.fitted("normal"), n=20, M=10_000, seed=1)
    >>> bound.to_frame().power.round(2).item()
    0.96
    """
    chosen, named, sizes = select_laws(laws), as_null(null), arguments.sample_sizes(n)
    places = list(itertools.product(chosen, sizes, checks.probabilities("levels", levels)))
    options = RunOptions.checked(M, seed, n_jobs, progress, checkpoint)
    null_replicates = options.M if M_null is None else replicates("M_null", M_null)
    precision = checked_precision(precision, M, M_null)
    check_law_sizes(chosen, sizes)
    hypothesis = Hypothesis.of(named)
    bounds = EnvelopeStudy.of(places, hypothesis)
    bounds.study.check(options.M if precision is None else None, null_replicates)
    with Run(options) as run:
        rows = tuple(bounds.run(run, options.M, null_replicates, precision).values())
    design = Design(
        tuple(law_item(each, group) for each, group in chosen.items()),
        (_item(hypothesis),),
        run.seed,
        max(row.replicates for row in rows) or options.M,
        max(row.null_replicates for row in rows) or null_replicates,
        null=str(named),
        precision=precision,
        notes=bounds.notes,
        size_cells=tuple(
            (str(law), "envelope") for law in chosen if all(p in bounds.sizes for p in places if p[0] == law)
        ),
    )
    return PowerTable(design, rows)
