"""Ctrl-C always arrives, and arrives as KeyboardInterrupt."""

import contextlib
import signal
import sys
import threading

import numba
import numpy as np
import pytest

import gofpower as gp
from gofpower.common.interrupts import interruptible
from gofpower.numerics.generator import seed_states
from gofpower.numerics.jit import kernel


def press():
    signal.raise_signal(signal.SIGINT)


@pytest.fixture(autouse=True)
def usual_handler():
    """A test run in the background starts with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def test_a_kernel_returns_arrays_without_running_python():
    """Python raises KeyboardInterrupt in the first code that it runs, and numba's wrapper made that a SystemError."""
    key, called = np.arange(4), []
    seed_states(key, 0, 8)
    sys.setprofile(lambda frame, event, _: called.append(frame.f_code.co_name) if event == "call" else None)
    try:
        state = seed_states(key, 0, 8)
    finally:
        sys.setprofile(None)
    assert (type(state), set(called) - {"seed_states"}) == (np.ndarray, set())


def test_sixty_interruptions_of_a_study():
    def study(size):
        gp.powcomp_fast([2, 4], [21, 7], n=20, critval=critical, M=size, seed=1, n_jobs=1)

    critical = gp.many_crit(2, [21, 7], n=20, M=1000, seed=1, n_jobs=1)
    study(1000)
    for delay in np.linspace(0.001, 0.03, 60):
        timer = threading.Timer(delay, press)
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            study(10**8)
        timer.join()


@pytest.mark.parametrize("fate", ["swallowed", "disguised"])
def test_a_users_code_cannot_lose_it(fate):
    calls = []

    def statistic(x):
        if running and len(calls) == 5:
            try:
                press()
            except KeyboardInterrupt:
                if fate == "disguised":
                    raise SystemError("returned a result with an exception set") from None
        calls.extend(running[:1])
        return sum(sorted(x.tolist())[:2])

    running = []
    with pytest.raises(KeyboardInterrupt):
        gp.many_crit(2, gp.stat(statistic, alter="greater"), n=10, M=10**5, seed=1, n_jobs=1, progress=running.append)
    assert len(calls) < 10**4


def test_during_compilation_it_waits_and_the_kernel_is_sound():
    def double_plus(x):
        return 2 * x + helper(x)

    def helper(x):
        pass

    @numba.extending.overload(helper)
    def typed(x):
        with contextlib.suppress(KeyboardInterrupt):  # as a finaliser or a callback from LLVM would
            pressed or press()
        pressed.append(True)
        return lambda x: 1.0

    double_plus.__code__ = double_plus.__code__.replace(co_filename="<not cached>")
    compiled, pressed = kernel(double_plus), []
    with pytest.raises(KeyboardInterrupt):
        compiled(1.0)
    assert compiled(2.0) == 5.0


def test_a_programs_own_handler_is_respected():
    seen = []
    signal.signal(signal.SIGINT, own := lambda *_: seen.append("own"))
    assert interruptible(lambda: press() or "finished")() == "finished"
    assert (seen, signal.signal(signal.SIGINT, signal.default_int_handler)) == (["own"], own)
