"""Read one column of numbers from a data file."""

import operator
import os
from collections import deque
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from ..common.errors import ArgumentError
from ..common.messages import brief
from . import table
from .cells import plain
from .grid import ABOVE, COMMENT, Grid, Stated, open_grid
from .layout import Layout, UnsureHeaderError, find_layout, numeric_columns
from .numbers import marks_shown, to_numbers
from .source import MAX_COLUMNS
from .totals import without_totals

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True, eq=False)
class Column:
    """The numbers of one column of a data file, from `read_column`.

    Attributes
    ----------
    values
        The numbers, in the order of the file, as a read-only array. None is NaN or infinite.
    name
        The column's name, or None if the file has no header.
    empty
        How many cells were empty or held a marker such as NA. They are not in `values`.
    notes
        Sentences on what was passed over or guessed, such as a title or a code page.

    See Also
    --------
    read_column : Make one.
    battery : Takes one as its sample.

    Examples
    --------
    >>> import gofpower as gp
    >>> column = gp.read_column(b"weight\\n1.5\\nNA\\n2.5\\n")
    >>> column.name, column.values.tolist(), column.empty
    ('weight', [1.5, 2.5], 1)
    """

    values: NDArray[np.float64]
    name: str | None
    empty: int
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.values.flags.writeable = False

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype, copy=copy)


def _name_or_number(argument: str, value: Any) -> str | int | None:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{argument} must be a name, or a number from 1, not {brief(value)}")
    return operator.index(value)


def _checked_delimiter(delimiter: Any) -> str | None:
    if delimiter is None:
        return None
    mark = _DELIMITER_NAMES.get(delimiter.lower(), delimiter) if isinstance(delimiter, str) else ""
    if len(mark) != 1 or mark.isalnum() or mark in '"\r\0.+-':
        raise ValueError(f"delimiter must be a character such as ',' or ';', 'tab' or 'space', not {brief(delimiter)}")
    return mark


def _check_options(decimal: Any, encoding: Any, header: Any) -> None:
    if decimal is not None and (not isinstance(decimal, str) or decimal not in (".", ",")):
        raise ValueError(f"decimal must be '.' or ',', not {brief(decimal)}")
    if not isinstance(encoding, str | None):
        raise TypeError(f"encoding must be a name such as 'utf-8' or 'cp1252', not {brief(encoding)}")
    if header is not None and (not isinstance(header, int | np.integer) or header < 0):
        raise ValueError(f"header must be the number of the row of names, from 1, or 0 for none, not {brief(header)}")


def _marks_elsewhere(layout: Layout, place: int) -> set[str]:
    others = set(numeric_columns(layout.body)) - {place}
    return marks_shown([plain(cell) for _, cells in layout.body for at, cell in enumerate(cells) if at in others])


def _read(grid: Grid, column: str | int | None, decimal: str | None) -> Column:
    rows, header, delimiter, notes = grid.rows, grid.header, grid.delimiter, grid.notes
    head = table.take_head(rows, header)
    if not head:
        raise ValueError("the file is empty")
    shortened = [(number, cells[: MAX_COLUMNS + 1]) for number, cells in head]
    layout = find_layout(shortened, column if isinstance(column, str) else None, header)
    if not layout.body:
        raise ValueError(f"the file has no numbers: nothing follows row {head[-1][0]} ({brief(head[-1][1][0])})")
    body, name, elsewhere = chain(head[-len(layout.body) :], rows), None, set()
    if (column is None and table.is_list(layout, delimiter)) or (column == table.ALL and layout.header is None):
        found, where = table.gather_all(body), ""
        if column is None and len(layout.body) > 1:
            notes.append("The rows were read as one list of values, not as a table.")
    else:
        if layout.header:  # a row that is too long would pass for one more column
            deque(table.aligned(layout.body, layout, delimiter), 0)
        place = (
            table.only_numeric_column(layout, grid.row_names) if column is None else table.find_column(layout, column)
        )
        found = table.gather_column(table.aligned(body, layout, delimiter), layout, place, column is not None)
        name, elsewhere = layout.names[place] if layout.header else None, _marks_elsewhere(layout, place)
        where = f", column {brief(name) if name else place + 1}" if name or len(layout.names) > 1 else ""
        if column is None and name is None and where:
            notes.append(f"Column {place + 1} of {len(layout.names)} was read: the others are not numbers.")
    if not found.cells:
        raise ValueError(f"there are no numbers in the file{where}: all {found.empty} cells are empty or NA")
    values = to_numbers(found.cells, lambda i: f"row {found.rows[i]}{where}", decimal, elsewhere, delimiter == ";")
    grid.pass_over([number for number, _ in layout.above], ABOVE)
    grid.pass_over(found.comments, COMMENT)
    return Column(without_totals(values, found.rows, found.labels, notes), name, found.empty, tuple(notes))


def read_column(
    source: str | os.PathLike[str] | bytes | IO[bytes],
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    header: int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Column:
    """Read a column of numbers from a CSV, TSV, plain text or xlsx file of up to 100 MB.

    The format is found from the content. Where that is ambiguous, or a cell is not a number, a ValueError names the
    row and the cause, and the keyword that settles it.

    Parameters
    ----------
    source : str, path-like, bytes or binary file
        A path, bytes, or a binary file object.
    column : str or int, optional
        A name, in any letter case, or a number from 1. It is needed if several columns are numeric: without it, a
        `SeveralColumnsError` lists them. "all" takes every value of a file that has no header.
    sheet : str or int, optional
        A workbook's sheet, by name or by number from 1. It is needed if several have numbers.
    header : int, optional
        The number of the row of names, from 1, or 0 if there is none. True and False stand for 1 and 0.
    delimiter : str, optional
        One character, "tab" or "space". A space stands for any run of spaces and tabs.
    decimal : {".", ","}, optional
        "." or ",". The other one may then separate thousands.
    encoding : str, optional
        Such as "cp1251".

    Returns
    -------
    Column
        The values, the column's name, the count of empty cells, and notes on what was passed over or guessed.

    See Also
    --------
    battery : Run many tests on the values.

    Examples
    --------
    >>> import gofpower as gp
    >>> data = gp.read_column(b"Plot;Yield\\nA;1,5\\nB;NA\\nC;2,25\\n")
    >>> data.name, data.values.tolist(), data.empty
    ('Yield', [1.5, 2.25], 1)
    """
    column, sheet = _name_or_number("column", column), _name_or_number("sheet", sheet)
    delimiter = _checked_delimiter(delimiter)
    _check_options(decimal, encoding, header)
    stated = Stated(sheet, None if header is None else int(header), delimiter, decimal, encoding)
    try:
        return _read(open_grid(source, stated, str(column or "")), column, decimal)
    except (ArgumentError, UnsureHeaderError) as error:  # these classes are for the readers that have no options
        raise ValueError(str(error)) from None
