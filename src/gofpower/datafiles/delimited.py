"""Text as rows of cells, and the delimiter that makes them."""

import contextlib
import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise, takewhile

from ..common.errors import ArgumentError
from ..common.messages import brief
from .cells import SPELLING, Row, is_blank, is_comment, is_missing, is_number, is_numeric, is_text, plain, width
from .source import MAX_CELLS, MAX_ROWS, refuse_past

LINES = "\n"
"""The delimiter of a file with one value a line."""

_NEVER_IN_NUMBERS = ("\t", ";", "|")
_UNUSED = "\x1f"
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 1000


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        yield text[start:end]
        start = end


def _split(text: str, delimiter: str, strict: bool) -> Iterator[Row]:
    lines: Iterable[str] = _lines(text)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip(" \n").removeprefix("# " * (i == 0)) for i, line in enumerate(lines))
    elif delimiter == ", ":
        lines = (re.sub(r",(?: |$)", _UNUSED, line) for line in lines)
    character = _UNUSED if delimiter in (LINES, ", ") else delimiter
    reader, number = csv.reader(lines, delimiter=character, skipinitialspace=True, strict=strict), 1
    try:
        for cells in reader:
            if strict and reader.line_num > number and any(c[:1] in (character, "\n") and "\n" in c for c in cells):
                raise csv.Error  # ditto marks, which would swallow the rows between them
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise ValueError(
            f"row {number} has a quotation mark that is not closed at the end of its cell, or a cell that is too long"
        ) from None


def rows(text: str, delimiter: str) -> Iterator[Row]:
    """Every row, numbered by the line that it starts on."""
    refuse_past(MAX_ROWS, text.count("\n"), "rows")
    if delimiter != " ":
        refuse_past(MAX_CELLS, text.count(delimiter), "cells")
    for line in re.finditer(rf"^.{{{2 * MAX_ROWS},}}", text, re.MULTILINE) if len(text) > 2 * MAX_ROWS else ():
        refuse_past(MAX_ROWS, line[0].count(delimiter), "values in a row")
    return _split(text, delimiter, True)


def _has_values(cell: str) -> bool:
    return is_numeric(cell) or all(map(is_number, re.split(r"[,\s]+", cell.strip(" ,"))))


class Trial:
    """The start of the text, split at one delimiter."""

    def __init__(self, sample: str, delimiter: str) -> None:
        self.delimiter, self.rows = delimiter, []
        with contextlib.suppress(ValueError):
            for number, cells in islice(_split(sample, delimiter, False), _SAMPLE_ROWS):
                if not is_blank(cells):
                    self.rows.append((number, cells))
        self.data = [cells for _, cells in self.rows if any(map(is_numeric, cells)) and not is_comment(cells)]
        self.columns = Counter(map(len, self.data)).most_common(1)[0][0] if self.data else 0
        self.splits = 2 * sum(len(cells) > 1 for cells in self.data) >= max(len(self.data), 1)
        self.digits = sum(sum(map(str.isdigit, cell)) for cells in self.data for cell in cells if is_number(cell))
        self.clean = all(is_numeric(c) or not any(map(str.isdigit, c)) for cells in self.data for c in cells)
        self.above = list(takewhile(lambda cells: not any(map(_has_values, cells)), (c for _, c in self.rows)))

    @property
    def has_header(self) -> bool:
        """Whether a row of names is as wide as the rows of numbers."""
        full = max(map(width, self.data), default=0)
        return any(len(cells) > 1 and len(cells) in (self.columns, full) for cells in self.above)


def _ambiguous(number: int, line: str, delimiter: str, decimal: str | None = None) -> ValueError:
    marks = " or ".join(repr(mark) for mark, pattern in SPELLING.items() if pattern.fullmatch(plain(line)))
    return ArgumentError(
        f"row {number}: {brief(line.strip())} is ambiguous, since a {'space' if delimiter == ' ' else 'comma'} may "
        "separate values or be part of a number",
        advice=f". Set delimiter to {delimiter!r} for the first, or decimal to {decimal or marks} for the second",
    )


