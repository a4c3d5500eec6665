import multiprocessing
import os
import signal
import subprocess
import sys
import time

import joblib
import numpy as np
import psutil
import pytest

import gofpower as gp
from support import UNLIKE_TESTS

pytestmark = UNLIKE_TESTS


def study(stats=(43, 21, 17), **options):
    return gp.powcomp_fast([2, "gamma(2.5)"], stats, n=[10, 333], M=15_000, seed=1, **options)


@pytest.mark.parametrize("backend", [None, "threading", "loky", "sequential"])
def test_the_pool_changes_nothing(backend):
    expected = study(n_jobs=1)
    with joblib.parallel_config(**({"backend": backend} if backend else {})):
        assert study(n_jobs=2) == expected and study() == expected


def test_lambdas_run_in_other_processes_with_the_same_result(tmp_path):
    def spy(x):
        (tmp_path / str(os.getpid())).touch()
        return x[0]

    def run(n_jobs):
        law = gp.law(lambda rng, size: rng.exponential(size=size))
        return gp.powcomp_fast(law, [gp.stat(spy, alter=2, null=2), 21], n=10, M=5000, seed=1, n_jobs=n_jobs)

    assert run(2) == run(1) and len(list(tmp_path.iterdir())) > 1


def test_what_cannot_be_pickled_runs_in_the_caller():
    lock = multiprocessing.Lock()
    stat = gp.stat(lambda x: x[0] * (lock is not None), alter=2)
    with pytest.warns(gp.GofpowerWarning, match="one core"):
        assert gp.many_crit(2, stat, n=10, M=9000, seed=1, n_jobs=2) == gp.many_crit(
            2, stat, n=10, M=9000, seed=1, n_jobs=1
        )


def test_adding_a_law_a_size_a_level_or_a_statistic_changes_no_other_cell():
    extra = gp.stat(lambda x: x[0], alter=2, null=2)
    larger = gp.powcomp_fast(
        [7, "gamma(2.5)", 2], [extra, 17, 2, 21, 43], n=[333, 20, 10], levels=[0.1, 0.05], M=15_000, seed=1
    )
    assert set(study()._rows) < set(larger._rows)


@pytest.mark.parametrize("law", ["normal", "laplace", "gumbel", "beta(2, 2)", "cauchy"])
@pytest.mark.parametrize("n", [33, 300])
def test_a_replicate_does_not_depend_on_its_neighbours_in_the_block(law, n):
    """Some kernels take a short cut when a whole row allows it."""
    for stat in (2, 42):
        few, many = (gp.compquant(law, stat, n=n, probs=0.5, M=M, seed=1).values for M in (9, 500))
        assert set(few) < set(many)


def test_critical_values_passed_in_equal_those_made_on_the_way():
    critical = gp.many_crit(2, [21, 17], n=[10, 333], M=15_000, seed=1)
    assert study(None, critval=critical)._rows == study([21, 17])._rows


def test_progress(capsys):
    shares = []
    study(progress=shares.append)
    assert shares == sorted(shares) and 0 < shares[0] < 0.1 and shares[-1] == 1 and capsys.readouterr().err == ""
    study(progress=True)
    assert "100%" in capsys.readouterr().err


def test_a_killed_worker_is_replaced(tmp_path):
    caller = os.getpid()

    def dies_once(x):
        if os.getpid() != caller and x[0] > 3.3 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return x[0]

    results = [gp.many_crit(2, gp.stat(dies_once, alter=2), n=10, M=30_000, seed=1, n_jobs=jobs) for jobs in (2, 1)]
    assert results[0] == results[1] and (tmp_path / "died").exists()


def test_workers_that_always_die_give_a_clear_error(monkeypatch):
    monkeypatch.setattr("gofpower.engine.pool._WORKER_DEATHS", 0)
    caller = os.getpid()
    stat = gp.stat(lambda x: x[0] if os.getpid() == caller else os._exit(1), alter=2)
    with pytest.raises(RuntimeError, match="worker processes died"):
        gp.many_crit(2, stat, n=10, M=5000, n_jobs=2)


ENDLESS = """
import sys, gofpower as gp
typed = [{{"stat": "f", "n": 50, "level": 0.05, "crit_left": 0.9}}]
stat = gp.stat({stat}, name="f", alter=4)
try:
    gp.powcomp_fast(2, stat, critval=typed, M={M}, n_jobs=2, progress=lambda _: print(flush=True))
except KeyboardInterrupt:
    print("stopped", flush=True)
    sys.stdin.read()
"""


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
@pytest.mark.parametrize(
    ("stat", "M"), [("21", 10**8), ("21", 10**11), ("lambda x: x[0]", 10**10)], ids=["threads", "processes", "python"]
)
def test_ctrl_c_stops_the_run_and_its_workers(stat, M):
    code = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + ENDLESS.format(stat=stat, M=M)
    with subprocess.Popen(
        [sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as run:
        run.stdout.readline()
        run.send_signal(signal.SIGINT)
        assert any(line == "stopped\n" for line in run.stdout)
        process = psutil.Process(run.pid)
        assert not [child for child in process.children() if "popen_loky" in " ".join(child.cmdline())]
        before = sum(process.cpu_times()[:2])
        time.sleep(0.3)
        assert sum(process.cpu_times()[:2]) - before < 0.1


SCRIPT = """
import multiprocessing, gofpower as gp
multiprocessing.set_start_method("spawn")
print(gp.many_crit(2, gp.stat(lambda x: x[0], alter=2), n=10, M=5000, seed=1, n_jobs=2)._rows[0].crit_right)
"""


def test_from_an_unguarded_script_and_from_standard_input(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    expected = gp.many_crit(2, gp.stat(lambda x: x[0], alter=2), n=10, M=5000, seed=1)._rows[0].crit_right
    for source in ("script.py", "-"):
        done = subprocess.run(
            [sys.executable, source], input=SCRIPT, cwd=tmp_path, capture_output=True, text=True, check=True
        )
        assert (float(done.stdout), done.stderr) == (expected, "")


def test_dask_gives_the_same_result_even_if_it_loses_a_worker():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options, silence_logs=50) as cluster, distributed.Client(cluster) as client:
        victims = list(client.run(os.getpid).values())[:1]

        def kill_midway(share):
            if share > 0.1 and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        with joblib.parallel_config(backend="dask"):
            on_cluster = study(progress=kill_midway)
        assert not victims and any(client.run(lambda: "gofpower" in sys.modules).values())
    assert on_cluster == study(n_jobs=1) and np.isfinite(on_cluster.to_frame().power).all()
