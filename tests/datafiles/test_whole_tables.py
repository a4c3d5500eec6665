"""Design matrices and critical values go through the reader of data files."""

import io
import re
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from gofpower.datafiles.critical_table import read_critical_table
from gofpower.datafiles.design_matrix import read_design_matrix
from support.command import command_fixture  # noqa: F401

X = [[1, x] for x in (-0.63, 0.18, -0.84, 1.6, 0.33, -0.82, 0.49, 0.74, 0.58, -0.31, 1.51, 0.39)]
BARE = "".join(f"1,{x}\n" for _, x in X)
NAMED = "".join(f'"{row}",1,{x}\n' for row, (_, x) in enumerate(X, 1))
CRITICAL = "stat,n,level,crit_left\n21,20,0.05,0.905\n"
RECORD = {"stat": 21, "n": 20, "level": 0.05, "crit_left": 0.905}


def workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def save(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


DESIGNS = [
    BARE,
    "one,x\n" + BARE,
    "1,x\n" + BARE,
    '"","one","x"\n' + NAMED,
    '"one","x"\n' + NAMED,
    "one,x\n" + NAMED.replace('"', ""),
    "Unnamed: 0,one,x\n" + NAMED.replace('"', ""),
    ('"one","x"\n' + NAMED).replace(",", " "),
    NAMED,
    pd.DataFrame(X).to_csv(),
    pd.DataFrame(X, index=[f"plot {k}" for k in range(12)], columns=["one", "x"]).to_csv(index_label="plot"),
    ("Design\n\none,x\n" + BARE + ",\nSource: our trial\n").replace(",", ";").replace(".", ",").encode("utf-16"),
    BARE.replace(",", "\t"),
    BARE.replace("\n", ",\n"),
    workbook([[None, "one", "x"], *([None, *row] for row in X)]),
]


@pytest.mark.parametrize("content", DESIGNS, ids=range(len(DESIGNS)))
def test_one_design_in_many_forms(saved, content):
    assert read_design_matrix(saved(content))[0].tolist() == X


@pytest.mark.parametrize(
    "design", [[[1, 5], [1, 7], [1, 9]], [[1, 100], [1, 200]], [[0, 1, 2], [1, 0, 2], [1, 1, 0]], [[980], [1.234]]]
)
def test_plain_csv_is_never_in_doubt(saved, design):
    text = "".join(",".join(map(str, row)) + "\n" for row in design)
    assert read_design_matrix(saved(text))[0].tolist() == design


def test_a_named_column_that_counts_is_a_regressor(saved):
    assert read_design_matrix(saved("t,one,x\n" + NAMED.replace('"', "")))[0].shape == (12, 3)
    with pytest.warns(gp.GofpowerWarning, match="'id' of the design counts the rows"):
        assert read_design_matrix(saved("id,one,x\n" + NAMED.replace('"', "")))[0].shape == (12, 3)


TABLES = [
    CRITICAL + ",,,\n",
    "Stat, N, Level, Crit_left\n21,20,0.05,0.905\n",
    CRITICAL.replace("905", "905,"),
    CRITICAL.replace(",", ";").replace(".", ",").encode("utf-16"),
    "Table 2, from 1965\n\n" + CRITICAL + "Source: the paper\n",
    '"stat" "n" "level" "crit_left" "crit_right"\n"1" 21 20 0.05 0.905 NA\n',
    ",stat,n,level,crit_left\n0,21.0,20.0,0.05,0.905\n",
    workbook([list(RECORD), list(RECORD.values())]),
]


@pytest.mark.parametrize("content", TABLES, ids=range(len(TABLES)))
def test_one_critical_value_in_many_forms(saved, content):
    assert read_critical_table(saved(content))[0] == [RECORD]


def test_joined_files_totals_and_infinite_values(saved):
    records, notes = read_critical_table(saved(CRITICAL + CRITICAL.replace("0.905", "-inf") + "Total,40,0.1,0.9\n"))
    assert records == [RECORD, RECORD | {"crit_left": -np.inf}]
    assert notes == ["Row 5 was passed over as a total."]


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (read_design_matrix, "one,x\n1,2.5\n1,\n1,3", "row 3, column 'x' has no value"),
        (read_design_matrix, "one,x\n1,2.5\n1,2.x\n1,3", "row 3, column 'x': '2.x'"),
        (read_design_matrix, "one,x\n1,2.5\n1,3,5\n1,3", "row 3 has 3 cells"),
        (read_design_matrix, "one,group\n1,a\n1,b\n1,a", "row 2, column 'group' has text.*0 and 1"),
        (read_design_matrix, "one;x\n1;1.234\n1;2.345", "row 2.*ambiguous.*Save the table"),
        (read_design_matrix, ",one\n0,1\n1,1\n0,1", "column 1 has no name"),
        (read_critical_table, CRITICAL + "21,50,5,0.95", "row 3: level.*0.05"),
        (read_critical_table, CRITICAL + "21,50.5,0.05,0.95", "row 3: n must be a whole"),
        (read_critical_table, CRITICAL + "21,,0.05,0.95", "row 3: n is empty"),
        (read_critical_table, CRITICAL + "21,50,0.05,O.95", "row 3, column crit_left: 'O.95'"),
        (read_critical_table, "stat,n,N,level,crit_left\n21,20,9,0.05,0.9", "row 1 has the column n twice"),
        (read_critical_table, CRITICAL.replace("level", "size"), "row 1 .* has no column level"),
    ],
)
def test_errors_name_the_file_and_the_row(saved, reader, text, message):
    with pytest.raises(ValueError, match=rf"table\.csv: {message}"):
        reader(saved(text))


