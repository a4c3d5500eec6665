"""Work on a thread of its own, so that the page answers meanwhile."""

import logging
import threading
import warnings
from collections.abc import Callable
from typing import Any, Generic, TypeVar

import gofpower as gp

T = TypeVar("T")

_GRACE_SECONDS = 10


class _Cancelled(Exception):
    """Raised from the progress function, which is how a simulation is stopped."""


class Job(threading.Thread, Generic[T]):
    """Starts `work(progress)` at once. When it is no longer alive it has a `value` or an `error`, or was cancelled."""

    def __init__(self, work: Callable[[Callable[[float], None]], T]) -> None:
        super().__init__(daemon=True)
        self._work = work
        self.share = 0.0
        self.cancelled = False
        self.value: T | None = None
        self.error: Exception | None = None
        self.warnings: list[str] = []
        self.start()

    def cancel(self) -> None:
        self.cancelled = True

    def _progress(self, share: float) -> None:
        if self.cancelled:
            raise _Cancelled
        self.share = share

    def run(self) -> None:
        try:
            self.value = self._work(self._progress)
        except (_Cancelled, KeyboardInterrupt):  # Ctrl-C reaches worker processes too, and comes back from them
            self.cancelled = True
        except (ValueError, TypeError) as error:
            self.error = error
        except MemoryError:
            self.error = MemoryError("Out of memory: try fewer replicates or smaller samples")
        except Exception as error:
            logging.getLogger(__name__).exception("A run failed")
            self.error = RuntimeError(f"The run failed ({type(error).__name__}: {error}). The terminal has the details")


def stop_all() -> None:
    """Cancel every job, and give each a moment to put away its workers."""
    jobs = [thread for thread in threading.enumerate() if isinstance(thread, Job)]
    for job in jobs:
        job.cancel()
    for job in jobs:
        job.join(_GRACE_SECONDS)


def route_warnings() -> None:
    """Give each of the package's warnings to the job that caused it. `catch_warnings` cannot tell threads apart."""
    show_elsewhere = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        job = threading.current_thread()
        if not (isinstance(job, Job) and issubclass(category, gp.GofpowerWarning)):
            show_elsewhere(message, category, *place, **more)
        elif str(message) not in job.warnings:
            job.warnings.append(str(message))

    warnings.showwarning = show
    warnings.simplefilter("always", gp.GofpowerWarning)
