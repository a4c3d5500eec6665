"""The cells of one column of a table, or of a list of values."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..common.messages import brief, nearest
from .cells import Row, is_blank, is_comment, is_missing, is_numeric, plain, width
from .layout import Layout, name_key, numeric_columns
from .row_names import has_row_names
from .source import MAX_COLUMNS, MAX_ROWS, refuse_past
from .totals import is_summary_label

ALL = "all"
"""The column that stands for every value of a file with no header."""

_HEAD_ROWS = 1000
_HEAD_CELLS = 100_000


class SeveralColumnsError(ValueError):
    """A data file has several numeric columns, and none was chosen.

    Attributes
    ----------
    columns
        What `read_column` accepts as `column`. For a file of numbers alone, with no header, the last is "all".

    See Also
    --------
    read_column : Its `column` argument makes the choice.

    Examples
    --------
    >>> import gofpower as gp
    >>> try:
    ...     gp.read_column(b"height;weight\\n170;65\\n182;80\\n")
    ... except gp.SeveralColumnsError as error:
    ...     print(error.columns)
    ('height', 'weight')
    """

    def __init__(self, message: str, columns: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.columns = tuple(columns)


@dataclass
class Gathered:
    """Filled cells with the numbers of their rows, and by index the labels of rows that may be totals."""

    cells: list[str] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    labels: dict[int, str] = field(default_factory=dict)
    comments: list[int] = field(default_factory=list)
    empty: int = 0

    def add(self, number: int, cell: str) -> bool:
        if is_missing(cell):
            self.empty += 1
            return False
        self.cells.append(plain(cell))
        self.rows.append(number)
        return True


def take_head(rows: Iterator[Row], header: int | None) -> list[Row]:
    """The first rows that are not blank."""
    head: list[Row] = []
    count = cells = 0
    for row in rows:
        if not is_blank(row[1]):
            head.append(row)
            if row[0] >= (header or 0):
                count, cells = count + 1, cells + len(row[1])
            if count >= _HEAD_ROWS or (cells > _HEAD_CELLS and count > 3):
                break
    return head


def _listed(names: list[str]) -> str:
    return ", ".join(map(brief, names[:30])) + (f" and {len(names) - 30} more" if len(names) > 30 else "")


def _several(layout: Layout, places: list[int]) -> SeveralColumnsError:
    names = [*layout.names, *map(str, range(len(layout.names) + 1, max(places) + 2))]
    counts = Counter(names)
    choices = [names[place] if counts[names[place]] == 1 else f"#{place + 1}" for place in places]
    message = f"the file has several numeric columns: {_listed(choices)}. Set column to one of them"
    if layout.header is None and len(places) == len(names):
        return SeveralColumnsError(f"{message}, or to {ALL!r} if the values are one sample", [*choices, ALL])
    return SeveralColumnsError(message, choices)


def is_list(layout: Layout, delimiter: str | None) -> bool:
    """Whether numbers with no header run on from line to line, rather than stand in columns."""
    rows = [cells for _, cells in layout.body if not is_comment(cells)]
    if layout.header is not None or max(map(width, rows), default=0) < 2:
        return False
    if len(rows) == 1:
        return True
    if delimiter not in (" ", ",", ", ") or not all(is_numeric(cell) for row in rows for cell in row[: width(row)]):
        return False
    *full, last = widths = list(map(width, rows))
    if len(rows[-1]) == last and all(len(row) == width(row) + 1 for row in rows[:-1]):
        return True  # a comma ends every line but the last
    if any(len(row) > width(row) for row in rows):
        return False
    return (last < min(full) > 3) or 2 * widths.count(max(widths)) < len(widths)


def only_numeric_column(layout: Layout, row_names: bool) -> int:
    """`row_names` says that the first column is known to hold them."""
    names, numeric = layout.names, numeric_columns(layout.body)
    if len(numeric) > 1 and numeric[0] == 0 and (row_names or has_row_names(layout)):
        numeric = numeric[1:]
    if len(numeric) > 1:
        raise _several(layout, numeric)
    if not numeric and len(names) > 1:
        number, cells = layout.body[0]
        raise ValueError(f"no column holds numbers: row {number} has {_listed(cells[: width(cells)])}")
    return numeric[0] if numeric else 0


def find_column(layout: Layout, column: str | int) -> int:
    """The place of a column that is given by its name, or else by its number."""
    names = layout.names
    if isinstance(column, str):
        for key in (str, name_key):
            wanted = key(column)
            places = [place for place, name in enumerate(names) if key(name) == wanted]
            if len(places) == 1:
                return places[0]
            if places:
                choices = [f"#{place + 1}" for place in places]
                message = f"several columns are named {brief(column)}: set column to one of {_listed(choices)}"
                raise SeveralColumnsError(message, choices)
    numbers = {str(place + 1): place for place in range(len(names))}
    if (place := numbers.get(str(column).strip().removeprefix("#"))) is not None:
        return place
    if layout.header is None:
        raise ValueError(f"there is no column {brief(column)}: with no header, they are numbered 1 to {len(names)}")
    hint = nearest(column, names) if isinstance(column, str) else "They are numbered from 1."
    raise ValueError(f"there is no column {brief(column)}: row {layout.header[0]} has {_listed(names)}. {hint}")


def gather_all(rows: Iterable[Row]) -> Gathered:
    """Every value, row by row."""
    found = Gathered()
    for number, cells in rows:
        if is_comment(cells):
            found.comments.append(number)
            continue
        refuse_past(MAX_ROWS, len(found.cells) + len(cells), "values")
        for cell in cells[: width(cells)]:
            found.add(number, cell)
    return found


def aligned(rows: Iterable[Row], layout: Layout, delimiter: str | None) -> Iterator[Row]:
    """The rows that are not blank. One whose cells may have slipped into other columns is an error."""
    usual = Counter(len(cells) for _, cells in layout.body).most_common(1)[0][0]
    expected = len(layout.header[1]) if layout.header else usual
    for number, cells in rows:
        if is_blank(cells):
            continue
        if delimiter and len(cells) != expected and not is_comment(cells):
            too_long = width(cells) > expected or (len(cells) > max(expected, usual) and expected > 1)
            if too_long or delimiter == " ":
                cause = "is empty or has a space in it" if delimiter == " " else f"with {delimiter!r} lacks quotes"
                raise ValueError(f"row {number} has {len(cells)} cells, not {expected}: perhaps a cell {cause}")
        yield number, cells


def gather_column(rows: Iterable[Row], layout: Layout, place: int, chosen: bool) -> Gathered:
    """One column. `chosen` is false if it was taken for being the only numeric one, which later rows may disprove."""
    count, found, numeric = len(layout.names), Gathered(), set(numeric_columns(layout.body))
    refuse_past(MAX_COLUMNS, count, "columns")
    filled = {other for _, cells in layout.body for other, cell in enumerate(cells) if not is_missing(cell)}
    unseen = [] if chosen else sorted(set(range(count)) - filled - {place})
    label = min(set(range(count)) - numeric, default=0)
    previous = layout.header[0] if layout.header else layout.body[0][0] - 1
    for number, cells in rows:
        if count == 1:  # here a blank row cannot be told from an empty cell
            found.empty += number - previous - 1
        previous = number
        if is_comment(cells):
            found.comments.append(number)
            continue
        for other in unseen:
            if other < len(cells) and cells[other] and is_numeric(cells[other]):
                raise _several(layout, sorted([place, other]))
        if found.add(number, cells[place] if place < len(cells) else "") and count > 1:
            for cell in (cells[0], *cells[label : label + 1]):
                if is_summary_label(cell):
                    found.labels[len(found.cells) - 1] = cell
    return found