def test_row_numbers_are_no_regressor_for_the_command(command, saved):
    done = command(f"crit --null 2 --stats 21 --n 12 --M 500 --seed 1 --format csv --model '{saved(DESIGNS[3])}'")
    assert done.out == gp.many_crit(2, 21, n=12, M=500, seed=1, model=gp.regression(X)).to_csv()
    assert "Column 1 names the rows" in done.err


@pytest.mark.parametrize("content", TABLES[:3])
def test_the_command_takes_critical_values_from_a_spreadsheet(command, saved, content):
    done = command(f"power --laws 3 --M 500 --seed 1 --format csv --critval '{saved(content)}'")
    assert done.out == gp.powcomp_fast(3, critval=pd.DataFrame([RECORD]), M=500, seed=1).to_csv()


def test_a_study_file_may_name_tables_beside_it(tmp_path):
    text = 'format = 1\nkind = "power"\nlaws = 3\nmodel = "design.csv"\n[[part]]\ncritval = "crit.csv"\n'
    (tmp_path / "study.toml").write_text(text)
    with pytest.raises(ValueError, match=r"study\.toml.*'model'.*no file.*design\.csv"):
        gp.Study.read(tmp_path / "study.toml")
    (tmp_path / "design.csv").write_text(DESIGNS[3])
    (tmp_path / "crit.csv").write_text(TABLES[1])
    study = gp.Study.read(tmp_path / "study.toml")
    assert (study.to_dict()["model"], study.to_dict()["part"]) == (X, [{"critval": [RECORD]}])
    assert gp.Study.from_toml(study.to_toml()) == study
    with pytest.raises(TypeError, match="only in a study that is itself read from a file"):
        gp.Study.from_toml(text)  # so text typed into the web page cannot open files


SEEDS = [
    *(text for text in DESIGNS + TABLES if isinstance(text, str)),
    "Name: 1\nData:  y  x\n------\n 1.5 2\n 3 4\n 5 6\n",
    "x\n1,36\n2,33\n3,38\n4,39\n5,44\n",
    "a\tb\n1\t1.5\t2.5\n2\t3.5\t4.5\n",
]
PIECES = [*',;\t| "\n\r.-#0 19eE\0²٣\u00a0\ufeff', "", "NA", "inf", "1e999", "Total", "Data:", "---", "stat", "\n\n"]


@settings(max_examples=400)
@given(st.sampled_from(SEEDS), st.lists(st.tuples(st.integers(0, 90), st.integers(0, 40), st.sampled_from(PIECES))))
def test_a_damaged_table_gives_numbers_or_a_clear_error(saved, text, edits):
    for at, length, piece in edits:
        text = text[:at] + piece + text[at + (length if length > 30 else length % 3) :]
    for reader in (read_design_matrix, read_critical_table, gp.read_column):
        failure = None
        with warnings.catch_warnings(action="ignore", category=gp.GofpowerWarning):
            try:
                found = reader(saved(text))
            except ValueError as error:
                failure = str(error).replace("table.csv", "")
        if failure is not None:
            assert re.search(r"\b(row|file|column)", failure), failure
        elif reader is read_critical_table:
            assert found[0]
            assert all(record["n"] >= 1 and 0 < record["level"] < 1 for record in found[0])
        else:
            assert np.isfinite(found if reader is gp.read_column else found[0]).all()
