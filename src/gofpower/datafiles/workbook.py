"""A sheet of an xlsx workbook as rows of cells."""

import contextlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..common.errors import ArgumentError
from ..common.messages import brief
from .cells import Row, Stored, is_number
from .formats import other_archive
from .source import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, refuse_past

_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*(?!\s|<(?:\w+:)?v>[^<])")


@contextlib.contextmanager
def _reading() -> Iterator[None]:
    """A damaged workbook makes the libraries raise errors of any type. Their warnings are about styles."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except Exception as error:
        raise ValueError(
            f"the file is damaged, or is not an xlsx workbook ({brief(str(error))}): save it as CSV or xlsx"
        ) from None


def _cell(value: Any) -> str:
    return "" if value is None else Stored(value) if type(value) in (int, float) else str(value)


def _values(sheet: Any, formulas: Any = None) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    if formulas is None:
        return (list(map(_cell, row)) for row in sheet.iter_rows(values_only=True))
    formulas.reset_dimensions()
    return (
        [
            _cell(cell.value)
            if cell.value is not None or formula is None or cell.data_type != "n"
            else str(getattr(formula, "text", formula))
            for cell, formula in zip(row, written, strict=True)
        ]
        for row, written in zip(sheet.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    )


def _numbered(values: Iterator[list[str]]) -> Iterator[Row]:
    number = cells = 0
    while True:
        with _reading():
            batch = list(islice(values, 200))
        if not batch:
            return
        yield from enumerate(batch, number + 1)
        number, cells = number + len(batch), cells + sum(map(len, batch))
        refuse_past(MAX_ROWS, number, "rows")
        refuse_past(MAX_CELLS, cells, "cells")


def _has_numbers(sheet: Any) -> bool:
    return any(is_number(cell) for _, cells in _numbered(_values(sheet)) for cell in cells if cell)


def _has_cells(tab: Any) -> bool:
    return hasattr(tab, "iter_rows")


def _choose(sheets: list[Any], wanted: str | int | None) -> Any:
    """`sheets` are all the tabs. A chart counts in their numbering, as it does for whoever looks at them."""
    if wanted is None:
        sheets = list(filter(_has_cells, sheets))
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
        filled = list(filter(_has_numbers, visible)) if len(visible) > 1 else visible
        if not filled:
            raise ValueError("no sheet of the workbook has numbers")
        if len(filled) > 1:
            listed = ", ".join(brief(sheet.title) for sheet in filled[:30])
            raise ArgumentError(
                f"the workbook has several sheets with numbers: {listed}", advice=". Set sheet to one of them"
            )
        return filled[0]
    by_name = {sheet.title.strip().casefold(): sheet for sheet in sheets}
    by_place = {str(place): sheet for place, sheet in enumerate(sheets, 1)}
    found = (by_place | by_name if isinstance(wanted, str) else by_place).get(str(wanted).strip().casefold())
    if found is None:
        listed = ", ".join(brief(sheet.title) for sheet in sheets[:30])
        raise ValueError(f"the workbook has no sheet {brief(wanted)}. Give one of {listed}, or its number from 1")
    if not _has_cells(found):
        listed = ", ".join(brief(sheet.title) for sheet in sheets[:30] if _has_cells(sheet))
        raise ValueError(f"sheet {brief(wanted)} is a chart, and has no cells. Set sheet to one of {listed}")
    return found


def rows(content: bytes, wanted: str | int | None, notes: list[str]) -> Iterator[Row]:
    """Every row of the wanted sheet, or of the only one that has numbers."""
    from openpyxl import load_workbook

    with _reading():
        archive = zipfile.ZipFile(io.BytesIO(content))
    # zipfile never unpacks more than the size that an entry states
    refuse_past(MAX_UNPACKED_BYTES, sum(entry.file_size for entry in archive.infolist()), "bytes when unpacked")
    with _reading():
        refusal = other_archive(archive)
    if refusal:
        raise refusal
    with _reading():
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets = [book[name] for name in book.sheetnames]
    sheet, formulas = _choose(sheets, wanted), None
    if len(sheets) > 1 and wanted is None:
        notes.append(f"Sheet {brief(sheet.title)} was read.")
    with _reading():
        parts = (archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        if any(map(_FORMULA_WITHOUT_VALUE.search, parts)):  # such a cell would pass for an empty one
            formulas = load_workbook(io.BytesIO(content), read_only=True, keep_links=False)[sheet.title]
    return _numbered(_values(sheet, formulas))
