"""Keys that stand for several statistics: a family of tests, or the text of a wrapper or a `stat_grid`."""

import re
from typing import Any

from .definition import STATS, is_family
from .stat_families import family
from .stat_grid import stat_grid
from .statistic import Statistic, stat, wrapped, wrapper_arguments


def expanded(key: Any) -> list[tuple[Statistic, bool]]:
    """The statistics that a key stands for, each with whether it came from a family and so may leave cells empty."""
    if is_family(key):
        return [(member, True) for member in family(key)]
    if (
        isinstance(key, str)
        and (found := re.match(r"(?i)\s*(pit|reduced|stat_grid)\s*\(", key))
        and not STATS.is_users(found[1])
    ):
        call = STATS.read(key)
        if found[1].lower() == "stat_grid":
            if len(call.args) != 1:
                raise ValueError("stat_grid takes one statistic, as in 'stat_grid(epps_pulley, alpha=[0.7, 1])'")
            return [(each, False) for each in stat_grid(call.args[0], **call.keywords)]
        tests, reference = wrapper_arguments(call)
        listed = [pair for test in (tests if isinstance(tests, list) else [tests]) for pair in expanded(test)]
        return [(wrapped(found[1].lower(), test, reference), optional) for test, optional in listed]
    return [(stat(key), False)]
