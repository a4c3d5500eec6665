"""Tests of symmetry, with the m-out-of-n bootstrap."""

import dataclasses
import itertools
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..catalog.alter import Alter
from ..catalog.block import Block
from ..catalog.distribution import Sorted
from ..catalog.features import standardized
from ..catalog.law import law
from ..catalog.statistic import Statistic, evaluator, stat
from ..common import checks
from ..common.floats import Numbers
from ..engine.options import Seed
from ..engine.source import Source
from ..numerics.arrays import Vector
from ..results.test_result import TestResult
from ..simulation.one_sample import statcompute
from . import inputs
from .parameters import documented
from .resampling import Resampling, simulated_pvalue
from .result_types import verdict

_TESTS = {
    "MGG": ("mgg", "Miao-Gel-Gastwirth"),
    "CM": ("cabilio_masaro", "Cabilio-Masaro"),
    "M": ("mira", "Mira"),
}
_SIDES = {Alter.TWO_SIDED: "two-sided", Alter.LESS: "against left skew", Alter.GREATER: "against right skew"}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class SymmetryResult(TestResult):
    """`m` is the size of the resamples behind the p-value, and None without the bootstrap."""

    m: int | None = None


def _candidate_sizes(n: int, q: float) -> list[int]:
    sizes = [m for m in dict.fromkeys(round(n * q**j) for j in range(21)) if m > 4]
    if len(sizes) < 2:
        raise ValueError(
            f"the bootstrap needs two resample sizes above 4 among n q^j, j = 0 to 20, and n = {n} with q = {q:g} "
            "gives one: change q, or pass boot=False"
        )
    return sizes


def _resampled(statistic: Statistic, population: Vector, m: int, seed: int) -> Iterator[Vector]:
    """Sorted uniforms pick from the sorted population, so that no resample has to be sorted."""
    for block in Source(law("uniform"), m, seed, "null").blocks(0, sys.maxsize):
        picks = population.take((block.sorted * population.size).astype(np.intp), mode="clip")
        with np.errstate(all="ignore"):
            values = evaluator(statistic).ranked(Block(Sorted(picks)))
        yield values


def _steadiest(statistic: Statistic, values: Vector, sizes: list[int], plan: Resampling) -> tuple[int, Vector]:
    """The size whose bootstrap law is nearest to that of the next smaller size, and that law."""
    deviations = Block(values[:, None])[standardized][:, 0]
    population = np.sort(np.r_[deviations, -deviations])
    laws = (np.sort(plan.collect(_resampled(statistic, population, m, plan.seed))) for m in sizes)
    neighbours = zip(sizes, itertools.pairwise(laws), strict=False)
    m, (chosen, _) = min(neighbours, key=lambda item: float(np.square(item[1][0] - item[1][1]).sum()))
    return m, chosen


@documented
def symmetry_test(
    x: Numbers,
    option: str = "MGG",
    side: str = "both",
    boot: bool = True,
    num_bootstrap: int = 1000,
    q: float = 8 / 9,
    seed: Seed = None,
    *,
    nan_policy: str = "omit",
) -> SymmetryResult:
    """Test symmetry about an unknown centre, by the distance from the median to the mean.

    Reference: Miao, Gel and Gastwirth (2006); Cabilio and Masaro (1996); Mira (1999). Bootstrap: Lyubchich, Wang, Heyes
    and Gel (2016); Bickel and Sakov (2008).

    Parameters
    ----------
    {x}
    option : {"MGG", "CM", "M"}
        The catalogue's `mgg`, `cabilio_masaro` or `mira`.
    side : {"both", "left", "right"}
        The tail that is the longer under the alternative.
    boot : bool
        Resample from ±(x - mean). Otherwise the p-value is normal, which for "MGG" and "CM" suits normal data only.
    num_bootstrap : int
        The number of resamples at each size.
    q : float
        The sizes are n, nq, ..., nq²⁰. The one whose bootstrap law differs least from the next one's gives the p-value.
        That choice is random too, so seeds differ more than usual.
    {seed}
    {nan_policy}

    Returns
    -------
    SymmetryResult
        `.statistic`, `.pvalue` and `.decision`, with the size `.m` of the resamples behind the p-value, which is None
        without the bootstrap.

    See Also
    --------
    rjb_test : Normality by skewness and kurtosis.
    rqq : A robust normal QQ plot.

    Examples
    --------
    >>> from gofpower.inference import symmetry_test
    >>> round(symmetry_test([1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44], boot=False).statistic, 3)
    1.766
    """
    name, title = _TESTS[inputs.option("option", option, *_TESTS)]
    tail, boot, q = inputs.tail_option("side", side), checks.switch("boot", boot), checks.probability("q", q)
    plan, statistic = Resampling.checked("num_bootstrap", num_bootstrap, seed), stat(name, alter=tail)
    values, dropped = inputs.sample(x, nan_policy, statistic.min_n)
    observed = statcompute(statistic, values)
    pvalue = observed.pvalue
    bootstrap: dict[str, Any] = {}
    if boot:
        m, resampled = _steadiest(statistic, values, _candidate_sizes(values.size, q), plan)
        pvalue, bootstrap = simulated_pvalue(observed.statistic, resampled, tail), dataclasses.asdict(plan) | {"m": m}
    return SymmetryResult(
        method=f"{title} test of symmetry ({_SIDES[tail]})",
        n=values.size,
        dropped=dropped,
        **verdict(observed.statistic, pvalue),
        **bootstrap,
    )
