"""What happens when one of the package's kernels is not in the cache: the user is told, and help is called."""

import contextlib
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from .claims import Claims

_unsaid = threading.Lock()
_sources_of_help: list[Callable[[], Claims | None]] = []


def keep_quiet() -> bool:
    """Give up the notice. True if it was still to come."""
    return _unsaid.acquire(blocking=False)


def _tell(kept: bool) -> None:
    """Nothing is wrong, so it is no warning. Workers leave it to the process that started them."""
    if keep_quiet() and sys.stderr and not os.environ.get("GOFPOWER_QUIET") and not multiprocessing.parent_process():
        later = "Later runs reuse it." if kept else "To keep it, set NUMBA_CACHE_DIR to a folder that can be written."
        with contextlib.suppress(OSError, ValueError):
            print(f"gofpower: compiling code for this machine, which takes some seconds. {later}", file=sys.stderr)


@contextlib.contextmanager
def helped_by(source: Callable[[], Claims | None]) -> Iterator[None]:
    """Meanwhile, any thread that must compile calls `source`, for the claims that it shares with other processes.

    The oldest source is the one that is asked, since an outer call knows more of the work than those within it.
    """
    _sources_of_help.append(source)
    try:
        yield
    finally:
        _sources_of_help.remove(source)


def turn_to_compile(path: Path | None) -> contextlib.AbstractContextManager[None]:
    """For a kernel that is to be kept at `path`, if anywhere. Another process may have written it by then."""
    _tell(kept=path is not None)
    for source in _sources_of_help[:1]:
        if path is not None and (claims := source()):
            return claims.holding(path.name)
    return contextlib.nullcontext()
