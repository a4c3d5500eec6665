"""Say, once, that this version of numba lacks something that the package hooks into."""

import threading

import numba

from ...common.errors import warn

_unsaid = threading.Lock()


def report_missing_hook(cause: BaseException) -> None:
    """Warn the first time only."""
    if _unsaid.acquire(blocking=False):
        warn(
            f"numba {numba.__version__} lacks something that gofpower uses for speed ({type(cause).__name__}: "
            f"{str(cause).strip().partition(chr(10))[0]}). The numbers are the same, but runs may be slower and "
            "may compile each time. Upgrade gofpower, or install an older numba"
        )
