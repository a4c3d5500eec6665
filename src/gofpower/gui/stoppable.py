"""Work that reports no progress runs in a process of its own, so that cancelling can end it."""

import contextlib
import queue
from collections.abc import Callable
from concurrent.futures import wait
from typing import TypeVar

from joblib.externals.loky import ProcessPoolExecutor

T = TypeVar("T")

_POLL_SECONDS = 0.1
_IDLE_SECONDS = 600
_idle: queue.SimpleQueue[ProcessPoolExecutor] = queue.SimpleQueue()
"""Workers are kept, since starting one takes longer than most of this work."""


def in_own_process(work: Callable[[], T], progress: Callable[[float], object]) -> T:
    """The value of `work`, which must pickle. If `progress` raises, the process is ended."""
    try:
        worker = _idle.get_nowait()
    except queue.Empty:
        worker = ProcessPoolExecutor(1, timeout=_IDLE_SECONDS)
    with contextlib.ExitStack() as unless_finished:
        unless_finished.callback(worker.shutdown, kill_workers=True)
        future = worker.submit(work)
        while not wait([future], _POLL_SECONDS).done:
            progress(0.0)
        value: T = future.result()
        unless_finished.pop_all()
    _idle.put(worker)
    return value
