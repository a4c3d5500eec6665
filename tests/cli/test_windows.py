"""What Windows does differently, imitated."""

import contextlib
import errno
import io
import os
import re
import sqlite3
import time
import tomllib
from pathlib import Path

import numba
import psutil
import pytest

import gofpower as gp
from gofpower.cli import main
from gofpower.common.printable import as_ascii
from gofpower.numerics.jit import kernel
from support import B
from support.command import command_fixture  # noqa: F401

POWER = "power --laws cauchy --stats 21 --n 20 --M 500 --seed 1 --jobs 1"


def redirected(action):
    """The bytes that an action prints, with standard output in the code page 1252."""
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252", newline="\r\n")
    with contextlib.redirect_stdout(stream):
        action()
    stream.flush()
    return stream.buffer.getvalue()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("W = (Σ aᵢ x₍ᵢ₎)² ≤ 1", "W = (Sigma a_i x_(i))^2 <= 1"),
        ("√(2πσ²), Φ⁻¹(p) ≠ x̄", "sqrt(2pi sigma^2), Phi^(-1)(p) != x_bar"),
        ("Dąbrowski–Łoś ± 5 €", "Dabrowski-Los +/- 5 EUR"),
        ("a ⊗ b, 体", r"a <circled times> b, \u4f53"),
    ],
)
def test_symbols_are_spelt_out(text, expected):
    assert as_ascii(text) == expected


def test_all_help_prints_and_is_readable():
    for key in range(1, 113):
        assert b"\\u" not in redirected(lambda key=key: print(gp.help_stat(key)))
    for key in range(1, 40):
        assert b"\\u" not in redirected(lambda key=key: print(gp.help_law(key)))
    assert b"Sigma" in redirected(lambda: print(gp.help_stat(21)))
    assert "Σ" in str(gp.help_stat(21))


def test_results_print_with_their_columns_in_line():
    named = gp.stat(21, name="Φ ≥ λ")
    table = gp.powcomp_fast(3, named, n=20, M=500, seed=1, n_jobs=1)
    lines = redirected(lambda: print(table)).decode("ascii").splitlines()
    heading = next(line for line in lines if "Phi >= lambda" in line)
    assert len(heading) <= len(next(line for line in lines if re.fullmatch("-+", line)))
    assert b"Phi >= lambda" in redirected(lambda: print(gp.battery(B, [named, 7], M=500, seed=1, n_jobs=1)))


def test_study_files_and_csv_are_utf8(tmp_path):
    shown = {name: redirected(lambda n=name: main(["reproduce", n, "--show"])) for name in gp.published_studies().index}
    assert not all(content.isascii() for content in shown.values())
    for name, content in shown.items():
        assert tomllib.loads(content.decode("utf-8")) == gp.Study.read(name).to_dict()
    assert "Cramér" in redirected(lambda: main(["stats", "--format", "csv"])).decode("utf-8")


@pytest.fixture
def forbidden(tmp_path, monkeypatch):
    """A folder that `os.access` calls writable and is not, on a system that `tempfile` takes for Windows."""
    folder, attempts = tmp_path / "Program Files", []
    folder.mkdir()

    def guarded(opener):
        def attempt(path, *arguments, **options):
            if str(path).startswith(str(folder)) and not str(path).endswith(".py"):
                attempts.append(path)
                assert len(attempts) < 20, "it keeps trying"
                raise PermissionError(errno.EACCES, "Permission denied")
            return opener(path, *arguments, **options)

        return attempt

    class Windows:
        name, open = "nt", staticmethod(guarded(os.open))

        def __getattr__(self, name):
            return getattr(os, name)

    monkeypatch.setattr("tempfile._os", Windows())
    monkeypatch.setattr("tempfile._O_TMPFILE_WORKS", False, raising=False)
    monkeypatch.setattr(Path, "open", guarded(Path.open))
    return folder


def test_out_fails_at_once_in_a_forbidden_folder(command, forbidden):
    assert "--out cannot use" in command(f"{POWER} --out '{forbidden}'", 2).err


def test_the_compile_cache_moves_on_from_a_forbidden_folder(forbidden, tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(forbidden))
    (source := tmp_path / "installed.py").write_text("def twice(x):\n    return 2 * x\n")
    exec(compile(source.read_text(), str(source), "exec"), names := {"__name__": __name__})
    assert kernel(names["twice"])(2) == 4
    assert len(list(tmp_path.glob("__pycache__/twice-*.nbc"))) == 1


@pytest.fixture
def hold(monkeypatch):
    """Have a file's name refuse so many replacements, as if another program had it open."""
    held, replace = {}, os.replace

    def guarded(source, target):
        if held.get(Path(target).name, 0) > 0:
            held[Path(target).name] -= 1
            raise PermissionError(errno.EACCES, "Access is denied")
        assert str(source) not in [file.path for file in psutil.Process().open_files()]
        replace(source, target)

    monkeypatch.setattr(os, "replace", guarded)
    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    return held.__setitem__


def test_a_file_that_is_held_briefly_is_replaced(hold, tmp_path):
    table = gp.many_crit(2, 21, n=20, M=500, seed=1, n_jobs=1)
    (tmp_path / "crit.csv").write_text("old")
    hold("crit.csv", 3)
    table.to_csv(tmp_path / "crit.csv")
    assert [path.read_text("utf-8") for path in tmp_path.iterdir()] == [table.to_csv()]


def test_a_file_that_stays_open_is_intact_and_nothing_is_lost(hold, command, tmp_path):
    (out := tmp_path / "out").mkdir()
    (out / "table.csv").write_text("old")
    hold("table.csv", 1000)
    done = command(f"{POWER} --out out --format csv", 2)
    spare = re.search(r"table\.csv: the file is open in another program.* in (table-\w+\.csv)", done.err)[1]
    assert ((out / "table.csv").read_text(), (out / spare).read_text("utf-8")) == ("old", done.out)
    assert {"result.json", "table.tex", "figure.png"} < {path.name for path in out.iterdir()}
    assert not list(out.glob(".*"))


@pytest.mark.parametrize("damage", [None, b"not a database" * 100])
def test_a_checkpoint_is_closed_so_that_it_can_be_deleted(tmp_path, monkeypatch, damage):
    connections, connect = [], sqlite3.connect  # kept alive, as a traceback in a notebook would keep them
    monkeypatch.setattr(sqlite3, "connect", lambda *a, **k: connections.append(connect(*a, **k)) or connections[-1])
    if damage:
        (tmp_path / "checkpoint.sqlite").write_bytes(damage)
    with pytest.raises(ValueError, match="Delete it") if damage else contextlib.nullcontext():
        gp.many_crit(2, 21, n=20, M=500, seed=1, n_jobs=1, checkpoint=tmp_path)
    assert connections
    assert [file.path for file in psutil.Process().open_files() if file.path.startswith(str(tmp_path))] == []
