"""Files as R, NIST and statistical packages write them."""

import bz2
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.chart import BarChart, Reference

import gofpower as gp

AGES = [36, 33, 38, 39, 44, 39, 39, 35, 49, 36, 43, 30]


def read(text, *arguments, **options):
    return gp.read_column(text.encode(), *arguments, **options)


def write_table(columns, names, sep=" ", quote=True, dec="."):
    """What R's write.table writes."""
    word = '"{}"'.format if quote else str
    rows = zip(names, *columns.values(), strict=True)
    lines = [map(word, columns), *([word(name), *(str(x).replace(".", dec) for x in row)] for name, *row in rows)]
    return "".join(sep.join(line) + "\n" for line in lines)


@pytest.mark.parametrize("quote", [True, False])
@pytest.mark.parametrize(("sep", "dec"), [(" ", "."), (" ", ","), ("\t", "."), ("\t", ","), (",", "."), (";", ",")])
@pytest.mark.parametrize("names", [[1, 2, 3], [4, 17, 90], ["Fiat", "Honda", "Volvo"]])
def test_a_header_that_is_one_cell_short(names, sep, dec, quote):
    text = write_table({"a": [1.5, 3.5, 5.5], "b": [2.5, 4.5, 6.5]}, names, sep, quote, dec)
    assert read(text, "a").values.tolist() == [1.5, 3.5, 5.5]
    assert read("# exported\n" + text, "b").values.tolist() == [2.5, 4.5, 6.5]
    assert "starts with its name" in read(text, "a").notes[0]
    with pytest.raises(gp.SeveralColumnsError) as error:
        read(text)
    assert error.value.columns == ("a", "b")


@pytest.mark.parametrize("quote", [True, False])
@pytest.mark.parametrize(("sep", "dec"), [(" ", "."), (" ", ","), ("\t", "."), (";", ",")])
def test_one_column_with_row_names(sep, dec, quote):
    heights = [172.5, 168.1, 181, 159.4, 175.2]
    found = read(write_table({"height": heights}, range(1, 6), sep, quote, dec))
    assert (found.values.tolist(), found.name) == (heights, "height")


@pytest.mark.parametrize("names", [range(1, 13), range(101, 113), [1, 2, 4, 5, 6, 9, 10, 11, 13, 14, 15, 17]])
def test_row_numbers_before_a_comma_are_not_read_as_whole_parts(names):
    text = write_table({"x": AGES}, names, ",", quote=False)
    with pytest.raises(ValueError, match=r"row 2: '1(01)?,36' is ambiguous.*row name"):
        read(text)
    assert read(text, delimiter=",").values.tolist() == AGES
    assert read(text, decimal=",").values[0] == float(f"{names[0]}.36")
    assert read(write_table({"x": AGES}, names, ",")).values.tolist() == AGES


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("x\n1,5\n2,5\n3,5", [1.5, 2.5, 3.5]),
        ("x\n1,5\n2,05\n3,5\n4,5\n5,5", [1.5, 2.05, 3.5, 4.5, 5.5]),
        ("x\n12,5\n45,3\n78,1\n90,2\n131,7", [12.5, 45.3, 78.1, 90.2, 131.7]),
        ("site mass\nA 1,5\nB 2,7", [1.5, 2.7]),
        ("Results\nA,5\nB,6", [5, 6]),
        ("x, y\nP0, 4,5\nP1, 15,0", [4.5, 15]),
        ("Data: survey\nA\t1 295.0\nB\t3 262.3", [1295, 3262.3]),
    ],
)
def test_what_only_resembles_row_names(text, values):
    assert read(text).values.tolist() == values


@pytest.mark.parametrize(
    "text",
    [
        "id,x\nA,1,5\nB,2,7",
        "x,g\n4,2,A\n12,7,B",
        '"id","x"\n"A",1,5\n"B",2,7',
        "id,x\nA,1,234.5\nB,2,345.5",
        "id x\nA 1 234,5\nB 2 345,5",
    ],
)
def test_a_number_split_in_every_row_is_not_taken_for_two_columns(text):
    with pytest.raises(ValueError, match=r"row 2.*ambiguous.*split in two"):
        read(text, "x")


