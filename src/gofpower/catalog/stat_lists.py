"""Keys that stand for several statistics: a family of tests, or the text of a `pit` or a `stat_grid`."""

import re
from typing import Any

from .definition import STATS, is_family
from .pit import pit
from .stat_families import family
from .stat_grid import stat_grid
from .statistic import Statistic, pit_arguments, stat


def expanded(key: Any) -> list[tuple[Statistic, bool]]:
    """The statistics that a key stands for, each with whether it came from a family and so may leave cells empty."""
    if is_family(key):
        return [(member, True) for member in family(key)]
    if (
        isinstance(key, str)
        and (found := re.match(r"(?i)\s*(pit|stat_grid)\s*\(", key))
        and not STATS.is_users(found[1])
    ):
        call = STATS.read(key)
        if found[1].lower() == "stat_grid":
            if len(call.args) != 1:
                raise ValueError("stat_grid takes one statistic, as in 'stat_grid(epps_pulley, alpha=[0.7, 1])'")
            return [(each, False) for each in stat_grid(call.args[0], **call.keywords)]
        tests, null = pit_arguments(call)
        listed = [pair for test in (tests if isinstance(tests, list) else [tests]) for pair in expanded(test)]
        return list(zip(pit([test for test, _ in listed], null), (optional for _, optional in listed), strict=True))
    return [(stat(key), False)]
