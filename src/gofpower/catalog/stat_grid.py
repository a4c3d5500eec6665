"""One statistic at several values of its parameters."""

import dataclasses
import inspect
import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any

from ..common.checks import as_list
from .statistic import Statistic, StatKey, evaluator, stat

LARGEST_GRID = 1000


def stat_grid(key: StatKey, /, **keywords: Any) -> list[Statistic]:
    """A statistic at each combination of the listed values of its parameters.

    Parameters
    ----------
    key : statistic
        The statistic, as in `stat`.
    **keywords
        A list, a range or an array for each parameter that varies, with 1,000 combinations at most. The others are
        passed to `stat` as they are.

    Returns
    -------
    list of Statistic
        The last parameter varies fastest. Each is labelled with its values, and in tables they share a heading.

    See Also
    --------
    stat : One setting.

    Examples
    --------
    >>> import gofpower as gp
    >>> gp.stat_grid("epps_pulley", alpha=[0.7, 1])
    [stat('epps_pulley(alpha=0.7)'), stat('epps_pulley(alpha=1)')]
    """
    options = inspect.signature(stat).parameters
    varied = {
        name: as_list(name, values)
        for name, values in keywords.items()
        if name not in options and isinstance(values, Iterable) and not isinstance(values, str | Mapping)
    }
    if not varied:
        raise ValueError("stat_grid needs a list of values for a parameter, as in a=[1, 2, 5]")
    if (count := math.prod(map(len, varied.values()))) > LARGEST_GRID:
        raise ValueError(f"the grid has {count:,} combinations, and the limit is {LARGEST_GRID:,}")
    settings = (dict(zip(varied, values, strict=True)) for values in itertools.product(*varied.values()))
    tests = (evaluator(stat(key, **keywords | setting)) for setting in settings)
    return [Statistic(dataclasses.replace(test, varied=tuple(varied))) for test in tests]
