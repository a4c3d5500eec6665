"""Refuse at once what cannot fit in memory."""

from ..common.errors import ArgumentError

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


def _memory() -> int:
    """The machine's memory, or the container's share of it."""
    import psutil

    total = int(psutil.virtual_memory().total)
    try:
        with open("/sys/fs/cgroup/memory.max") as limit:
            return min(total, int(limit.read()))
    except (OSError, ValueError):
        return total


def require_memory(doubles: int, what: str, argument: str | None = None) -> None:
    """Raise ValueError if this many doubles would take more than 80% of the memory."""
    needed = 8 * doubles
    if needed > _ALWAYS_FITS and needed > 0.8 * (memory := _memory()):
        raise ArgumentError(
            f"{what} would need {_size(needed)} of memory, and this machine has {_size(memory)}", argument
        )