def _one_a_line(lines: Trial, decimal: str | None) -> bool:
    """Whether most lines are one number each."""
    body = [cells[0] for _, cells in lines.rows[len(lines.above) :] if not is_missing(cells[0])]
    single = [line for line in body if (SPELLING[decimal].fullmatch(plain(line)) if decimal else is_number(line))]
    if len(body) == 1 and len(re.findall("[, ]", body[0].strip())) > 1:
        return False
    with_digits = sum(any(map(str.isdigit, cells[0])) for _, cells in lines.rows[: len(lines.above)])
    return 2 * len(single) > len(body) + max(with_digits - 2, 0) or (
        len(body) == 2 and bool(single) and all(map(is_numeric, body))
    )


def _refuse_two_readings(lines: Trial, raw: list[str], comma: Trial, space: Trial) -> None:
    """Such as `1,5` on every line, with no name above to say that there is one column."""
    top = lines.rows[: len(lines.above) + 1]
    named = any(is_text(cells[0]) and below == number + 1 for (number, cells), (below, _) in pairwise(top))
    for number, (line, *_) in lines.rows[len(lines.above) :]:
        if is_number(line) and '"' not in raw[number - 1]:
            if "," in line and (not named or comma.has_header):
                raise _ambiguous(number, line, ",")
            if " " in line.strip() and (not named or space.splits):
                raise _ambiguous(number, line, " ")


def _comma_or_space(comma: Trial, space: Trial, raw: list[str], decimal: str | None) -> str:
    """For rows of several numbers with no header."""
    for number, cells in space.rows:
        line = raw[number - 1]
        if '"' not in line and re.search(r"\d,\d", line) and all(is_number(c.removesuffix(",")) for c in cells):
            if re.search(r"\d, +\S", line):
                if decimal is None:
                    raise _ambiguous(number, line, ",", "',' or '.'")
                return ", "
            if len(cells) > 1:
                return " "
    if space.splits and space.digits > comma.digits:
        if comma.splits and decimal is None and any(is_text(c) for cells in space.data for c in cells):
            number = next(number for number, cells in comma.rows if cells is comma.data[0])
            raise _ambiguous(number, raw[number - 1], ",", "',' or '.'")
        return " "
    return "," if comma.data and any(len(cells) > 1 for cells in comma.data) else LINES


def sample_lines(text: str, header: int | None) -> list[str]:
    """The first lines, with those above the header blanked."""
    raw = text[:_SAMPLE_CHARACTERS].split("\n")
    if len(text) > _SAMPLE_CHARACTERS and len(raw) > 2:
        raw.pop()
    skipped = min(max((header or 0) - 1, 0), len(raw))
    raw[:skipped] = [""] * skipped
    return raw


def find_delimiter(text: str, decimal: str | None, header: int | None) -> str:
    """The delimiter, or an error where two are as likely and give different numbers."""
    raw = sample_lines(text, header)
    sample = "\n".join(raw)
    rare = [trial for mark in _NEVER_IN_NUMBERS if mark in sample and (trial := Trial(sample, mark)).splits]
    comma, space, lines = (Trial(sample, delimiter) for delimiter in (",", " ", LINES))
    for trial in rare:
        if trial.has_header or (trial.clean and trial.digits >= comma.digits):
            return trial.delimiter
    single = _one_a_line(lines, decimal)
    # "Mass, kg" above "1,5" may be one name
    one_name = single and all(", " in cells[0] for cells in lines.above[-1:]) and bool(lines.above)
    if comma.splits and comma.has_header and not one_name:
        return ","
    if best := max((t for t in rare if t.digits >= comma.digits), key=lambda t: t.digits, default=None):
        return best.delimiter
    if space.splits and space.has_header and space.digits >= comma.digits and not single:
        return " "
    if single:
        if decimal is None:
            _refuse_two_readings(lines, raw, comma, space)
        return LINES
    if lines.above and lines.data and not comma.splits and not all(map(is_number, space.data[0] if space.data else "")):
        return LINES  # a name above numbers with units
    if not comma.data and not space.data:
        return next((mark for mark in (*_NEVER_IN_NUMBERS, ",") if mark in sample), LINES)
    return _comma_or_space(comma, space, raw, decimal)


def declared_delimiter(text: str) -> tuple[str, str | None]:
    """The text without a first line such as `sep=;`, which Excel reads, and the delimiter that it gives."""
    line = re.match(r'"?sep=([,;|\t ])"?[,;\t]*(?=\n)', text, re.IGNORECASE)
    return (text[line.end() :], line[1]) if line else (text, None)
