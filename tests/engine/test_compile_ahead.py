"""A first run: other processes compile for it, it says so once, and nothing is left behind."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import joblib
import psutil
import pytest

import gofpower as gp
from gofpower.catalog.stat_families import family
from gofpower.engine import compile_ahead
from gofpower.engine.compile_helpers import Helpers
from gofpower.engine.compile_steps import steps_for
from gofpower.numerics.compiler.claims import Claims
from gofpower.numerics.compiler.first_run import turn_to_compile

# No `if __name__ == "__main__"`, as in a notebook. It waits for its helper, so that the test needs no idle core.
FIRST_RUN = """
import sys, warnings, psutil, gofpower as gp
from gofpower.engine import compile_helpers, tally
warnings.simplefilter("error")
start = compile_helpers.Helpers.start
def start_and_wait(self, steps, count):
    start(self, steps[-1:], count)
    assert [process.wait() for process in self._processes] == [0]
compile_helpers.Helpers.start = start_and_wait
print(gp.powcomp_fast(7, "greenwood", n=10, M=500, seed=1, n_jobs=2)._rows)
print(len(tally._count.stats.cache_hits), len(tally._count.stats.cache_misses), psutil.Process().children())
assert not {"scipy.special", "scipy.linalg", "pandas", "matplotlib"} & set(sys.modules), "these are slow to import"
"""


def test_a_first_run_is_helped_says_so_once_and_gives_the_same_numbers(tmp_path):
    (script := tmp_path / "study.py").write_text(FIRST_RUN)
    (scratch := tmp_path / "scratch").mkdir()
    variables = {"NUMBA_CACHE_DIR": str(tmp_path), "GOFPOWER_QUIET": "", "TMPDIR": str(scratch)}
    first, second = (
        subprocess.run([sys.executable, script], env=os.environ | variables, capture_output=True, text=True)
        for _ in range(2)
    )
    assert first.stderr.startswith("gofpower: compiling")
    assert (first.stderr.count("\n"), second.stderr) == (1, "")
    expected = f"{gp.powcomp_fast(7, 'greenwood', n=10, M=500, seed=1, n_jobs=1)._rows}\n1 0 []\n"
    assert first.stdout == second.stdout == expected
    assert not list(scratch.iterdir())


@pytest.fixture
def started(monkeypatch):
    """How many helpers a call asks for, when it misses two kernels."""
    counts = []
    monkeypatch.setattr(compile_ahead, "_MOST_HELPERS", 15)
    monkeypatch.setattr(Helpers, "start", lambda self, steps, count: counts.append(count))

    def call(n_jobs, steps=20, memory=10**11, path=Path("kernel.nbc"), misses=2):
        monkeypatch.setattr(compile_ahead, "memory_share", lambda: (memory, ""))
        counts.clear()
        with compile_ahead.compiling_ahead(lambda: [print] * steps, n_jobs):
            for _ in range(misses):
                turn_to_compile(path)
        return sum(counts)

    return call


def test_helpers_start_only_where_they_are_wanted_and_of_use(started):
    assert (started(2), started(64), started(64, steps=2)) == (1, 3, 1)
    assert started(1) == started(2, misses=0) == started(2, path=None) == started(2, memory=6 * 10**8) == 0
    with joblib.parallel_config(backend="threading"):
        assert started(4) == 0
    with joblib.parallel_config(n_jobs=1):
        assert started(None) == 0


@pytest.mark.parametrize("program", ["/no/such/python", "/usr/bin/host-program", None])
def test_a_call_does_without_helpers_that_cannot_start(monkeypatch, tmp_path, program):
    monkeypatch.setattr(sys, "executable", program)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with Helpers() as helpers:
        helpers.start([print], 2)
        assert helpers.claims is None or not helpers.claims.others_alive()
    assert not list(tmp_path.iterdir())


def test_helpers_end_with_the_call():
    before = psutil.Process().children()
    with Helpers() as helpers:
        helpers.start([partial(time.sleep, 600)], 1)
        assert helpers.claims.others_alive()
    assert set(psutil.Process().children()) <= set(before)


def test_a_claim_is_waited_for_only_while_its_holder_may_be_alive(tmp_path):
    answers = [True, True, False]
    assert [Claims(tmp_path).take("kernel") for _ in range(2)] == [True, False]
    with Claims(tmp_path, lambda: answers.pop(0)).holding("kernel"):
        assert not answers
    assert Claims(tmp_path).take("kernel")


def test_steps_run_and_leave_out_the_code_of_users():
    own = gp.stat(lambda x: 1 / 0, alter="greater", null="normal")
    tests = [own, gp.stat(7), family("lognormal")[-1], family("poisson")[0], *family("gamma")[:1]]
    laws = [gp.law(lambda rng, n: 1 / 0), gp.law("normal"), gp.law("1 + gamma(2)")]
    steps = steps_for(tests, [2, 20]) + steps_for([own], [20], laws, counted=True)
    assert len(steps) == 6
    for step in steps:
        step()
