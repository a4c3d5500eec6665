"""Compiled code on disk: never stale, never trusted when damaged, and never required."""

import os
import subprocess
import sys

import pytest

INNER = "from gofpower.numerics.jit import inline\nSTEP = {step}\n@inline\ndef bump(x):\n    return x * {factor}\n"
OUTER = """
from gofpower.numerics.jit import kernel
from inner import STEP, bump
@kernel
def apply(x):
    return bump(x) + STEP
"""
MAIN = "from outer import apply; print(apply(1.0), apply(2), sum(apply.stats.cache_hits.values()))"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    (tmp_path / "inner.py").write_text(INNER.format(step=0, factor=2.0))
    (tmp_path / "outer.py").write_text(OUTER)
    return tmp_path


@pytest.mark.parametrize("call", ["bump(x)", "inner.bump(x)"])
def test_editing_an_inlined_function_recompiles_its_callers(project, run_python, call):
    (project / "outer.py").write_text("import inner" + OUTER.replace("bump(x)", call))
    assert run_python(MAIN).split() == ["2.0", "4.0", "0"]
    assert run_python(MAIN).split() == ["2.0", "4.0", "2"]
    (project / "inner.py").write_text(INNER.format(step=0, factor=3.0))
    assert run_python(MAIN).split() == ["3.0", "6.0", "0"]


def test_editing_a_constant_recompiles_its_readers(project, run_python):
    (project / "outer.py").write_text(OUTER.replace("bump(x)", "x"))
    assert run_python(MAIN).split() == ["1.0", "2", "0"]
    (project / "inner.py").write_text(INNER.format(step=1, factor=2.0))
    assert run_python(MAIN).split() == ["2.0", "3", "0"]


def test_damaged_files_are_compiled_again(project, run_python):
    run_python(MAIN)
    flipped, cut = project.glob("__pycache__/apply-*.nbc")
    content = bytearray(flipped.read_bytes())
    content[len(content) // 3] ^= 1
    flipped.write_bytes(content)
    cut.write_bytes(cut.read_bytes()[:100])
    assert run_python(MAIN).split() == ["2.0", "4.0", "0"]
    assert run_python(MAIN).split() == ["2.0", "4.0", "2"]


def test_nowhere_to_write(project, run_python):
    """A file in the place of each folder stands for a read-only one, which would not stop root."""
    (project / "__pycache__").touch()
    blocked = project / "__pycache__" / "folder"
    assert run_python(MAIN, HOME=blocked, XDG_CACHE_HOME=blocked).split() == ["2.0", "4.0", "0"]


def test_two_processes_compile_a_study_at_once(tmp_path, run_python):
    study = "import gofpower as gp; print(gp.many_crit(7, 7, n=10, M=500, seed=1)._rows)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    both = [
        subprocess.Popen([sys.executable, "-c", study], env=environment, stdout=subprocess.PIPE, text=True)
        for _ in "ab"
    ]
    outputs = {process.communicate()[0] for process in both}
    assert outputs == {run_python(study, NUMBA_CACHE_DIR=tmp_path)}
    # Only what this one test needs was compiled.
    kernels = {path.name.partition("-")[0] for path in tmp_path.rglob("*.nbc")}
    assert "_classical" in kernels
    assert len(kernels) <= 10, kernels


def test_a_cache_serves_after_both_it_and_the_installation_have_moved(project, run_python):
    (project / "old").mkdir()
    for name in ("inner.py", "outer.py"):
        (project / name).rename(project / "old" / name)
    main = "import sys; sys.path.append({!r}); " + MAIN
    assert run_python(main.format("old"), NUMBA_CACHE_DIR=project / "here").split() == ["2.0", "4.0", "0"]
    (project / "old").rename(project / "new")
    (project / "here").rename(project / "there")
    # An image is built by one user and run by another, who may only read it.
    read_only = (
        "from gofpower.numerics.compiler import cache_folders\n"
        "def refuse(folder): raise PermissionError\n"
        "cache_folders.check_writable = refuse\n"
    )
    moved = run_python(read_only + main.format("new"), NUMBA_CACHE_DIR=project / "there", XDG_CACHE_HOME=project)
    assert moved.split() == ["2.0", "4.0", "2"]
