"""The smallest pieces of a simulation that use all its kernels. They name built-in entries, as text."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from ..catalog.block import Block
from ..catalog.fitted import fitter
from ..catalog.law import Law, law, sampler
from ..catalog.statistic import Statistic, evaluator, stat
from .compile_helpers import Step
from .source import Source
from .tally import Tally

_LARGEST_N = 2000
_SAMPLES = 32


def _block(source: Law, n: int) -> Block:
    return next(Source(source, n, 0, "null").blocks(0, _SAMPLES))


def _draw(name: str, sizes: Sequence[int]) -> None:
    with np.errstate(all="ignore"):
        for n in sizes:
            if n >= sampler(source := law(name)).min_n:
                _ = _block(source, n).sorted


def _compute(name: str, sampled: str | None, sizes: Sequence[int]) -> None:
    test = evaluator(stat(name))
    null = law(sampled) if sampled else test.null or law("normal")
    source = null if isinstance(null, Law) else fitter(null).members()[0]
    with np.errstate(all="ignore"):
        for n in sizes:
            if not test.refusal(n):
                test.outcome(_block(source, n))


def _count() -> None:
    Tally(np.zeros((1, 1, 2, 3))).count(np.zeros((1, _SAMPLES)))


def steps_for(
    statistics: Iterable[Statistic],
    sizes: Iterable[int],
    laws: Iterable[Law] = (),
    *,
    counted: bool = False,
) -> list[Step]:
    """In a run's order: the statistics, on the first law or else on their nulls, then the other laws and the counts."""
    ordered = sorted(min(n, _LARGEST_N) for n in sizes)
    ends = sorted({*ordered[:1], *ordered[-1:]})
    sources = [sampler(each).identity for each in dict.fromkeys(laws) if sampler(each).builtin]
    tests = [evaluator(each).identity for each in dict.fromkeys(statistics) if evaluator(each).builtin]
    steps: list[Step] = [partial(_compute, name, next(iter(sources), None), ends) for name in tests]
    steps += [partial(_draw, name, ends) for name in sources[1:]]
    return [*steps, _count] if counted else steps
