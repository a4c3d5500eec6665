"""`gofpower test`."""

import io
import sys

import openpyxl
import pandas as pd
import pytest

import gofpower as gp
from gofpower.cli import main

X = [1, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44]
QUICK = ["--stats", "shapiro_wilk", "7", "--M", "500", "--seed", "1"]


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Run the command in a folder that has data.csv, and return its status, output and messages."""
    monkeypatch.chdir(tmp_path)
    rows = [f"{place};{value},0" for place, value in enumerate(X, 1)]
    (tmp_path / "data.csv").write_text("\n".join(["Survey", "", "id;Größe", *rows, "13;NA", "14;"]), "utf-16")

    def run(*words, stdin=b""):
        monkeypatch.setattr(sys, "argv", ["gofpower", "test", *words])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin), encoding="utf-8"))
        try:
            status = main()
        except SystemExit as stop:
            status = stop.code
        return status or 0, *capsys.readouterr()

    return run


def test_it_prints_the_battery_and_what_it_read(command):
    status, out, err = command("data.csv", "--column", "größe", *QUICK)
    assert (status, err) == (0, "")
    assert "Read 12 values from column 'Größe'; 2 cells were empty or NA." in out
    assert "Row 1 was above the table" in out
    assert all(text in out for text in ("0.8425", "0.0297", "2.611", "0.2711", "Overall"))


def test_csv_is_the_frame_alone_whatever_the_source(command):
    book = openpyxl.Workbook()
    book.active.append([1, 2, 3])
    sheet = book.create_sheet("mine")
    for value in X:
        sheet.append([value])
    book.save("data.xlsx")
    expected = gp.battery(X, [21, 7], M=500, seed=1).to_frame()
    for words in (["data.csv", "--column", "2"], ["data.xlsx", "--sheet", "mine"], ["-"]):
        status, out, err = command(*words, *QUICK, "--format", "csv", stdin=" ".join(map(str, X)).encode())
        assert status == 0 and "Read 12 values" in err
        pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(out)), expected)


@pytest.mark.parametrize("file", ["data.csv", "-"])
def test_the_file_may_follow_a_list(command, file):
    assert command("--column", "1", "--M", "500", "--stats", "21", "7", file, stdin=b"1\n2\n4\n9\n8")[0] == 0


def test_out_keeps_the_result_with_the_counts(command):
    assert command("data.csv", "--column", "2", *QUICK, "--out", "results")[0] == 0
    saved = gp.load("results/result.json")
    assert saved.pvalue == gp.battery(X, [21, 7], M=500, seed=1).pvalue
    assert "2 cells were empty" in str(saved)


@pytest.mark.parametrize(
    ("style", "name", "shown"), [("latex", "50% & $x_1$ #1", r"50\% \& \$x\_1\$ \#1"), ("markdown", "<b>x</b>", None)]
)
def test_a_name_stays_text(command, style, name, shown):
    status, out, _ = command("-", *QUICK, "--format", style, stdin="\n".join(map(str, [name, *X])).encode())
    assert status == 0 and name not in out and (shown or "x") in out


@pytest.mark.parametrize(
    ("words", "stdin", "message"),
    [
        (["data.csv"], b"", "data.csv: the file has several numeric columns: 'id', 'Größe'. Set --column to"),
        (["nowhere.csv"], b"", "nowhere.csv: No such file"),
        (["."], b"", ".: Is a directory"),
        (["-"], b"", "standard input: the file is empty"),
        (["-"], b"x\n1,234\n2,345", "Set --decimal to '.'"),
        (["-"], b"x\n1\noops", "row 3, column 'x': 'oops'"),
        (["-"], b"4 4 4 4 4", "constant"),
        (["-", "--decimal", "x"], b"1 2 3", "decimal must be"),
    ],
)
def test_an_input_error_is_one_message(command, words, stdin, message):
    status, out, err = command(*words, *QUICK, stdin=stdin)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_help_does_not_load_the_compiler(run_python):
    code = """
import contextlib, sys
from gofpower.cli import main
sys.argv = ["gofpower", "test", "--help"]
with contextlib.suppress(SystemExit):
    main()
print("numba" in sys.modules)
"""
    out = run_python(code)
    assert "--column" in out and out.endswith("False\n")
