"""Any file of a table as rows of cells. Data, critical values and design matrices are all read through here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..common.messages import brief
from . import delimited, workbook
from .cells import Row
from .decoding import decode
from .formats import refuse_other_format
from .reports import find_report
from .row_names import find_short_header, has_quoted_row_numbers
from .source import Source, read_bytes


@dataclass(frozen=True)
class Stated:
    """What the user has said of a file. None leaves it to be found from the content."""

    sheet: str | int | None = None
    header: int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Grid:
    """A workbook has no delimiter. `header` is the row of names, 0 for none, or None if that is still open."""

    rows: Iterator[Row]
    delimiter: str | None
    header: int | None
    notes: list[str]
    row_names: bool = False

    def pass_over(self, numbers: list[int], why: str) -> None:
        """Note rows that were not read."""
        if numbers:
            listed = ", ".join(map(str, numbers[:5])) + (f" and {len(numbers) - 5} more" if len(numbers) > 5 else "")
            self.notes.append(f"Row {listed} was {why}." if len(numbers) == 1 else f"Rows {listed} were {why}.")


ABOVE = "above the table, and passed over"
COMMENT = "passed over as a comment"


def open_grid(
    source: Source, stated: Stated, wanted: str = "", known_delimiter: Callable[[str], str | None] = lambda text: None
) -> Grid:
    """`wanted`, a column's name, helps to tell the code page. `known_delimiter` may settle the delimiter of a text."""
    content, header = read_bytes(source), stated.header
    notes: list[str] = []
    if content.startswith(b"PK\x03\x04"):
        return Grid(workbook.rows(content, stated.sheet, notes), None, header, notes)
    refuse_other_format(content)
    if stated.sheet is not None:
        raise ValueError(f"sheet is set to {brief(stated.sheet)}, but the file is not an xlsx workbook")
    text, declared = delimited.declared_delimiter(decode(content, stated.encoding, wanted, notes))
    delimiter = stated.delimiter or declared
    report = find_report(text) if delimiter in (None, " ") else None
    if report and header in (None, report.header):
        grid = Grid(delimited.rows(report.text, " "), " ", report.header, notes)
        grid.pass_over(report.passed_over, ABOVE)
        return grid
    if short := find_short_header(text, delimiter, stated.decimal, header, notes):
        return Grid(short.filled(delimited.rows(text, short.delimiter)), short.delimiter, short.row, notes, True)
    delimiter = delimiter or known_delimiter(text) or delimited.find_delimiter(text, stated.decimal, header)
    return Grid(delimited.rows(text, delimiter), delimiter, header, notes, has_quoted_row_numbers(text))
