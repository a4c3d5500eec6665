"""Power over a parameter, and a new test beside its rivals."""

from __future__ import annotations

import dataclasses
import numbers
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Unpack

from ..catalog.definition import is_family
from ..catalog.family_names import FAMILIES
from ..catalog.fitted import Null, fitted, fitter
from ..catalog.keys import LawKey, Laws, Levels, Sizes, Stats
from ..catalog.law import Law
from ..catalog.law import law as as_law
from ..catalog.registry import normalized
from ..catalog.stat_families import common_family, standard_alternatives
from ..catalog.stat_lists import expanded
from ..catalog.statistic import Statistic, evaluator
from ..catalog.statistic import stat as as_stat
from ..common import checks
from ..common.messages import brief, nearest
from ..results.power_table import PowerTable
from .parameters import PowerOptions, shared
from .power import powcomp_fast
from .selection import Selection


@shared
def power_curve(
    law: LawKey,
    stats: Stats,
    *,
    over: Mapping[str, float | Iterable[float]],
    n: Sizes,
    levels: Levels = 0.05,
    M: int = 100_000,
    **options: Unpack[PowerOptions],
) -> PowerTable:
    """Simulate power as one parameter of a law varies.

    Parameters
    ----------
    {law}
    {stats}
    over : dict
        The name of one parameter of the law, and a list of its values.
    {n}
    {levels}
    M : int, default 100,000
        The number of samples at each value and each n.
    **options
        The other arguments of `powcomp_fast`, such as `seed` and `null`.

    Returns
    -------
    PowerTable
        Its frame has a column for the parameter beside those of `powcomp_fast`, and its plot has it on the axis.

    See Also
    --------
    sample_size : The n at which a test reaches a power.
    stat_grid : Vary a parameter of the statistic instead.

    Examples
    --------
    >>> import gofpower as gp
    >>> curve = gp.power_curve("student_t", 21, over={"df": [2, 4, 8]}, n=50, M=2000, seed=1)
    >>> curve.to_frame().df.tolist()
    [2.0, 4.0, 8.0]
    """
    if not isinstance(over, Mapping) or len(over) != 1 or not isinstance(next(iter(over)), str):
        raise ValueError(f'over must name one parameter and its values, as in {{"df": [2, 4, 8]}}, not {brief(over)}')
    ((parameter, listed),) = over.items()
    values = checks.as_list(f"over[{parameter!r}]", listed)
    if not all(isinstance(value, numbers.Real) for value in values):
        raise TypeError(f"the values of {parameter} must be numbers, not {brief(listed)}")
    positions = {as_law(law, **{parameter: value}): float(value) for value in values}
    table = powcomp_fast(list(positions), stats, n=n, levels=levels, M=M, **options)
    items = zip(table.design.laws, positions.values(), strict=True)
    return table._with_design(varied=parameter, laws=tuple(dataclasses.replace(i, position=p) for i, p in items))


def _borrowed_null(newcomer: Statistic, rivals: Sequence[Statistic], whole_family: bool) -> Null | None:
    """The rivals' null, for a test that has none.

    Where location and scale are all that is unknown, one law serves, and the newcomer is probed for them.
    """
    if newcomer.null or evaluator(newcomer).family:
        return None
    nulls, families = {rival.null for rival in rivals}, Counter(evaluator(rival).family for rival in rivals)
    shared = nulls.pop() if len(nulls) == 1 else None
    family = families.most_common(1)[0][0] if len({each and each.name for each in families} - {None}) == 1 else None
    needs_fit = "fit" in evaluator(newcomer).supplied
    if isinstance(shared, Law):
        if needs_fit and family is None and evaluator(rivals[0]).traits.invariance.has_scale:
            return fitted(shared.name)
        shaped = family is not None and whole_family and not fitter(family).traits.group.has_scale
        return family if needs_fit or shaped else shared
    return shared or (None if None in families else family)


@shared
def compare(
    stat: Stats,
    *,
    against: Stats = "normality",
    laws: Laws | None = None,
    n: Sizes = (20, 50, 100),
    levels: Levels = 0.05,
    M: int | None = None,
    **options: Unpack[PowerOptions],
) -> PowerTable:
    """Simulate the power of a new test beside its rivals, on shared samples.

    Parameters
    ----------
    stat : statistic or list of statistics
        The new test, such as a function of one sample wrapped by `stat`, or a result of `stat_grid`. One that has no
        null law takes its rivals', with a bootstrap if their family has a shape parameter.
    against : str or list of statistics, default "normality"
        The rivals: a family of tests, such as "exponentiality" or "weibull", or a list.
    laws : law, list of laws, or dict, optional
        The alternatives, as in `powcomp_fast`. By default, a standard set for the rivals' family, in groups. It is
        typical of the literature, and is no paper's exact design.
    n : int or list of int, default (20, 50, 100)
        The sample sizes.
    {levels}
    M : int, optional
        The number of samples from each law at each n. By default 10,000, unless `precision` is given.
    **options
        The other arguments of `powcomp_fast`, such as `seed` and `null`. Here `paired` is True by default.

    Returns
    -------
    PowerTable
        It prints the new test beside its best rivals, and `PowerTable.ranking` orders them all. Its frame has the
        columns of `powcomp_fast`, and `group`.

    See Also
    --------
    checkstat : Try the new statistic first.
    powcomp_fast : Power with no test singled out.

    Examples
    --------
    >>> import gofpower as gp
    >>> mine = gp.stat(lambda x: (x.max() - x.min()) / x.std(), alter="two-sided", name="range")
    >>> table = gp.compare(mine, against=["shapiro_wilk", "jarque_bera"], laws="uniform", n=50, M=1000, seed=1)
    >>> table.ranking().stat.tolist()
    ['range', 'shapiro_wilk', 'jarque_bera']
    """
    if isinstance(against, str) and not is_family(against):
        try:
            expanded(against)
        except ValueError as error:
            raise ValueError(f"against is no family. {nearest(against, FAMILIES)} As a statistic: {error}") from None
    rivals = Selection(against).statistics
    family = normalized(against) if is_family(against) else common_family(rivals)
    if laws is None and family is None:
        raise ValueError("laws is needed, since the rivals are not of one family and so have no standard alternatives")
    newcomers = [new for key in checks.as_list("stat", stat) for new, _ in expanded(key)]
    newcomers = [as_stat(new, null=_borrowed_null(new, rivals, is_family(against))) for new in newcomers]
    replicates: dict[str, Any] = {"M": 10_000 if M is None else M}
    if M is None and options.get("precision") is not None:
        replicates = {}
    chosen_laws = standard_alternatives(str(family)) if laws is None else laws
    tests = [*newcomers, *checks.as_list("against", against)]
    options.setdefault("paired", True)
    table = powcomp_fast(chosen_laws, tests, n=n, levels=levels, **replicates, **options)
    return table._with_design(proposed=tuple(map(str, Selection(newcomers).statistics)))
