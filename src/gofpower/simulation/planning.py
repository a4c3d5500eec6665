"""Power over a parameter, and a new test beside its rivals."""

import dataclasses
import numbers
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ..catalog.definition import is_family
from ..catalog.family_names import FAMILIES
from ..catalog.fitted import Null, fitted, fitter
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
from .power import powcomp_fast
from .selection import Selection


def power_curve(
    law: Any, stats: Any, *, over: Mapping[str, Any], n: Any, levels: Any = 0.05, M: int = 100_000, **options: Any
) -> PowerTable:
    """Power as one parameter of a law varies. The result's plot has that parameter on its axis.

    `over` names the parameter and lists its values; `options` are those of `powcomp_fast`.

    Examples
    --------
    >>> curve = power_curve("student_t", 21, over={"df": [2, 4, 8]}, n=50, M=2000, seed=1)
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


def compare(
    stat: Any,
    *,
    against: Any = "normality",
    laws: Any = None,
    n: Any = (20, 50, 100),
    levels: Any = 0.05,
    M: int | None = None,
    **options: Any,
) -> PowerTable:
    """The power of a test beside its rivals, on shared samples. `.ranking()` orders them.

    Parameters
    ----------
    stat
        The new test, or a list of them. One that has no null law takes its rivals', with a bootstrap
        if their family has a shape parameter.
    against
        A family, or a list of statistics.
    laws
        As in `powcomp_fast`. By default, a standard set for the rivals' family, in groups. It is typical of
        the literature, and is no paper's exact design.
    M
        By default 10,000, unless `precision` is given.
    **options
        Those of `powcomp_fast`.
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
    if M is not None or options.get("precision") is None:
        options["M"] = 10_000 if M is None else M
    chosen_laws = standard_alternatives(str(family)) if laws is None else laws
    tests = [*newcomers, *checks.as_list("against", against)]
    options.setdefault("paired", True)
    table = powcomp_fast(chosen_laws, tests, n=n, levels=levels, **options)
    return table._with_design(proposed=tuple(map(str, Selection(newcomers).statistics)))
