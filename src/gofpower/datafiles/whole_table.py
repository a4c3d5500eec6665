"""What the readers of design matrices and of critical values share. Neither has options to settle a doubt with."""

import contextlib
import os
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..common.errors import ArgumentError
from .cells import Row, is_comment, is_numeric, is_text, plain
from .grid import ABOVE, COMMENT, Grid
from .layout import Layout
from .numbers import to_numbers
from .table import aligned

_PLAIN_CSV = "Save the table alone as CSV, with commas between cells, decimal points, and nothing between thousands"


@contextlib.contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """Say which file an error is about."""
    try:
        yield
    except ValueError as error:
        message = f"{error.problem}. {_PLAIN_CSV}" if isinstance(error, ArgumentError) else error
        raise ValueError(f"{os.fspath(path)}: {message}") from None


def _is_remark(cells: list[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return is_text(filled[0]) and (len(filled) == 1 or filled[0].endswith(":")) and " " in " ".join(filled)


def body_rows(grid: Grid, layout: Layout) -> list[Row]:
    """All rows of values, with plain cells, and at least as many as there are names."""
    rows = [row for row in chain(layout.body, grid.rows) if plain("".join(row[1]))]
    comments, remarks = [number for number, cells in rows if is_comment(cells)], []
    rows = [row for row in rows if not is_comment(row[1])]
    while len(layout.names) > 1 and len(rows) > 1 and _is_remark(rows[-1][1]):
        remarks.append(rows.pop()[0])
    if layout.header and len(rows) > 1 and not rows[0][1][0].strip() and not any(map(is_numeric, rows[0][1])):
        grid.pass_over([rows.pop(0)[0]], "passed over as a row of units")
    if not rows:
        raise ValueError("the file has no rows of numbers")
    grid.pass_over([number for number, _ in layout.above], ABOVE)
    grid.pass_over(comments, COMMENT)
    grid.pass_over(remarks[::-1], "below the table, and passed over")
    padding = [""] * len(layout.names)
    return [(n, [*map(plain, cells), *padding[len(cells) :]]) for n, cells in aligned(rows, layout, grid.delimiter)]


def cell_numbers(cells: Sequence[tuple[int, str, str]], delimiter: str | None) -> NDArray[np.float64]:
    """Filled cells, each after its row's number and its column's name, read under one decimal mark."""
    texts = [cell for _, _, cell in cells]
    points = delimiter in (",", " ", "\n") and not any("," in cell for cell in texts)
    decimal = "." if points else None
    return to_numbers(texts, lambda i: f"row {cells[i][0]}, column {cells[i][1]}", decimal, set(), delimiter == ";")
