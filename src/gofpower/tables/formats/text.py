"""A table as plain text for a terminal."""

import dataclasses
import unicodedata
from collections import Counter
from collections.abc import Sequence

from ...common.printable import printable
from ..table import Cell, Symbol, Table, Text, parts, plain
from .column_widths import Widths, wrap
from .escaping import one_line
from .latex_maths import as_ascii, is_understood, parse

_GAP = 2
_WIDEST_HEADING = 44


def _columns_taken(text: str) -> int:
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)


def _padded(text: str, width: int, right: bool = True) -> str:
    padding = " " * (width - _columns_taken(text))
    return padding + text if right else text + padding


def _lines(text: Text, limit: int) -> list[str]:
    return wrap(printable(one_line(plain(text))), limit, _columns_taken)


def _widest(lines: Sequence[str]) -> int:
    return max(map(_columns_taken, lines))


def _aligned(cells: Sequence[Cell], starred: bool) -> list[str]:
    """The cells of a column, all of one width."""
    values = ["-" if cell.value is None else one_line(plain(cell.value)) for cell in cells]
    errors = ["" if cell.error is None else f" ({one_line(plain(cell.error))})" for cell in cells]
    left, right = _widest(values), _widest(errors)
    return [
        _padded(value, left)
        + ("*" if cell.bold else cell.mark.plain if cell.mark else " " * starred)
        + _padded(error, right, False)
        for cell, value, error in zip(cells, values, errors, strict=True)
    ]


def _abbreviated(table: Table) -> Table:
    """The table with its symbols in place of long names above the columns, and a note that explains them."""
    typed = {s: as_ascii(parse(s.math)) for s in table.symbols() if is_understood(parse(s.math))}
    uses = Counter([*typed.values(), *(plain(heading) for heading in {h for column in table.columns for h in column})])
    short: dict[str | Symbol, str] = {s: t for s, t in typed.items() if uses[t] == 1 and 0 < len(t) < len(s.plain)}
    columns = [tuple(tuple(short.get(p, p) for p in parts(heading)) for heading in column) for column in table.columns]
    key = "; ".join(f"{text}: {plain(symbol)}" for symbol, text in short.items())
    return dataclasses.replace(table, columns=columns, notes=[key + ".", *table.notes]) if short else table


class _Page:
    def __init__(self, table: Table, width: int) -> None:
        self.table, self.width, rows = table, width, table.rows
        self.starred = any(cell.bold or cell.mark for row in rows for cell in row.cells)
        self.cells = [_aligned(column, self.starred) for column in zip(*(row.cells for row in rows), strict=True)]
        self.stub_headings = [stub.heading for stub in table.stubs]
        if table.across is not None:
            self.stub_headings[-1] = f"{plain(self.stub_headings[-1])} \\ {table.across.plain}"
        labels = zip(*(row.labels for row in rows), self.stub_headings, strict=True)
        self.stubs = [max(_widest(self._label(label)) for label in set(column)) for column in labels]
        self.margin = sum(self.stubs) + _GAP * (len(self.stubs) - 1)
        self.heading_limit = max(min(_WIDEST_HEADING, width - self.margin - _GAP - 1), 8)
        cells = [_columns_taken(column[0]) + _GAP * (k in table.apart) for k, column in enumerate(self.cells)]
        self.widths = Widths(table, cells, lambda heading: _widest(self._heading(heading)), _GAP, {})
        self.panels = self.widths.panels(width - self.margin)

    def _label(self, text: Text) -> list[str]:
        return _lines(text, self.width * 2 // 5)

    def _heading(self, text: Text) -> list[str]:
        return [line + " " * self.starred for line in _lines(text, self.heading_limit)]

    def _side(self, labels: Sequence[Text]) -> list[str]:
        """The lines of a row's labels."""
        wrapped = [self._label(label) for label in labels]
        stubs = list(zip(wrapped, self.stubs, self.table.stubs, strict=True))
        return [
            (" " * _GAP).join(_padded("".join(lines[k : k + 1]), size, stub.numeric) for lines, size, stub in stubs)
            for k in range(max(map(len, wrapped)))
        ]

    def _sizes(self, panel: list[int]) -> dict[int, int]:
        """Each column's width with its gap. A wide heading stretches the first column under it."""
        sizes = dict.fromkeys(panel, 0)
        for tier in reversed(range(self.table.depth)):
            for _, under in self.table.spans(tier, panel):
                sizes[under[0]] += int(self.widths.of(under, tier)) - sum(sizes[k] for k in under)
        return sizes

    def _head(self, panel: list[int], sizes: dict[int, int]) -> list[str]:
        lines = []
        for tier in range(self.table.depth):
            spans = [(self._heading(h), sum(sizes[k] for k in under)) for h, under in self.table.spans(tier, panel)]
            if not any(line.strip() for heading, _ in spans for line in heading):
                continue
            for k in range(-max(len(heading) for heading, _ in spans), 0):
                lines.append("".join(_padded(h[k] if -k <= len(h) else "", size) for h, size in spans))
            if tier + 1 < self.table.depth:
                lines.append("".join(" " * _GAP + ("-" if h[0].strip() else " ") * (size - _GAP) for h, size in spans))
        side = self._side(self.stub_headings)
        side, lines = [" " * self.margin] * (len(lines) - len(side)) + side, [""] * (len(side) - len(lines)) + lines
        return [left + right for left, right in zip(side, lines, strict=True)]

    def panel(self, panel: list[int]) -> list[str]:
        sizes = self._sizes(panel)
        rule = "-" * (self.margin + sum(sizes.values()))
        lines, position = [*self._head(panel, sizes), rule], 0
        for section in self.table.sections:
            if position:
                lines.append(rule if section.summary else "")
            if section.heading is not None:
                lines += _lines(section.heading, self.width)
            for row in (row for block in section.blocks() for row in block):
                first, *rest = self._side(row.labels)
                lines += [first + "".join(_padded(self.cells[k][position], sizes[k]) for k in panel), *rest]
                position += 1
        return [*lines, rule]


def to_text(table: Table, width: int) -> str:
    """The table in as many panels as it needs to fit `width` characters."""
    page = _Page(table, width)
    if len(page.panels) > 1:
        page = _Page(_abbreviated(table), width)
    lines = _lines(table.caption, width)
    for panel in page.panels:
        lines += ["", *page.panel(panel)]
    for note in filter(None, [*page.table.footnotes("*"), table.provenance]):
        lines += _lines(note, width)
    return "\n".join(printable(line.rstrip()) for line in lines)