@given(
    st.lists(st.tuples(*[st.integers(-(10**6), 10**6)] * 2), min_size=5, max_size=30),
    st.sampled_from([1, 8, 1000]),
    st.sampled_from([(" ", "."), (" ", ","), ("\t", ","), (",", "."), (";", ",")]),
    st.booleans(),
    st.booleans(),
)
def test_any_table_from_r_is_read_rightly_or_settled_by_options(rows, divisor, marks, quote, alone):
    x, y = ([value if divisor == 1 else value / divisor for value in column] for column in zip(*rows, strict=True))
    text = write_table({"x": x} if alone else {"x": x, "y": y}, range(1, len(x) + 1), marks[0], quote, marks[1])
    assert read(text, "x", delimiter=marks[0], decimal=marks[1]).values.tolist() == x
    try:
        found = read(text, "x").values.tolist()
    except ValueError as error:
        found = x if "is ambiguous" in str(error) else error
    assert found == x


NUMBERS = "  10.07E0  77.6E0\n  14.73 114.9\n  17.94 141.1\n"
DESCRIPTION = """Dataset Name:  Adsorption
File Format:   ASCII
               Data              (lines 12 to 14)

Data:          1 Response Variable  (y = volume)
               3 Observations
  b1 =   500         250           2.3894212918E+02  2.7070075241E+00
Degrees of Freedom:                                1

"""


@pytest.mark.parametrize(
    "above",
    ["File Format: ASCII\nMore\n\nData:   y     x\n", DESCRIPTION + "Data:  y  x\n", DESCRIPTION + " Y  X\n-------\n"],
)
def test_numbers_below_a_description(above):
    assert read(above + NUMBERS, "y").values.tolist() == [10.07, 14.73, 17.94]
    assert read(above + NUMBERS, 2).values.tolist() == [77.6, 114.9, 141.1]
    assert "above the table" in read(above + NUMBERS, 2).notes[0]


def test_one_column_below_a_rule():
    found = read(DESCRIPTION + "Data: Y\n-------\n  2.0018\n  2.0017\n  2.0019\n")
    assert (found.name, found.values.tolist()) == ("Y", [2.0018, 2.0017, 2.0019])


@pytest.mark.parametrize("text", ["x\n1\n2\n3\n-----\n6\n7\n8\n", "Data: a\n1\n2\n3\nData: b\n4\n5\n6\n"])
def test_numbers_above_a_rule_or_a_label_are_never_passed_over(text):
    with pytest.raises(ValueError, match="row 5"):
        read(text)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def written(write):
    content = io.BytesIO()
    write(content)
    return content.getvalue()


FRAME = pd.DataFrame({"x": [1.5, 2.5, 4.0]})
OFFICE = 'xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"'
FORMATS = {
    "ods": zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": ""}),
    "fods": f'<?xml version="1.0"?>\n<office:document {OFFICE}>\n<text:p>\n1\n</text:p>'.encode(),
    "xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500),
    "xlsb": zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}),
    "Strict Open XML": zipped({"xl/workbook.xml": '<workbook xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main"/>'}),
    "SPSS": b"$FL3@(#) IBM SPSS STATISTICS" + bytes(100),
    "Stata": written(lambda file: FRAME.to_stata(file, version=114)),
    "dta": written(lambda file: FRAME.to_stata(file, version=118)),
    "rds": gzip.compress(b"X\n\0\0\0\3" + bytes(50)),
    "gzip": gzip.compress(b"x\n1\n2\n"),
    "bzip2": bz2.compress(b"x\n1\n2\n"),
    "zip archive": zipped({"data.csv": "x\n1\n2\n"}),
    "npy": written(lambda file: np.save(file, FRAME.x)),
    "HTML": FRAME.to_html().encode(),
}


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("sheet", [None, 1])
def test_another_format_is_named_with_what_to_do(name, sheet):
    with pytest.raises(ValueError, match=rf"^the file is [^:]*\b{name}\b[^:]*: .*(CSV|csv|unpack|export)"):
        gp.read_column(FORMATS[name], sheet=sheet)


def test_a_chart_counts_among_the_tabs():
    book = openpyxl.Workbook()
    for sheet, values in ((book.active, [1, 2, 4]), (book.create_sheet("later"), [7, 8, 10])):
        for value in values:
            sheet.append([value])
    chart = BarChart()
    chart.add_data(Reference(book.active, 1, 1, 1, 3))
    book.create_chartsheet("picture", 0).add_chart(chart)
    content = written(book.save)
    assert [gp.read_column(content, sheet=tab).values[0] for tab in (2, 3, "2", "later")] == [1, 7, 1, 7]
    for tab in (1, "picture"):
        with pytest.raises(ValueError, match=r"is a chart.*'Sheet', 'later'"):
            gp.read_column(content, sheet=tab)
