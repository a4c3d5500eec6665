"""Read a table of critical values."""

import math
import os
import re
from collections.abc import Sequence
from typing import TypeAlias

from ..common import checks
from ..common.messages import brief
from .cells import Row, is_missing
from .delimited import Trial, sample_lines
from .grid import Grid, Stated, open_grid
from .layout import Layout, name_key
from .table import take_head
from .totals import is_summary_label
from .whole_table import body_rows, cell_numbers, naming

Record: TypeAlias = dict[str, str | int | float]

_NEEDED = ("stat", "n", "level")
_SIDES = [f"crit_{side}{bound}" for side in ("left", "right") for bound in ("", "_low", "_high")]
_SHARES = ("reject_at_left", "reject_at_right")
_NUMERIC = ("n", "level", *_SIDES, *_SHARES)
_BY_KEY = {name_key(name): name for name in ("stat", *_NUMERIC)}


def _names(cells: Sequence[str]) -> list[str]:
    """A known column in its own spelling, and any other as it is written."""
    return [_BY_KEY.get(name_key(re.sub(r"[-.#]", "", cell)), cell.strip()) for cell in cells]


def _header_place(rows: list[Row]) -> int | None:
    return next((place for place, (_, cells) in enumerate(rows) if set(_NEEDED) <= set(_names(cells))), None)


def _delimiter_of_names(text: str) -> str | None:
    sample = "\n".join(sample_lines(text, None))
    return next((mark for mark in ",;\t| " if _header_place(Trial(sample, mark).rows) is not None), None)


def _layout(grid: Grid) -> tuple[Layout, list[str]]:
    head = take_head(grid.rows, None)
    if not head:
        raise ValueError("the file is empty")
    place = _header_place(head)
    if place is None:
        number, cells = max(head, key=lambda row: len(set(_names(row[1])) & set(_BY_KEY.values())))
        absent = " or ".join(name for name in _NEEDED if name not in _names(cells))
        raise ValueError(
            f"row {number} ({brief(', '.join(cells))}) has no column {absent}. "
            "The columns must be stat, n, level, and crit_left or crit_right"
        )
    number, names = head[place][0], _names(head[place][1])
    for name in names:
        if name in _BY_KEY.values() and names.count(name) > 1:
            raise ValueError(f"row {number} has the column {name} twice")
    if not set(names) & set(_SIDES):
        raise ValueError(f"row {number} ({brief(', '.join(head[place][1]))}) has no column crit_left or crit_right")
    return Layout(head[:place], head[place], head[place + 1 :]), names


def _statistic(cell: str) -> str | int:
    whole = re.fullmatch(r"(\d{1,9})(?:[.,]0*)?", cell, re.ASCII)
    return int(whole[1]) if whole else cell


def _ends_in_a_total(records: list[Record]) -> bool:
    sizes = [float(record.get("n", 0)) for record in records]
    return len(sizes) > 2 and bool(is_summary_label(str(records[-1].get("stat")))) and sizes[-1] == sum(sizes[:-1])


def _check(record: Record) -> None:
    if absent := [name for name in _NEEDED if name not in record]:
        raise ValueError(f"{absent[0]} is empty")
    record["n"] = checks.whole_number("n", record["n"])
    checks.probability("level", record["level"])
    for name in _SHARES:
        checks.check_range(name, record.get(name, 0), 0, 1)
    left, right = float(record.get("crit_left", -math.inf)), float(record.get("crit_right", math.inf))
    if left > right:
        raise ValueError(f"crit_left = {left:g} is above crit_right = {right:g}")


def read_critical_table(path: str | os.PathLike[str]) -> tuple[list[Record], list[str]]:
    """A record for each row, without its empty cells, and notes on what was passed over or guessed.

    Columns other than those of critical values stay text.
    """
    with naming(path):
        grid = open_grid(path, Stated(), known_delimiter=_delimiter_of_names)
        layout, names = _layout(grid)
        rows = [row for row in body_rows(grid, layout) if _header_place([row]) is None]  # files may have been joined
        if not rows:
            raise ValueError("the file has no rows of numbers")
        records: dict[int, Record] = {number: {} for number, _ in rows}
        typed = []
        for number, cells in rows:
            for name, cell in zip(names, cells, strict=False):
                if name not in _NUMERIC:
                    records[number] |= {name: _statistic(cell) if name == "stat" else cell} if name and cell else {}
                elif re.fullmatch(r"[-+]?inf(inity)?", cell, re.IGNORECASE | re.ASCII):  # a side that never rejects
                    records[number][name] = float(cell)
                elif not is_missing(cell):
                    typed.append((number, name, cell))
        for (number, name, _), value in zip(typed, cell_numbers(typed, grid.delimiter).tolist(), strict=True):
            records[number][name] = value
        if _ends_in_a_total(list(records.values())):
            grid.pass_over([records.popitem()[0]], "passed over as a total")
        for number, record in records.items():
            try:
                _check(record)
            except ValueError as error:
                raise ValueError(f"row {number}: {error}") from None
        return list(records.values()), grid.notes
