"""Refuse at once what cannot fit in memory."""

import sys

from ..common.errors import ArgumentError
from .control_groups import memory_limits

LARGEST_M = 10**12
LARGEST_N = 10**9
BLOCK_COPIES = 12
"""How many matrices the size of a block a study is taken to hold at a time."""

_ALWAYS_FITS = 2**28


def _size(count: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB", "TB"):
        if count < 1000:
            return f"{count:.3g} {unit}"
        count /= 1000
    return f"{count:,.0f} PB"


def _address_space() -> list[int]:
    """The limit of `ulimit -v`, which some batch systems set."""
    if sys.platform == "win32":
        return []
    import resource

    return [resource.getrlimit(resource.RLIMIT_AS)[0]]


def memory_share() -> tuple[int, str]:
    """The machine's memory, or the share of it that a job or a container has, and words for which it is."""
    import psutil

    total = int(psutil.virtual_memory().total)
    share = min((limit for limit in (*memory_limits(), *_address_space()) if limit > 0), default=total)
    return (share, "this job is limited to") if share < total else (total, "this machine has")


def require_memory(doubles: int, what: str, argument: str | None = None) -> None:
    """Raise ValueError if this many doubles would take more than 80% of the memory."""
    needed = 8 * doubles
    if needed > _ALWAYS_FITS:
        memory, whose = memory_share()
        if needed > 0.8 * memory:
            raise ArgumentError(f"{what} would need {_size(needed)} of memory, and {whose} {_size(memory)}", argument)
