"""Draw samples, and compute a statistic on given ones."""

import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..catalog.block import Block
from ..catalog.keys import LawKey, Levels, StatKey
from ..catalog.law import law as as_law
from ..catalog.law import sampler
from ..catalog.statistic import Statistic, evaluator
from ..catalog.statistic import stat as as_stat
from ..common import checks
from ..common.alignment import row_labels
from ..common.errors import blaming, warn
from ..common.floats import Numbers
from ..common.messages import brief
from ..engine.limits import require_memory
from ..engine.options import Seed, fresh_seed, given_seed, replicates
from ..engine.source import Source, block_width
from ..numerics.arrays import Vector
from ..numerics.ties import tie_band
from ..results.test_result import TestResult
from . import arguments, data
from .data_parameters import data_parameters

CriticalByLevel: TypeAlias = float | Iterable[float] | Mapping[float, float] | None


@data_parameters
def gensample(
    law: LawKey,
    n: int,
    *,
    M: int | None = None,
    seed: Seed = None,
    center_sample: bool = False,
    scale_sample: bool = False,
) -> NDArray[np.float64]:
    """Draw n values from a law in random order, or M rows of them.

    These are the samples that `powcomp_fast` and `many_pval` draw from that law with the same seed.

    Parameters
    ----------
    law : law
        A name, a number, a call as text such as "gamma(2)", a `Law`, a SciPy distribution or a function `draw(rng,
        size)`.
    n : int
        The size of a sample.
    M : int, optional
        The number of samples.
    {seed}
    center_sample : bool
        Subtract each sample's own mean.
    scale_sample : bool
        Divide each sample by its own standard deviation.

    Returns
    -------
    numpy.ndarray
        Of shape (n,), or (M, n) if M is given.

    See Also
    --------
    law : A law, with its density and distribution function.
    statcompute : A statistic on given samples.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.gensample("gamma(2)", 5, M=3, seed=1).shape
    (3, 5)
    """
    chosen, size = as_law(law), checks.whole_number("n", n)
    count = 1 if M is None else replicates("M", M)
    require_memory(min(size, 10**30) * (count + 4), f"n = {brief(size)}" + ("" if M is None else f" with M = {count}"))
    sampler(chosen).check_size(size)
    seed = given_seed(seed)
    transform = arguments.transform(center_sample, scale_sample, None, [size])
    source = Source(chosen, size, fresh_seed() if seed is None else seed, "alternative", transform)
    out, width = np.empty((count, size)), block_width(size)
    for number, rows in enumerate(source.rows(count)):
        out[number * width : (number + 1) * width] = rows
    return out[0] if M is None else out


def evaluate(statistic: Statistic, block: Block) -> tuple[Vector, Vector]:
    """The statistic and its own p-value on a user's samples. The statistic may be NaN."""
    evaluator(statistic).require_family()
    if evaluator(statistic).builtin:
        with np.errstate(all="ignore"):
            values, pvalues = evaluator(statistic).outcome(block)
    else:
        with blaming(f"the statistic {statistic} failed on x (n = {block.n})"):
            values, pvalues = evaluator(statistic).outcome(block)
    return values, evaluator(statistic).formula_pvalues(values, block.n) if pvalues is None else pvalues


def require_defined(statistic: Statistic, values: Vector) -> None:
    """Raise where a statistic has no value, since that must never read as "not rejected"."""
    if np.isnan(values).any():
        which = "x" if len(values) == 1 else f"row {np.flatnonzero(np.isnan(values))[0]} of x"
        raise ValueError(f"{statistic} is undefined (NaN) on {which}, as when too many values are tied or a fit fails")


def _critical_values(name: str, given: Any, levels: list[float]) -> list[float]:
    if isinstance(given, Mapping) or (row_labels(given) is not None and given.index.dtype.kind == "f"):
        by_level = {checks.probability(f"a label of {name}", level): value for level, value in given.items()}
        if lacking := [level for level in levels if level not in by_level]:
            raise ValueError(f"{name} is labelled by level, and has no value for {lacking[0]:g}")
        given = [by_level[level] for level in levels]
    values = [math.nan] * len(levels) if given is None else checks.as_list(name, given)
    if len(values) != len(levels) or not all(isinstance(value, numbers.Real) for value in values):
        raise ValueError(f"{name} must give one number for each of the {len(levels)} levels, not {brief(given)}")
    return values


