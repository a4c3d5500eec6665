"""Read the design matrix of a regression."""

import os
import re

import numpy as np
from numpy.typing import NDArray

from ..common.errors import warn
from ..common.messages import brief
from .cells import Row, is_comment, is_missing, is_number, is_text, width
from .delimited import Trial, sample_lines
from .grid import Grid, Stated, open_grid
from .layout import Layout, UnsureHeaderError, find_layout, name_key
from .row_names import has_row_names
from .table import take_head
from .totals import is_summary_label
from .whole_table import body_rows, cell_numbers, naming

_COUNTERS = ("id", "obs", "observation", "row", "rowname", "rownames", "index", "no", "no.", "nr", "#", "case")


def _comma_if_plain(text: str) -> str | None:
    """In a matrix `1,5` is two regressors, unless one name stands above it."""
    rows = [cells[: width(cells)] for _, cells in Trial("\n".join(sample_lines(text, None)), ",").rows]
    even = len({len(cells) for cells in rows}) == 1 and len(rows[0]) > 1
    values = (cell.strip() for cells in rows[1:] for cell in cells)
    return "," if even and len(rows) > 1 and all(re.fullmatch(r"[-+\d.eE]+", cell) for cell in values) else None


def _layout(grid: Grid) -> Layout:
    """A doubt about the first row costs little: if it is settled wrongly, the number of rows does not match n."""
    head = take_head(grid.rows, grid.header)
    if not head:
        raise ValueError("the file is empty")
    header, (number, first) = grid.header, head[0]
    if header is None and all(map(is_number, first[1 : width(first)])) and not is_comment(first):
        if is_number(first[0]):
            header = 0
        elif not first[0].strip() and all(cells[0].strip() for _, cells in head[1:]):
            header = number
    try:
        return find_layout(head, None, header)
    except UnsureHeaderError as error:
        named = not all(is_number(cell) for cell in dict(head)[error.row] if cell.strip())
        if named:
            grid.notes.append(f"Row {error.row} was taken to hold the names of the columns.")
            return find_layout(head, None, error.row)
        start = [number for number, _ in head].index(error.row)
        return Layout(head[:start], None, head[start:])


def _regressors(grid: Grid, layout: Layout, rows: list[Row]) -> list[int]:
    """The places of the columns that are neither empty nor labels."""
    written = layout.header[1] if layout.header else []
    named = {place for place, name in enumerate(written) if name.strip()}
    places = sorted(named | {place for _, cells in rows for place, cell in enumerate(cells) if cell})
    first = [cells[places[0]] for _, cells in rows]
    heading = (written[places[0]] if places[0] in named else "").strip()
    shifted = Layout([], layout.header and (0, [heading]), [(0, [cell]) for cell in first])
    if grid.row_names or has_row_names(shifted) or (len(set(first)) == len(first) > 1 and all(map(is_text, first))):
        for (number, _), label in zip(rows, first, strict=True):
            if number == rows[-1][0] and is_summary_label(label):
                raise ValueError(f"row {number} ({brief(label)}) looks like a summary: remove it, or rename it")
        grid.notes.append(f"Column {places[0] + 1} names the rows, and is not a regressor.")
        return places[1:]
    if written and not heading and len(set(first)) > 1 and all(map(str.isdecimal, first)):
        raise ValueError(f"column {places[0] + 1} has no name: give it one if it is a regressor, or else remove it")
    if name_key(heading) in _COUNTERS and first == [str(row + 1) for row in range(len(first))]:
        warn(f"the column {brief(heading)} of the design counts the rows. It was read as a regressor: else remove it")
    return places


def read_design_matrix(path: str | os.PathLike[str]) -> tuple[NDArray[np.float64], list[str]]:
    """The matrix, with a row for each observation, and notes on what was passed over or guessed."""
    with naming(path):
        grid = open_grid(path, Stated(), known_delimiter=_comma_if_plain)
        layout = _layout(grid)
        rows = body_rows(grid, layout)
        places = _regressors(grid, layout, rows)
        if not places:
            raise ValueError("no column holds numbers: the file must have a row of numbers for each observation")
        names = {at: brief(layout.names[at]) if layout.header else str(at + 1) for at in places}
        for at in places:
            found = [(number, row[at]) for number, row in rows if at < len(row) and not is_missing(row[at])]
            if found and all(is_text(cell) for _, cell in found):
                raise ValueError(
                    f"row {found[0][0]}, column {names[at]} has text ({brief(found[0][1])}), and the file must hold a "
                    "row of numbers for each observation. Code a factor as columns of 0 and 1, and remove other text"
                )
        cells = [(number, names[at], row[at] if at < len(row) else "") for number, row in rows for at in places]
        for number, name, cell in cells:
            if is_missing(cell):
                raise ValueError(f"row {number}, column {name} has no value, and a design needs every one")
        return cell_numbers(cells, grid.delimiter).reshape(len(rows), len(places)), grid.notes
