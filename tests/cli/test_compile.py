"""`gofpower compile`."""

import numba
import pytest

import gofpower as gp
from gofpower.numerics.compiler.kernel_cache import KernelCache
from support.command import command_fixture  # noqa: F401


def test_a_family_needs_no_more_kernels_afterwards(command, monkeypatch):
    assert "The code for geometric is ready" in command("compile geometric --jobs 1").out
    monkeypatch.setattr(KernelCache, "load_overload", lambda self, *_: pytest.fail(f"it lacks {self._function}"))
    gp.compare(gp.stat("geometric_anderson_darling", name="again"), against="geometric", n=30, M=300, seed=2, n_jobs=1)
    gp.battery(gp.gensample("geometric", 40, seed=3), "geometric", M=300, seed=2, n_jobs=1)


def test_an_unknown_family_is_refused(command):
    assert "'normality'" in command("compile geometric normalty", 2).err


def test_a_cache_that_cannot_be_written_is_refused(command, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "file"))
    assert "cannot be kept in" in command("compile geometric", 2).err
