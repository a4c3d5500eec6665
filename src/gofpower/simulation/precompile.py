"""Fill the compile cache ahead of time."""

import contextlib
import warnings
from collections.abc import Sequence
from functools import partial

from ..catalog.definition import STATS
from ..catalog.family_names import FAMILIES
from ..catalog.law import law
from ..catalog.law_definition import LAWS
from ..catalog.registry import normalized
from ..catalog.stat_families import family, standard_alternatives
from ..catalog.statistic import stat
from ..common.interrupts import check_interrupt, interruptible
from ..common.messages import nearest
from ..engine.compile_ahead import compiling_ahead
from ..engine.compile_helpers import Step
from ..engine.compile_steps import steps_for
from ..engine.options import checked_workers
from ..engine.progress import Progress
from ..engine.source import Source
from .battery import battery
from .power import powcomp_fast

_SIZES = (20, 300)


def _use(name: str) -> None:
    """Small real calls, for the kernels around the draws and the statistics: fits, bootstraps and p-values."""
    laws = [each for group in standard_alternatives(name).values() for each in group]
    with warnings.catch_warnings(action="ignore"):
        powcomp_fast(laws, name, n=_SIZES[0], M=200, paired=True, seed=1, n_jobs=1, progress=False)
        for each in laws:
            with contextlib.suppress(ValueError):  # an alternative may be outside the family's support
                battery(next(Source(each, 50, 1, "null").rows(1))[0], name, M=200, seed=1, n_jobs=1, progress=False)
                break


def _steps(names: Sequence[str]) -> list[Step]:
    tests = [test for name in names or FAMILIES for test in family(name)]
    laws = [each for name in names or FAMILIES for group in standard_alternatives(name).values() for each in group]
    if not names:
        tests += [stat(entry.name) for entry in STATS.entries() if entry.builtin]
        laws += [law(entry.name) for entry in LAWS.entries() if entry.builtin]
    calls: list[Step] = [partial(_use, name) for name in names or FAMILIES]
    return steps_for(tests, _SIZES) + steps_for([], _SIZES, [law("normal"), *laws]) + calls


@interruptible
def precompile(names: Sequence[str], n_jobs: int | None, progress: Progress) -> None:
    """Compile for these families of tests and their standard alternatives, or with none, for the whole catalogue."""
    for name in names:
        if normalized(name) not in FAMILIES:
            raise ValueError(f"{name!r} is no family of tests. {nearest(name, FAMILIES)}")
    n_jobs, steps = checked_workers(n_jobs), _steps([*dict.fromkeys(map(normalized, names))])
    progress.total = len(steps)
    with compiling_ahead(lambda: steps, n_jobs):
        for step in steps:
            step()
            check_interrupt()
            progress.advance(1)
