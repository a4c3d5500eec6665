import datetime
import io
import re
import zipfile

import openpyxl
import pytest

import gofpower as gp
from gofpower.datafiles import workbook


def saved(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def edited(content, pattern, replacement):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, re.sub(pattern, replacement, old.read(name)))
    assert file.getvalue() != content
    return file.getvalue()


def test_a_title_gaps_and_numbers_kept_as_text():
    rows = [["Survey"], [], [None, "site", "mass"], [None, "A", 1.234], [None, "B"], [None, "C", "2,5"], [None, "D", 3]]
    found = gp.read_column(saved(data=rows))
    assert (found.values.tolist(), found.name, found.empty) == ([1.234, 2.5, 3], "mass", 1)


def test_sheets():
    content = saved(notes=[["Read me"]], a=[[1], [2]], b=[[3], [4]])
    with pytest.raises(ValueError, match="several sheets with numbers: 'a', 'b'"):
        gp.read_column(content)
    assert [gp.read_column(content, sheet=sheet).values[0] for sheet in ("A", "b", 2, "3")] == [1, 3, 1, 3]
    with pytest.raises(ValueError, match="no sheet 'c'"):
        gp.read_column(content, sheet="c")
    assert gp.read_column(saved(notes=[["Read me"]], a=[[1], [2]])).notes == ("Sheet 'a' was read.",)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(datetime.date(2024, 1, 2), "date"), (True, "not a number"), ("#REF!", "error"), ("=A2+A3", "no saved value")],
)
def test_cells_that_are_not_numbers(cell, cause):
    with pytest.raises(ValueError, match=f"row 4, column 'x'.*{cause}"):
        gp.read_column(saved(data=[["x"], [1], [2], [cell], [5]]))


def test_a_formula_gives_its_saved_value():
    content = edited(saved(data=[["x"], [1], ["=A2*7"]]), rb"</f><v ?(/>|></v>)", b"</f><v>7</v>")
    assert gp.read_column(content).values.tolist() == [1, 7]


def test_wrongly_stated_dimensions_lose_no_rows():
    content = edited(saved(data=[["x"], [1], [2], [4]]), b'ref="A1:A4"', b'ref="A1:A2"')
    assert gp.read_column(content).values.tolist() == [1, 2, 4]


def test_damage_and_the_unpacked_size(monkeypatch):
    content = saved(data=[["x"], [1], [2]])
    for damaged in (content[:-40], edited(content, b"</sheetData>", b"")):
        with pytest.raises(ValueError, match="damaged"):
            gp.read_column(damaged)
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 100_000)
    with pytest.raises(ValueError, match="100,000 bytes when unpacked"):
        gp.read_column(edited(content, b"<sheetData>", b"<sheetData>" + b" " * 100_000))
