"""Text files as people save them: the right values, or the row and the cause."""

import dataclasses
import io
import pickle

import numpy as np
import pytest

import gofpower as gp
from gofpower.datafiles import delimited, source

VALUES = [1234.5, -2.25, 30.0, 0.125]
CLEAN = "site,mass\nA,1234.5\nB,-2.25\nC,30\nD,0.125\n"


def read(text, *arguments, **options):
    return gp.read_column(text.encode(), *arguments, **options)


@pytest.mark.parametrize("column", [None, "mass", " MASS ", 2])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " | "),
        CLEAN.replace("-", "−"),
        CLEAN.replace("30", "３０"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\nB", "\n\n  \n,\nB") + ",\n\n",
        CLEAN.replace("\nB", "\n# checked, twice\nB"),
        CLEAN.replace("A,", '"North, upper\nslope",'),
        CLEAN + "Total,1262.375\nMean,315.6\n",
        "Masses in 2024\n" + CLEAN,
        "Masses by site\n\n" + CLEAN,
        "Exported:,2024-05-01\nRows:,4\n\n" + CLEAN,
        "```csv\n" + CLEAN + "```\n",
        "sep=;\n" + CLEAN.replace(",", ";"),
        "site;mass\nA;1.234,5\nB;-2,25\nC;30\nD;0,125",
        "site;mass\nA;1\u00a0234,5\nB;-2,25\nC;30\nD;0,125",
        "site;mass\nA;1'234.5\nB;-2.25\nC;30\nD;0.125",
        '"site","mass"\n"A","1,234.5"\n"B","-2.25"\n"C","30"\n"D",".125"',
        'site,mass\nA,"1234,5"\nB,"-2,25"\nC,3E1\nD,"1,25e-1"',
        ",mass\n0,1234.5\n1,-2.25\n2,30.0\n3,0.125\n",
    ],
)
def test_one_table_in_many_forms(text, column):
    found = read(text, column)
    assert (found.values.tolist(), found.name, found.empty) == (VALUES, "mass", 0)


@pytest.mark.parametrize(
    "text",
    [
        "1234.5\n-2.25\n30\n0.125",
        "1234.5 -2.25\t 30 0.125\n",
        "1234.5,-2.25,30,0.125",
        "1234.5, -2.25,\n30, 0.125",
        "1234,5 -2,25 30 0,125",
        "1234,5; -2,25; 30; 0,125",
        "1234.5,\n-2.25,\n30,\n0.125",
        "mass\n1234,5\n-2,25\n30\n0,125",
        "body mass\n1 234,5\n-2,25\n30\n0,125",
        "mass\n1,234.5\n-2.25\n30\n0.125",
        "A,1234.5\nB,-2.25\nC,30\nD,0.125",
        '"x"\n"1" 1234.5\n"2" -2.25\n"3" 30\n"4" 0.125\n',
        "# site mass\nA 1234.5\nB -2.25\nC 30\nD 0.125",
    ],
)
def test_plain_text(text):
    assert read(text).values.tolist() == VALUES


def test_a_wrapped_list_is_read_in_order_but_a_full_block_needs_a_choice():
    assert read("1 2 3 4\n5 6 7 8\n9").values.tolist() == list(range(1, 10))
    with pytest.raises(gp.SeveralColumnsError) as error:
        read("1 2 3\n4 5 6")
    assert error.value.columns == ("1", "2", "3", "all")
    assert read("1 2 3\n4 5 6", "all").values.tolist() == [1, 2, 3, 4, 5, 6]
    assert read("1 2 3\n4 5 6", "2").values.tolist() == [2, 5]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [(encoding, "Größe") for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")]
    + [("cp1251", "Масса"), ("cp1250", "Długość"), ("cp932", "体重"), ("gbk", "体重"), ("mac_roman", "Größe")],
)
def test_encodings(encoding, name):
    content = CLEAN.replace("mass", name).encode(encoding)
    for found in (gp.read_column(content, name.lower()), gp.read_column(content, encoding=encoding)):
        assert (found.values.tolist(), found.name) == (VALUES, name)
    assert gp.read_column(content).values.tolist() == VALUES


def test_what_is_guessed_or_passed_over_is_noted():
    found = gp.read_column(("Café\n\n" + CLEAN + "Total,1262.375").encode("cp1252"))
    assert [note.split()[:2] for note in found.notes] == [["The", "file"], ["Row", "1"], ["Row", "8"]]
    assert "cp1252" in found.notes[0]
    assert read(CLEAN).notes == ()


