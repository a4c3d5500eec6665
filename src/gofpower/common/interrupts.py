"""Make Ctrl-C arrive as itself.

Python raises `KeyboardInterrupt` wherever it happens to be. In a finaliser or a callback from C the exception is
dropped, in numba's wrappers it turns into a `SystemError`, and in the compiler it can leave tables half filled.
"""

import functools
import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_COMPILER = ("numba", "dispatcher")  # the first and last part of the module's name


def _must_finish(frame: FrameType | None) -> bool:
    if frame is not None and frame.f_globals is globals():
        return True
    while frame is not None:
        parts = str(frame.f_globals.get("__name__")).split(".")
        if (parts[0], parts[-1]) == _COMPILER:
            return True
        frame = frame.f_back
    return False


class _Watch:
    """Stands before the program's own handler, and remembers what that raised. A second Ctrl-C never waits."""

    def __init__(self, handler: Callable[[int, FrameType | None], object]) -> None:
        self.handler, self.waiting = handler, False
        self.raised: BaseException | None = None

    def __call__(self, number: int, frame: FrameType | None) -> None:
        if not self.waiting and _must_finish(frame):
            self.waiting = True
        else:
            self._deliver(frame)

    def _deliver(self, frame: FrameType | None) -> None:
        self.waiting = False
        try:
            self.handler(signal.SIGINT, frame)
        except BaseException as error:
            self.raised = error
            raise

    def check(self) -> None:
        if self.waiting:
            self._deliver(None)
        if self.raised is not None:
            raise self.raised from None


def _handler() -> object:
    return signal.getsignal(signal.SIGINT) if threading.current_thread() is threading.main_thread() else None


def check_interrupt() -> None:
    """Within an `interruptible` call, raise a Ctrl-C that has been waiting, or that something swallowed."""
    if isinstance(watch := _handler(), _Watch):
        watch.check()


def interruptible(function: Callable[P, R]) -> Callable[P, R]:
    """After Ctrl-C the call ends in `KeyboardInterrupt`, once the function that is being compiled is done."""

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        handler = _handler()
        if not callable(handler):
            return function(*args, **kwargs)
        watch = handler if isinstance(handler, _Watch) else _Watch(handler)
        try:
            signal.signal(signal.SIGINT, watch)
        except ValueError:  # an embedded interpreter, which gets no signals
            return function(*args, **kwargs)
        try:
            return function(*args, **kwargs)
        finally:
            replacement = signal.signal(signal.SIGINT, handler)
            if replacement is not watch:  # the function set a handler of its own
                signal.signal(signal.SIGINT, replacement)
            watch.check()

    return call