def _decide(statistic: Statistic, values: Vector, pvalues: Vector, level: float, left: float, right: float) -> Any:
    given = (not math.isnan(left), not math.isnan(right))
    if not any(given):
        return None if np.isnan(pvalues).any() else pvalues <= level
    if statistic.alter is not None and given != (statistic.alter.rejects_left, statistic.alter.rejects_right):
        needed = {
            "two-sided": "both crit_left and crit_right",
            "less": "crit_left alone",
            "greater": "crit_right alone",
        }
        raise ValueError(f"{statistic} has alter = {statistic.alter.value}, so it takes {needed[statistic.alter.tail]}")
    ranked = pvalues if statistic.alter is None and not np.isnan(pvalues).all() else values
    return (ranked < tie_band(left)[0]) | (ranked > tie_band(right)[1])


@data_parameters
def statcompute(
    stat: StatKey,
    x: Numbers,
    *,
    levels: Levels = 0.05,
    crit_left: CriticalByLevel = None,
    crit_right: CriticalByLevel = None,
    nan_policy: str = "raise",
) -> TestResult[Any, Any]:
    """A statistic on one sample, or on each row of a matrix, with its p-value where there is a formula.

    Parameters
    ----------
    stat : statistic
        A name, a number, a call as text, a `Statistic` or a function of one sample.
    x : array_like
        One sample, or a sample in each row. Values that differ by rounding alone, as 0.1 + 0.2 and 0.3 do, are tied.
    levels : float or sequence of float
        The levels at which to decide.
    crit_left, crit_right : float, sequence or mapping, optional
        Critical values, one for each level, in order or labelled by level. If given, they decide in place of the
        p-value.
    {nan_policy}

    Returns
    -------
    TestResult
        `.statistic`, `.pvalue` (NaN where there is no formula), `.n`, `.dropped`, and in `.decision` whether the test
        rejects at each level. With a sample in each row, they hold arrays.

    See Also
    --------
    pvalue_mc : A Monte Carlo p-value for any statistic.
    battery : Many tests on one sample, with one overall p-value.

    Examples
    --------
    >>> import gofpower as gp
    >>> result = gp.statcompute("shapiro_wilk", [1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44])
    >>> round(result.statistic, 6), round(result.pvalue, 6), result.decision[0.05]
    (0.842488, 0.029689, True)
    """
    statistic, chosen = as_stat(stat), checks.probabilities("levels", levels)
    lefts, rights = _critical_values("crit_left", crit_left, chosen), _critical_values("crit_right", crit_right, chosen)
    given = data.finite_values(x, nan_policy, dimensions=(1, 2))
    data.check_support(statistic, given)
    rows = np.atleast_2d(given)
    sizes = (~np.isnan(rows)).sum(axis=1)
    values, pvalues = np.empty(len(rows)), np.empty(len(rows))
    for n in np.unique(sizes).tolist():
        alike = rows[sizes == n]
        block = data.observed_block(alike[~np.isnan(alike)].reshape(len(alike), n), statistic)
        values[sizes == n], pvalues[sizes == n] = evaluate(statistic, block)
        if caveat := evaluator(statistic).pvalue_caveat(n):
            warn(caveat)
    require_defined(statistic, values)
    decisions = [_decide(statistic, values, pvalues, *rule) for rule in zip(chosen, lefts, rights, strict=True)]

    def shaped(array: Any) -> Any:
        return array if array is None or given.ndim == 2 else array.item()

    return TestResult(
        statistic=shaped(values),
        pvalue=shaped(pvalues),
        method=str(statistic),
        n=int(sizes[0]) if (sizes == sizes[0]).all() else sizes,
        dropped=int(rows.size - sizes.sum()),
        decision=dict(zip(chosen, map(shaped, decisions), strict=True)),
    )