def test_empty_cells_are_counted():
    found = read("id,x\nA,NA\nB,1\nC,\nD, n/a\nE,#N/A\nF,2\nG\nH,NaN\n")
    assert (found.values.tolist(), found.empty) == ([1, 2], 6)
    assert read("x\n\n1\n\n2\nNA\n\n").empty == 3


@pytest.mark.parametrize(
    ("text", "message", "options", "values"),
    [
        ("x\n12\n1,234", "row 3, column 'x': '1,234' is ambiguous", {"decimal": "."}, [12, 1234]),
        ('x\n"1,234"\n"2,500"', "row 2.*ambiguous", {"decimal": ","}, [1.234, 2.5]),
        ("a;x\nA;1.234\nB;2.345", "row 2.*ambiguous", {"decimal": ","}, [1234, 2345]),
        ("x\n980\n1.234", "row 3.*ambiguous", {"decimal": "."}, [980, 1.234]),
        ("1,5\n2,7", "row 1: '1,5' is ambiguous", {"decimal": ","}, [1.5, 2.7]),
        ("1,5\n2,7", "row 1: '1,5' is ambiguous", {"delimiter": ",", "column": 2}, [5, 7]),
        ("1 234\n2 345", "row 1.*ambiguous", {"decimal": "."}, [1234, 2345]),
        ("id x\n1 100\n2 200", "row 2.*ambiguous", {"delimiter": "space", "column": "x"}, [100, 200]),
        ("Results\n\n1,5\n2,7", "row 3.*ambiguous", {"delimiter": ",", "column": 2}, [5, 7]),
        ("1,5, 2,7, 3", "row 1.*ambiguous", {"decimal": ","}, [1.5, 2.7, 3]),
        ("1,000, 2,500, 3", "row 1.*ambiguous", {"decimal": "."}, [1000, 2500, 3]),
        ("Mass, kg\n1,5\n2,5", "row 2.*ambiguous", {"decimal": ","}, [1.5, 2.5]),
        ("land,2019\nA,5\nB,6", "row 1.*header or data", {"header": True}, [5, 6]),
        ("land,2019\nA,5\nB,6", "row 1.*header or data", {"header": False}, [2019, 5, 6]),
        ("site,mass\nname,kg\nA,5\nB,6", "row 2.*row 1 may be the header", {"header": 2}, [5, 6]),
    ],
)
def test_what_is_ambiguous_is_refused_until_an_option_settles_it(text, message, options, values):
    with pytest.raises(ValueError, match=message):
        read(text)
    assert read(text, **options).values.tolist() == values


