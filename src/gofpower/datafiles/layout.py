"""Where the header and the numbers are, going by the first rows of a table."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from ..common.messages import brief
from .cells import Row, is_comment, is_missing, is_number, is_numeric, is_text, plain, width


@dataclass(frozen=True)
class Layout:
    """The rows above the table, its header if it has one, and the first rows below."""

    above: list[Row]
    header: Row | None
    body: list[Row]

    @cached_property
    def names(self) -> list[str]:
        """A column with no name goes by its number."""
        written = [" ".join(cell.split()) for cell in self.header[1]] if self.header else []
        count = max([width(written), *(width(cells) for _, cells in self.body)])
        return [(written[place] if place < len(written) else "") or str(place + 1) for place in range(count)]


def name_key(name: str) -> str:
    """What is left of a name without letter case, spaces and underscores."""
    return re.sub(r"[\s_]+", "", unicodedata.normalize("NFKC", plain(name)).casefold())


def numeric_columns(rows: list[Row]) -> list[int]:
    """The columns in which a quarter or more of the filled cells are numbers."""
    balance: dict[int, int] = {}
    numeric = set()
    for _, cells in rows:
        for place, cell in enumerate(() if is_comment(cells) else cells):
            if is_numeric(cell):
                numeric.add(place)
                balance[place] = balance.get(place, 0) + 3
            elif numeric and not is_missing(cell):
                balance[place] = balance.get(place, 0) - 1
    return sorted(place for place in numeric if balance[place] >= 0)


class UnsureHeaderError(ValueError):
    """A row that may or may not hold the names."""

    def __init__(self, message: str, row: int = 0) -> None:
        super().__init__(message)
        self.row = row


def _unsure(row: Row, doubt: str, otherwise: str) -> ValueError:
    shown = brief(", ".join(cell for cell in row[1][:20] if cell.strip()))
    message = f"row {row[0]} ({shown}) {doubt}. Set header to {row[0]} if it holds the names, {otherwise}"
    return UnsureHeaderError(message, row[0])


def _is_title(cells: list[str], columns: int) -> bool:
    return (width(cells) == 1 < columns) or (is_comment(cells) and width(cells) != columns) or "```" in cells[0]


def _after_details(head: list[Row], columns: int) -> int | None:
    """The place of a header that follows lines such as `Rows:,89`."""
    for place, (_, cells) in enumerate(head[:50]):
        labelled = is_text(cells[0]) and (width(cells) <= 2 < columns or cells[0].rstrip().endswith(":"))
        if not (labelled or _is_title(cells, columns)) or is_numeric(cells[0]):
            is_names = width(cells) >= columns and any(map(is_text, cells)) and not any(map(is_numeric, cells))
            return place if is_names else None
    return None


def may_be_names(first: list[str], below: list[Row], numeric: list[int]) -> bool:
    """Whether a first row with numbers is more like names: years, pandas' 0, 1, 2, or words among them."""
    cells = [plain(first[place]) for place in numeric if place < len(first) and not is_missing(first[place])]
    if len(below) < 2:
        return False
    if not all(map(is_number, cells)):
        return any(map(is_text, cells)) or all(
            map(is_number, (c for _, row in below[:2] for c in row if is_numeric(c)))
        )
    others = (plain(row[place]) for _, row in below for place in numeric if place < len(row))
    if cells == [str(place) for place in range(len(cells))]:
        return len(cells) > 2 or not first[0].strip() or all(re.search(r"[.,]\d{8}", cell) for cell in others)
    years = all(re.fullmatch(r"(19|20)\d\d", cell) for cell in cells)
    return years and not any(re.fullmatch(r"\d{4}([.,]\d*)?", cell) for cell in others)


def _refuse_doubtful(header: Row, above: list[Row], numeric: list[int], columns: int) -> None:
    """A first value that is mistyped must not pass for a name."""
    names = [plain(header[1][place]) for place in numeric if place < len(header[1])]
    if any(re.match(r"[\W\d]*\d", name) and len(re.findall(r"[^\W\d]", name)) < 2 for name in names):
        raise _unsure(header, "may be a header or a mistyped number", "or else mend it")
    for number, cells in reversed(above):
        if is_comment(cells) or _is_title(cells, columns):
            continue
        if columns == 1:  # a title has several words, or a blank row below it
            has_number = bool(re.search(r"(?<!\S)[-+]?\d", names[0]))
            doubtful = number + 1 == header[0] and (" " not in cells[0].strip() or has_number)
        else:
            full = width(cells) >= columns and not cells[0].rstrip().endswith(":")
            doubtful = full and all(is_text(cells[place]) for place in numeric if place < len(cells))
        if doubtful:
            raise _unsure(header, f"is not numbers, and row {number} may be the header", "or else mend or remove it")


def _find_header(head: list[Row], wanted: str | None) -> tuple[int, bool]:
    """The place of the table's first row, and whether that is a header."""
    numeric = numeric_columns(head)

    def has(test: Callable[[str], bool], cells: list[str]) -> bool:
        return any(place < len(cells) and test(cells[place]) for place in numeric)

    data = [place for place, (_, cells) in enumerate(head) if has(is_numeric, cells) and not is_comment(cells)]
    first = data[0] if data else len(head)
    widths = Counter(width(head[place][1]) for place in data or range(len(head)))
    columns = max(widths, key=lambda count: (widths[count], count))
    details = _after_details(head, columns)
    if details is not None and details > first:
        return details, True
    for place in reversed(range(min(first + 1, len(head))) if wanted else ()):
        cells = head[place][1]
        named = any(name_key(cell) == name_key(wanted or "") and not is_number(cell) for cell in cells)
        if named and (place < first or may_be_names(cells, head[first + 1 :], numeric)):
            return place, True
    if not data:
        return 0, True
    for place in reversed(range(first)):
        if has(is_text, head[place][1]) and not _is_title(head[place][1], columns):
            _refuse_doubtful(head[place], head[:place], numeric, columns)
            return place, True
    if may_be_names(head[first][1], head[first + 1 :], numeric):
        raise _unsure(head[first], "may be a header or data", "or to 0 if there is no header")
    titles = takewhile(lambda row: _is_title(row[1], columns) and not is_missing(row[1][0]), head[:first])
    return len(list(titles)), False


def find_layout(head: list[Row], wanted: str | None, header: int | None) -> Layout:
    """Lay out the first rows that are not blank. `header` is a row's number, 0 for none, or None to find out."""
    if header is None:
        start, named = _find_header(head, wanted)
    elif header:
        start, named = sum(number < header for number, _ in head), True
        if start == len(head) or head[start][0] != header:
            raise ValueError(f"header is set to {header}, but row {header} is blank or past the end of the file")
    else:
        start, named = 0, False
    return Layout(head[:start], head[start] if named else None, head[start + named :])
