"""Errors, plug-ins, output folders, checkpoints and clusters."""

import errno
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import gofpower as gp
from gofpower.cli import cluster
from support.command import command_fixture  # noqa: F401

POWER = "power --laws cauchy --stats 21 --n 20 --M 500"
FILES = {
    "misspelt.toml": 'format = 1\nkind = "power"\nlaws = 3\nstats = 21\nn = 20\nlevles = 0.1',
    "newer.toml": 'format = 2\nkind = "power"',
    "typed.toml": 'format = 1\nkind = "power"\nlaws = 3\nstats = 21\nn = "20"',
    "broken.py": "x = 1\nundefined_name\n",
    "syntax.py": "def (",
    "raises.py": "import gofpower as gp\n@gp.register_stat(null=2, alter=3)\ndef bad(x):\n    raise KeyError('oh')",
    "words.csv": "a,b\nc,d",
    "empty.csv": "",
    "other.json": "[1]",
}
PLUGIN = """
import os
import gofpower as gp

print("loading")

@gp.register_law
def shifted(rng, size, by: float = 1):
    return rng.exponential(size=size) + by

@gp.register_stat(null="normal", alter="greater")
def reach(x):
    "How far the largest value lies."
    if not os.path.exists(mark := os.path.join(os.path.dirname(__file__), f"called-{os.getpid()}")):
        print("first call")
        open(mark, "w").close()
    return (x.max() - x.mean()) / x.std()
"""
WITH_PLUGIN = "power --plugin mine.py --laws 'shifted(2)' --stats reach 21 --n 10 --M 300 --seed 1 --format csv"


def callers():
    """The processes that have called the plug-in's test since the last look."""
    marks = list(Path().glob("called-*"))
    for mark in marks:
        mark.unlink()
    return {int(mark.name.removeprefix("called-")) for mark in marks}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("powr", "power"),
        ("crit --stats 21 --n 20", "--null"),
        (f"{POWER} --sed 1", "--seed"),
        (f"{POWER} --format pdf", "markdown"),
        (f"{POWER} --digits -1", "--digits"),
        (f"{POWER} --levels", "--levels needs at least one value"),
        (f"{POWER} --levels 5", "0.05"),
        (f"{POWER} --levels 0.001", "1000"),
        (f"{POWER} --seed x", "--seed must be a number"),
        (f"{POWER} --seed -1", "seed"),
        (f"{POWER} --jobs 0", "n_jobs"),
        (f"{POWER} --method exact", "direct"),
        (f"{POWER} --precision 0.01", "cannot be used together"),
        (f"{POWER} --laws normol", "Did you mean 'normal'"),
        (f"{POWER} --laws 'gamma(-1)'", "shape must be"),
        (f"{POWER} --n 2", "n >= 3"),
        (f"{POWER} --n 1e12", "TB of memory"),
        ("crit --null 2 --stats 21 --n 20 --M 1e11", "TB of memory"),
        ("sample --law 2 --n 1e13", "memory"),
        ("curve --law 8 --over 2 4 --stats 21 --n 20", "df=2,4,8"),
        ("curve --law 8 --over dof=2 --stats 21 --n 20", "no parameter 'dof'"),
        ("stats 999", "1 to 112"),
        ("laws 2 --format csv", "text or markdown"),
        ("run absent.toml", "absent.toml"),
        ("run misspelt.toml", "misspelt.toml: unknown key 'levles' in a study of kind 'power'. Did you mean 'levels'"),
        ("run newer.toml", "newer.toml: format = 2 needs a newer"),
        ("run typed.toml", "typed.toml: the key 'n' must be a whole number"),
        ("reproduce", "--list"),
        ("reproduce gel2008_tabel1", "gel2008_table1"),
        (f"{POWER} --plugin absent.py", "absent.py"),
        (f"{POWER} --plugin broken.py", "broken.py, line 2 failed: NameError"),
        (f"{POWER} --plugin syntax.py", "SyntaxError"),
        (f"{POWER} --plugin raises.py --stats bad", "bad"),
        (f"{POWER} --model words.csv", "words.csv: row 2, column 'a' has text"),
        (f"{POWER} --model empty.csv", "empty.csv: the file is empty"),
        (f"{POWER} --critval words.csv", "stat"),
        (f"{POWER} --critval other.json", "other.json"),
        (f"{POWER} --out words.csv", "--out cannot use words.csv"),
        (f"{POWER} --checkpoint words.csv", "words.csv"),
        (f"{POWER} --scheduler ' '", "--scheduler needs the address"),
    ],
)
def test_a_mistake_is_one_message_and_status_2(command, line, words):
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")
    done = command(line, status=2)
    assert done.out == "" and done.err.startswith("Error: ") and done.err.count("\n") == 1
    assert words in done.err


