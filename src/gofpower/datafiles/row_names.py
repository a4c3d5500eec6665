"""The names that R and pandas write before each row. R's `write.table` gives their column no heading at all."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..common.errors import ArgumentError
from ..common.messages import brief
from .cells import Row, is_comment, is_number, is_numeric, is_text
from .delimited import Trial, sample_lines
from .layout import Layout, may_be_names, numeric_columns

_DELIMITERS = ("\t", ";", "|", ",", " ")
_NO_HEADING = re.compile(r"\s*(|Unnamed: 0|\.\.\.1)\s*")  # the last two, once pandas or readr has read it back
_FEW = 5
"""Fewer rows than this may well start with 1, 2, 3 by chance."""


class ShortHeader(NamedTuple):
    """A row of names that lacks a cell for the row names below it."""

    row: int
    delimiter: str

    def filled(self, rows: Iterator[Row]) -> Iterator[Row]:
        """The rows, with that cell."""
        return ((number, ["", *cells] if number == self.row else cells) for number, cells in rows)


def _distinct_integers(cells: Sequence[str]) -> list[int] | None:
    whole = all(re.fullmatch(r"0|[1-9]\d{0,9}", cell, re.ASCII) for cell in cells)
    return list(map(int, cells)) if whole and len(set(cells)) == len(cells) else None


def _look_counted(numbers: list[int]) -> bool:
    """Whether distinct integers are like the numbers of all rows, or of most, rather than like measurements."""
    count, span, rising = len(numbers), max(numbers) - min(numbers) + 1, numbers == sorted(numbers)
    if span == count and (min(numbers) == 1 or (rising and count >= _FEW)):
        return rising or count >= 2 * _FEW
    return span <= 2 * count and count >= (2 if rising else 4) * _FEW


def has_row_names(layout: Layout) -> bool:
    """Whether the first column has no heading, and a different whole number or word in each row."""
    if layout.header is None or not _NO_HEADING.fullmatch(layout.header[1][0]):
        return False
    found = [cells[0].strip() for _, cells in layout.body if not is_comment(cells)]
    return _distinct_integers(found) is not None or all(map(is_text, found))


def has_quoted_row_numbers(text: str) -> bool:
    """Whether each line starts with a whole number of its own in quotes, though other numbers have none."""
    lines = [line for line in sample_lines(text, None) if line.strip()]
    found = {start[1] for line in lines if (start := re.match(r'"(\d+)"(?:.*[,;\t ])-?\d', line))}
    return len(found) == len(lines)


def _may_be_split_numbers(rows: list[list[str]], delimiter: str) -> bool:
    """Whether each row may owe its extra cell to a number with the delimiter in it, as `1,5` or `1 234.5`."""
    points = any(re.search(r"\d\.\d", cell) for cells in rows for cell in cells)
    tail = re.compile(r"\d+(?:[eE][-+]?\d+)?" if delimiter == "," and not points else r"\d{3}(?:[.,]\d*)?")
    return all(
        any(re.fullmatch(r"[-+]?\d[\d ]*", left) and tail.fullmatch(right) for left, right in pairwise(cells))
        for cells in rows
    )


def _question(number: int, line: str, otherwise: str, advice: str) -> ArgumentError:
    problem = (
        f"row {number}: {brief(line.strip())} is ambiguous, since it may start with a row name, as R writes it, or"
    )
    return ArgumentError(f"{problem} {otherwise}", advice=advice)


def _table(trial: Trial) -> tuple[Row, list[Row]] | None:
    """A row of names, and the rows below it, if all of those have one more cell and a first cell of their own."""
    rows = [row for row in trial.rows if not is_comment(row[1])]
    start = next((at for at in range(len(rows) - 1, 0, -1) if len(rows[at - 1][1]) != len(rows[-1][1])), 0)
    if not start or any(is_numeric(cells[0]) for _, cells in rows[: start - 1]):
        return None
    header, body = rows[start - 1], rows[start:]
    names = {cells[0].strip() for _, cells in body}
    fits = len(body[0][1]) == len(header[1]) + 1 and len(names) == len(body) and "" not in names
    adjacent = body[0][0] == header[0] + 1 or len(header[1]) > 1
    return (header, body) if fits and adjacent and any(cells[-1].strip() for _, cells in body) else None


def _one_column_has_names(
    body: list[Row], raw: list[str], delimiter: str, decimal: str | None, notes: list[str]
) -> bool:
    """For lines such as `1,36` or `1 172.5`, each of which is also one number."""
    number, line = body[0][0], raw[body[0][0] - 1]
    if delimiter == " ":
        return len(body) >= _FEW and decimal is None
    if decimal == "," or any(re.match(r"0\d", cells[1]) for _, cells in body):
        return False
    if decimal == ".":
        return not all(re.match(r"\d{3}(?!\d)", cells[1]) for _, cells in body)
    if len(body) >= _FEW:
        advice = ". Set delimiter to ',' for the first, or decimal to ',' or '.' for the second"
        raise _question(number, line, "be one number", advice)
    if len(body) > 2:
        notes.append(f"Row {number} ({brief(line.strip())}) was read as one number, not as a row name and a value.")
    return False


def _is_quoted_as_by_r(heading: str, lines: list[str], delimiter: str) -> bool:
    """Whether the names of columns and rows are in quotes, and numbers are not."""
    mark = re.escape(delimiter)
    quoted = heading.lstrip().startswith('"') and all(re.match(f'"[^"]*"{mark}', line) for line in lines)
    return quoted and bool(re.search(rf"{mark}(?:-?\d|NA)", re.sub('"[^"]*"', "", "".join(lines))))


def _are_bare_names(names: list[str], delimiter: str, several: bool) -> bool:
    """Whether first cells that have no quotes may be row names. `several` is false if one column follows them."""
    if numbers := _distinct_integers(names):
        subset = several and len(names) > 1 and (delimiter != " " or numbers == sorted(numbers))
        return subset or (_look_counted(numbers) and (several or len(names) > 1))
    if not several and delimiter in ", ":
        return False  # the header is as likely a title, which gives the same values
    if delimiter == "," and any(re.search(r"\d\s+[-+]?\d+$", name) for name in names):
        return False  # columns between spaces, with decimal commas
    return len(names) > 1 and all(is_text(name) and re.search(r"[^\W\d]|\d-\d", name) for name in names)


def _has_names(
    mark: str, raw: list[str], header: Row, body: list[Row], stated: bool, decimal: str | None, notes: list[str]
) -> bool:
    """`stated` says that the user has given `mark` as the delimiter."""
    lines, names = [raw[number - 1].strip() for number, _ in body], [cells[0].strip() for _, cells in body]
    numeric, first = [place for place in numeric_columns(body) if place], body[0][1]
    if not numeric or any(is_text(first[place]) for place in numeric):
        return False  # that is the header, below a title
    several, numbers = len(header[1]) > 1, _distinct_integers(names)
    if _is_quoted_as_by_r(raw[header[0] - 1], lines, mark):
        if numbers or not several or mark != ",":
            return True
    elif (
        not (all(map(is_text, header[1])) and _are_bare_names(names, mark, several))
        or any(", " in line for line in lines)
        or (not numbers and may_be_names(first, body[1:], numeric))
    ):
        return False
    if not several:
        if not stated and all(map(is_number, lines)):
            return _one_column_has_names(body, raw, mark, decimal, notes)
        return stated or " " not in header[1][0].strip()  # several words are a title
    certain = bool(numbers and len(numbers) >= _FEW and _look_counted(numbers))
    if mark in ", " and not (stated and decimal) and _may_be_split_numbers([c[certain:] for _, c in body], mark):
        word = "','" if mark == "," else "'space'"
        advice = f". For the first, set delimiter to {word} and set decimal to '.'. Else put such numbers in quotes"
        raise _question(body[0][0], lines[0], "have one cell too many because a number is split in two", advice)
    return True


def find_short_header(
    text: str, delimiter: str | None, decimal: str | None, header: int | None, notes: list[str]
) -> ShortHeader | None:
    """The header of a table from `write.table`, if this is one. The arguments are what the user has stated."""
    raw = sample_lines(text, header)
    sample = "\n".join(raw)
    for mark in (mark for mark in _DELIMITERS if header != 0 and delimiter in (None, mark)):
        if mark not in sample and mark != " ":
            continue
        trial = Trial(sample, mark)
        table, stated = _table(trial), delimiter is not None
        if table and header in (None, table[0][0]) and _has_names(mark, raw, *table, stated, decimal, notes):
            notes.append(f"Row {table[0][0]} is one cell short, so each row below starts with its name, as in R.")
            return ShortHeader(table[0][0], mark)
        if trial.splits and (mark != "," or trial.has_header or len({len(cells) for _, cells in trial.rows}) == 1):
            break  # an ordinary table, which a later delimiter would only misread
    return None
