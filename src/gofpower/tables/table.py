"""A table as it is read, free of any format. Nothing in it is escaped yet."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ..catalog.labels import math_value


@dataclass(frozen=True)
class Symbol:
    """Something with a plain name, and with LaTeX mathematics for the formats that can show it."""

    plain: str
    math: str


Text: TypeAlias = str | Symbol | tuple[str | Symbol, ...]
Column: TypeAlias = tuple[Text, ...]
"""A column's headings from the top down. Neighbours share the headings that they have in common."""


def parts(text: Text) -> tuple[str | Symbol, ...]:
    """The pieces of a text, in order."""
    return text if isinstance(text, tuple) else (text,)


def plain(text: Text) -> str:
    """A text with each symbol given by its name."""
    return "".join(part if isinstance(part, str) else part.plain for part in parts(text))


def number(value: float, decimals: int, scientific: bool = False) -> Text | None:
    """A rounded number, or None for NaN."""
    if math.isnan(value):
        return None
    if math.isfinite(value) and (scientific or abs(value) >= 1e10):
        digits, exponent = f"{value:z.{decimals}e}".split("e")
        return Symbol(f"{digits}e{exponent}", rf"{digits}\cdot10^{{{int(exponent)}}}")
    text = f"{value:z.{decimals}f}"
    if math.isinf(value):
        return Symbol(text, math_value(value))
    return Symbol(text, text) if text.startswith("-") else text


class Cell(NamedTuple):
    """A value, or None if the cell is empty. `error` follows it in parentheses, and `mark` points to a note.

    `shade` is how dark its background is, from 0 to 1.
    """

    value: Text | None = None
    error: Text | None = None
    bold: bool = False
    mark: Symbol | None = None
    italic: bool = False
    shade: float = 0


class Stub(NamedTuple):
    """A column that says what the rows are. Numbers are set flush right."""

    heading: Text
    numeric: bool = False


class Row(NamedTuple):
    """A label for each stub, and a cell for each column. A `strong` row has its labels in bold."""

    labels: tuple[Text, ...]
    cells: tuple[Cell, ...]
    strong: bool = False


class Section(NamedTuple):
    """Rows under an optional heading. A summary is ruled off from what it summarises."""

    rows: Sequence[Row]
    heading: Text | None = None
    summary: bool = False

    def blocks(self) -> Iterator[list[Row]]:
        """The runs of rows that share their first label, with the labels that repeat left blank."""
        for _, run in itertools.groupby(self.rows, lambda row: row.labels[0]):
            rows = list(run)
            yield [rows[0], *(_without_repeats(row, above) for above, row in itertools.pairwise(rows))]


def _without_repeats(row: Row, above: Row) -> Row:
    same = next((k for k in range(len(row.labels)) if row.labels[k] != above.labels[k]), len(row.labels) - 1)
    return row._replace(labels=("",) * same + row.labels[same:])


class Span(NamedTuple):
    """A heading, and the positions of the columns under it."""

    heading: Text
    columns: list[int]


@dataclass(frozen=True)
class Table:
    """Every column has the same number of headings, of which the upper ones may be blank.

    Attributes
    ----------
    bold_means
        The end of the sentence "Bold marks ...".
    provenance
        How to reproduce the numbers.
    across
        What the lowest headings are values of, such as n.
    apart
        The columns that have extra space before them.
    part
        What tells it from the other tables of its result, such as "n = 20".
    key
        What its symbols stand for. None leaves that to `completed`.
    """

    caption: Text
    stubs: Sequence[Stub]
    columns: Sequence[Column]
    sections: Sequence[Section]
    notes: Sequence[Text] = ()
    bold_means: str = ""
    provenance: str = ""
    across: Symbol | None = None
    apart: frozenset[int] = frozenset()
    part: Text = ""
    key: Sequence[Text] | None = None

    @property
    def depth(self) -> int:
        """The number of rows of headings."""
        return len(self.columns[0])

    @property
    def rows(self) -> list[Row]:
        """The rows of all the sections."""
        return [row for section in self.sections for row in section.rows]

    @property
    def has_bold(self) -> bool:
        return any(cell.bold for row in self.rows for cell in row.cells)

    @property
    def is_shaded(self) -> bool:
        return any(cell.shade for row in self.rows for cell in row.cells)

    def starts_of_groups(self) -> set[int]:
        """The columns that are set apart, or that have other upper headings than the one before."""
        return {k for k in range(1, len(self.columns)) if self.columns[k][:-1] != self.columns[k - 1][:-1]} | self.apart

    def names(self) -> set[Text]:
        """Each heading and label, and each piece of those and of the caption."""
        texts = {*(heading for column in self.columns for heading in column), self.caption}
        texts |= {label for row in self.rows for label in row.labels}
        texts |= {section.heading for section in self.sections if section.heading is not None}
        return texts.union(*map(parts, texts))

    def columns_with_errors(self) -> list[bool]:
        """For each column, whether any of its cells shows an error."""
        columns = zip(*(row.cells for row in self.rows), strict=True)
        return [any(cell.error is not None for cell in column) for column in columns]

    def footnotes(self, emphasis: str = "Bold") -> list[Text]:
        """The notes, what the emphasis means if any cell has it, and the key."""
        explained = bool(self.bold_means) and self.has_bold
        return [*self.notes, *[f"{emphasis} marks {self.bold_means}."] * explained, *(self.key or ())]

    def spans(self, tier: int, columns: Sequence[int]) -> list[Span]:
        """One row of headings over some of the columns."""
        runs = itertools.groupby(columns, lambda k: self.columns[k][: tier + 1])
        return [Span(headings[-1], list(run)) for headings, run in runs]

    def symbols(self) -> list[Symbol]:
        """The symbols in the headings of the columns."""
        found = (part for column in self.columns for heading in column for part in parts(heading))
        return list(dict.fromkeys(part for part in found if isinstance(part, Symbol)))


Judge: TypeAlias = Callable[[Sequence[Table]], float]
"""How badly some tables fit the page of a format. 0 is a perfect fit, and a second panel costs about 1."""