def test_other_columns_settle_the_decimal_mark():
    assert read("a;b\n1.234;0,5\n2.345;1,5", "a").values.tolist() == [1234, 2345]
    assert read('a,b\n"1,234",0.5\n"2,345",1.5', "a").values.tolist() == [1234, 2345]
    assert read("a\tb\n1,234\t0,5\n2,345\t1,5", "a").values.tolist() == [1.234, 2.345]
    assert read("a\n1.234\n2.345").values.tolist() == [1.234, 2.345]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("x\n", "no numbers"),
        ("a,b\nc,d", "no column holds numbers"),
        ("x\n1\nabc\n3", "row 3, column 'x': 'abc' is not a number"),
        ("x\nabc\n1\n3", "row 2 .*'abc'"),
        ("id,x\nA,NA\nB,lost\nC,2\nD,3", "row 3 .*lost"),
        ("1.2.\n3\n4", "row 1 .*mistyped"),
        ("x\n1\n10²", "row 3"),
        ("x\n1\n1_000", "row 3"),
        ("x\n1\n-inf", "row 3.*infinite"),
        ("x\n1\n1e999", "row 3.*range"),
        ("x\n1\n1e-999", "row 3.*range"),
        ("x\n1\n#DIV/0!", "row 3.*spreadsheet error"),
        ("x\n1\n2\n01.02.2024", "row 4.*date"),
        ("x\n5 kg\n300 g", "row 2.*unit"),
        ("x\n5%\n6%", "row 2.*unit"),
        ("a;x\nA;1,5\nB;2.5", "row 3.*decimal point.*row 2.*decimal comma"),
        ("id,x\nA,2\nB,3\nC,3,5", "row 4 has 3 cells, not 2"),
        ("a b x\nA B 1\nA 2\nA B 3", "row 3 has 2 cells, not 3"),
        ('id,x\nA,1\n"B,2\nC,3\n', "row 3.*quotation mark"),
        ('id,x\nA,1\n",2\n",3\n', "row 3.*quotation mark"),
        ("id,x\nA,1\nB,2\nTotal,7", "row 4.*summary"),
        ("%PDF-1.4", "PDF"),
        ("\0\1\2\3" * 9, "not text"),
    ],
)
def test_errors_give_the_row_and_the_cause(text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


def test_a_total_with_no_label_is_kept_with_a_warning():
    with pytest.warns(gp.GofpowerWarning, match="row 7 is the sum"):
        assert read("1\n2\n3\n4\n5\n6\n21").values.size == 7


def test_several_numeric_columns_are_listed():
    with pytest.raises(gp.SeveralColumnsError, match="'id', 'price'") as error:
        read("id,who,price\n1,A,$5\n2,B,$6")
    assert pickle.loads(pickle.dumps(error.value)).columns == ("id", "price")
    with pytest.raises(gp.SeveralColumnsError, match="'a', 'late'"):
        read("a,late\n" + "1.5,\n" * 1500 + "2,3\n")
    with pytest.raises(gp.SeveralColumnsError) as error:
        read("x,x\n1.5,2\n3,4", "x")
    assert [read("x,x\n1.5,2\n3,4", name).values[0] for name in error.value.columns] == [1.5, 2]
    assert read("x,X\n1.5,2\n3,4", "X").values[0] == 2
    with pytest.raises(ValueError, match=r"no column 'mas'.*Did you mean 'mass'"):
        read(CLEAN, "mas")


def test_sources_and_the_result(tmp_path):
    path = tmp_path / "data.xlsx"  # the content decides, not the name
    path.write_text(CLEAN)
    for given in (path, str(path), CLEAN.encode(), io.BytesIO(CLEAN.encode())):
        found = gp.read_column(given)
        assert np.asarray(found).tolist() == VALUES
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.empty = 1
    assert not found.values.flags.writeable
    for given, kind in ((CLEAN, ValueError), (io.StringIO(CLEAN), TypeError), (3, TypeError)):
        with pytest.raises(kind, match="source"):
            gp.read_column(given)


@pytest.mark.parametrize("name", ["column", "sheet", "header", "delimiter", "decimal", "encoding"])
@pytest.mark.parametrize("value", [1.5, "hex", -1, [1]])
def test_bad_options_are_named(name, value):
    with pytest.raises((ValueError, TypeError), match=name):
        read(CLEAN, **{name: value})


def test_limits(tmp_path, monkeypatch):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(source.MAX_BYTES + 1)
    with pytest.raises(ValueError, match="more than 100,000,000 bytes"):
        gp.read_column(tmp_path / "huge.csv")
    monkeypatch.setattr(source, "MAX_BYTES", 2_000_000)
    stream = io.BytesIO(b"1\n" * 4_000_000)
    with pytest.raises(ValueError, match="bytes"):
        gp.read_column(stream)
    assert stream.tell() < 4_000_000
    monkeypatch.setattr(delimited, "MAX_ROWS", 10)
    for text in ("1\n" * 11, "1 " * 12):
        with pytest.raises(ValueError, match="more than 10 "):
            read(text)


def test_a_long_file_is_read_to_its_end():
    x = np.random.default_rng(1).normal(size=50_000)
    text = "site;x\n" + "".join(f"A;{value!r}\n" for value in x.tolist()).replace(".", ",")
    assert np.array_equal(read(text).values, x)
    assert np.array_equal(read(" ".join(map(repr, x.tolist()))).values, x)
    with pytest.raises(ValueError, match="row 50002"):
        read(text + "A;oops")


def test_the_name_that_pandas_gives_a_series_is_not_taken_for_a_value():
    content = b"0\n0.345584192064786\n0.8216181435011584\n-1.303157231604361\n"
    with pytest.raises(ValueError, match="header or data"):
        gp.read_column(content)
    assert len(gp.read_column(content, header=1).values) == 3
    assert len(gp.read_column(b"0\n0.35\n0.82\n1.3\n").values) == 4