def test_the_status_reaches_the_shell():
    done = subprocess.run([sys.executable, "-m", "gofpower", "powr"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "") and "Traceback" not in done.stderr


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe otherwise")
def test_a_reader_that_has_gone_gets_no_traceback():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "gofpower", "--version"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_is_quiet(command):
    Path("stop.py").write_text(FILES["raises.py"].replace("KeyError('oh')", "KeyboardInterrupt"), encoding="utf-8")
    assert command(f"{POWER} --plugin stop.py --stats bad --jobs 1", status=130).err.strip() == ""


def test_a_plugin_adds_entries_and_what_it_prints_is_kept_out_of_the_results(command):
    Path("mine.py").write_text(PLUGIN, encoding="utf-8")
    done = command(WITH_PLUGIN + " --jobs 1")
    assert done.out == gp.powcomp_fast("shifted(2)", ["reach", 21], n=10, M=300, seed=1, n_jobs=1).to_csv()
    assert done.err.split("\n")[:2] == ["loading", "first call"]
    assert "How far the largest value lies." in command("stats reach --plugin mine.py").out


def test_a_study_file_needs_the_plugin_named_on_the_command_line(command):
    Path("mine.py").write_text(PLUGIN, encoding="utf-8")
    Path("study.toml").write_text(
        'format = 1\nkind = "power"\nlaws = "shifted"\nstats = "reach"\nn = 9\nM = 100', encoding="utf-8"
    )
    assert "unknown law 'shifted'" in command("run study.toml", status=2).err
    assert command("run study.toml --plugin mine.py --format csv").frame.stat.tolist() == ["reach"]


def test_a_plugin_runs_in_workers(command):
    Path("mine.py").write_text(PLUGIN, encoding="utf-8")
    in_workers = subprocess.run(
        [sys.executable, "-m", "gofpower", *WITH_PLUGIN.replace("'", "").split(), "--jobs", "2"],
        capture_output=True,
        text=True,
    )
    assert len(callers()) > 1
    assert in_workers.stdout == command(WITH_PLUGIN + " --jobs 1").out


def test_out_holds_the_result_in_each_form(command):
    command(f"{POWER} --seed 1 --digits 2 --out new/folder")
    expected, folder = gp.powcomp_fast(3, 21, n=20, M=500, seed=1), Path("new/folder")
    assert gp.load(folder / "result.json") == expected
    assert (folder / "table.csv").read_text() == expected.to_csv()
    assert (folder / "table.tex").read_text() == expected.to_latex(digits=2)


@pytest.mark.parametrize("failing", range(3))
def test_a_full_disk_leaves_each_file_old_or_new_and_still_prints(command, monkeypatch, failing):
    def contents(folder):
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}

    command(f"{POWER} --seed 1 --out out")
    printed = command(f"{POWER} --seed 2 --out new").out
    old, new, writes = contents("out"), contents("new"), iter(range(100))

    def fsync(descriptor):
        if next(writes) == failing:
            os.ftruncate(descriptor, 10)
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", fsync)
    done = command(f"{POWER} --seed 2 --out out", status=2)
    found = contents("out")
    assert done.out == printed and os.strerror(errno.ENOSPC) in done.err
    assert found.keys() == old.keys() and all(found[name] in (old[name], new[name]) for name in found)
    assert sum(found[name] != old[name] for name in found) == failing


def test_a_checkpoint_keeps_the_seed_and_the_work(command):
    Path("mine.py").write_text(
        "import gofpower as gp\n"
        "@gp.register_stat(null='normal', alter='greater')\n"
        "def reach(x):\n"
        "    print('call')\n"
        "    return x.max()\n",
        encoding="utf-8",
    )
    line = "power --plugin mine.py --stats reach --n 10 --M 2000 --jobs 1 --checkpoint work --format csv --laws 3"
    first, again, wider = command(line), command(line), command(line + " 7")
    assert first.out == again.out and wider.out.startswith(first.out)
    assert [done.err.count("call") // 2000 for done in (first, again, wider)] == [2, 0, 1]


def test_even_a_cluster_of_one_thread_does_the_work_and_gives_the_same_result(command):
    distributed = pytest.importorskip("distributed")
    Path("mine.py").write_text(PLUGIN, encoding="utf-8")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options, silence_logs=50) as local:
        command(f"{WITH_PLUGIN} --scheduler {local.scheduler_address} --out out")
        assert callers() - {os.getpid()} == {worker.pid for worker in local.workers.values()}
    assert Path("out/table.csv").read_text(encoding="utf-8") == command(WITH_PLUGIN + " --jobs 1").out


def test_a_scheduler_that_does_not_answer(command, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:  # bound, so that the port is ours, but not listening
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        assert f"cannot reach a Dask scheduler at {address}" in command(f"{POWER} --scheduler {address}", status=2).err


def test_without_dask_the_message_says_how_to_get_it(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "[dask]" in command(f"{POWER} --scheduler unused", status=2).err
