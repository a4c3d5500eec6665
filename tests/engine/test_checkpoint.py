import os
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import gofpower as gp
from gofpower.engine import checkpoint, pool


def study(folder, laws=(1, "gamma"), stats=(21, 17), **options):
    return gp.powcomp_fast(
        laws, stats, **{"n": [10, 200], "M": 25_000, "seed": 1, "n_jobs": 1} | options, checkpoint=folder
    )


@pytest.fixture
def computed(monkeypatch):
    """The tasks that really ran."""
    tasks, run_task = [], pool.run_task
    monkeypatch.setattr(pool, "run_task", lambda task: tasks.append(task) or run_task(task))
    return tasks


def sources(tasks):
    found = {(task.job.source.law.name, task.job.source.n) for task in tasks}
    tasks.clear()
    return found


def test_a_rerun_does_only_what_is_missing(tmp_path, computed):
    first = study(tmp_path)
    assert len(sources(computed)) == 6
    assert study(tmp_path) == first and not computed
    larger = study(tmp_path, laws=[1, "gamma", 3], n=[10, 200, 30])
    assert sources(computed) == {
        ("cauchy", 10),
        ("cauchy", 200),
        *((law, 30) for law in ("normal", "laplace", "gamma", "cauchy")),
    }
    assert larger == study(None, laws=[1, "gamma", 3], n=[10, 200, 30])


def test_an_interrupted_job_resumes_from_its_tasks(tmp_path, computed):
    def stop_early(share):
        if share > 0.2:
            raise KeyboardInterrupt

    options = {"laws": 1, "stats": gp.stat(lambda x: np.median(x), alter=2, null=2), "n": 20, "M": 12_000}
    with pytest.raises(KeyboardInterrupt):
        study(tmp_path, progress=stop_early, **options)
    resumed, count = study(tmp_path, **options), len(computed)
    assert resumed == study(None, **options) and len(computed) == 2 * count


def test_without_a_seed_the_stored_one_is_taken(tmp_path):
    assert study(tmp_path, seed=None) == study(tmp_path, seed=None)
    assert study(tmp_path, seed=7) == study(tmp_path, seed=None) == study(None, seed=7)


@pytest.mark.parametrize(
    "change",
    [
        *({"seed": 2}, {"laws": [1, "gamma(3)"]}, {"stats": [21, gp.stat(17, alter=1)]}, {"stats": [17, 21]}),
        *({"levels": 0.1}, {"M": 30_000}, {"M_null": 999}, {"null": 4}, {"lower_share": 0.1}, {"method": "direct"}),
        *({"paired": True}, {"randomize": True}, {"n": 10, "model": gp.regression(np.arange(10))}),
    ],
)
def test_other_work_is_never_mistaken_for_this(tmp_path, change):
    study(tmp_path)
    assert study(tmp_path, **change) == study(None, **change)


def test_another_stream_algorithm_is_not_reused(tmp_path, computed, monkeypatch):
    study(tmp_path)
    before = sources(computed)
    monkeypatch.setattr(checkpoint, "STREAM_VERSION", 2)
    study(tmp_path)
    assert sources(computed) == before


KILLED = """
import os, signal, sys, gofpower as gp
from gofpower.engine import checkpoint
checkpoint._COMMIT_SECONDS = 0
def die(share):
    if share > float(sys.argv[2]):
        os.kill(os.getpid(), signal.SIGKILL)
gp.powcomp_fast([1, "gamma"], [21, 17], n=[10, 200], M=25_000, seed=1, checkpoint=sys.argv[1], progress=die)
"""


@pytest.mark.skipif(os.name != "posix", reason="sends SIGKILL")
def test_a_killed_run_resumes_bit_for_bit(tmp_path, computed):
    expected, whole = study(None), len(computed)
    for share in (0.1, 0.5, 0.8):
        assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(share)]).returncode == -signal.SIGKILL
    computed.clear()
    assert study(tmp_path, seed=None) == expected and 0 < len(computed) < whole / 3


def test_two_runs_share_a_folder(tmp_path):
    with ThreadPoolExecutor(2) as threads:
        first, second = threads.map(lambda _: study(tmp_path, seed=None), "ab")
    assert first == second == study(None, seed=first.seed)


def test_damage_gives_the_right_result_or_a_clear_error(tmp_path):
    options = {"n": 10, "M": 500}
    expected, path = study(tmp_path, **options), tmp_path / checkpoint.FILE_NAME
    intact, rng, outcomes = path.read_bytes(), np.random.default_rng(1), set()
    used = np.flatnonzero(np.frombuffer(intact, np.uint8))
    for trial in range(150):
        damaged = np.frombuffer(intact, np.uint8).copy()
        damaged[rng.choice(used, 3)] = rng.integers(256, size=3)
        path.write_bytes(damaged[: None if trial % 10 else rng.integers(1, len(intact))])
        try:
            outcomes.add(study(tmp_path, seed=None if trial % 10 else 1, **options) == expected)
        except ValueError as error:
            outcomes.add("checkpoint.sqlite" in str(error) and "error")
    assert outcomes == {True, "error"}


def test_a_newer_format_is_refused(tmp_path):
    study(tmp_path, n=10)
    with sqlite3.connect(tmp_path / checkpoint.FILE_NAME) as database:
        database.execute("UPDATE settings SET value = 2 WHERE name = 'format'")
    with pytest.raises(ValueError, match="newer gofpower"):
        study(tmp_path)


def test_a_full_disk_does_not_lose_the_run(tmp_path, monkeypatch):
    settle = checkpoint.Checkpoint.settle_seed

    def settle_then_fill(self, *args):
        seed = settle(self, *args)
        self._database.execute("PRAGMA max_page_count = 1")
        return seed

    monkeypatch.setattr(checkpoint.Checkpoint, "settle_seed", settle_then_fill)
    with pytest.warns(gp.GofpowerWarning, match="disk is full"):
        assert study(tmp_path) == study(None)


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ValueError, match="cannot be used"):
        study(tmp_path / "file")
