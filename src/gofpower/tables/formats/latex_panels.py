"""Lay a table out for LaTeX: its type size, its panels, and each entry as LaTeX source."""

import functools
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..table import Cell, Row, Section, Symbol, Table, Text, parts, plain
from . import escaping
from .column_widths import Widths, pieces, wrap
from .font_metrics import math_width, text_width
from .latex_maths import parse

_PAGE_HEIGHT = 520  # the 550 points of `article`, less a margin for error
_WIDEST_HEADING = 85
_WIDEST_LABEL = 0.42  # as a share of the text width
_MOST_LINES = 10
_LONGEST_UNBROKEN = 10  # rows that are kept on one page


class Size(NamedTuple):
    """A type size: its command, its widths relative to 10 points, its line height and the padding of its columns."""

    command: str
    scale: float
    line: float
    padding: float


_SIZES = (Size("", 1, 12, 6), Size(r"\small", 0.93, 11, 4), Size(r"\footnotesize", 0.855, 9.5, 3))


class Box(NamedTuple):
    """LaTeX source, with its estimated width at 10 points."""

    source: str
    width: float
    lines: int = 1


@functools.lru_cache(4096)
def _inline(text: Text) -> Box:
    source, width = "", 0.0
    for part in parts(text):
        if isinstance(part, Symbol):
            source, width = f"{source}${part.math}$", width + math_width(parse(part.math))
        else:
            source, width = source + escaping.latex(part), width + text_width(escaping.typesettable(part))
    return Box(source, width)


def _boxed(text: Text, limit: float, align: str, anchor: str) -> Box:
    """Text on as many lines as it needs. Mathematics that is too wide gives way to its plain name."""
    if (whole := _inline(text)).width <= limit:
        return whole
    lines = wrap(escaping.typesettable(plain(text)), limit, text_width)
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 3 : -2] = ["…"]
    boxes = [_inline(line) for line in lines]
    if len(boxes) == 1:
        return boxes[0]
    stack = r"\\".join(box.source for box in boxes)
    source = rf"\begin{{tabular}}[{anchor}]{{@{{}}{align}@{{}}}}{stack}\end{{tabular}}"
    return Box(source, max(box.width for box in boxes), len(boxes))


def paragraph(text: Text, width: float) -> Box:
    """Running text, in which long names may break."""

    def breakable(word: re.Match[str]) -> str:
        cut = pieces(word[0], width / 4, text_width) if text_width(word[0]) > width / 2 else [word[0]]
        return r"\allowbreak{}".join(map(escaping.latex, cut))

    fitting = [part if _inline(part).width < width / 2 else plain(part) for part in parts(text)]
    source = "".join(
        re.sub(r"\S+", breakable, escaping.typesettable(part)) if isinstance(part, str) else _inline(part).source
        for part in fitting
    )
    return Box(source, width, 1 + int(_inline(tuple(fitting)).width / (0.8 * width)))


def _value(cell: Cell) -> Box:
    box = Box("--", 5) if cell.value is None else _inline(cell.value)
    # Bold figures are as wide as the others in Computer Modern, but not in every font.
    return Box(rf"\textbf{{{box.source}}}", 1.05 * box.width) if cell.bold else box


def _error(cell: Cell) -> Box:
    return Box("", 0) if cell.error is None else _inline(("(", *parts(cell.error), ")"))


class Typeset:
    """A table set in the largest type that gives the fewest panels no wider than `width` points."""

    def __init__(self, table: Table, width: float) -> None:
        self._table, self.width, rows = table, width, table.rows
        self._errors = table.columns_with_errors()
        self._cells = [
            max(_value(cell).width for cell in column) + (max(_error(cell).width for cell in column) + 2) * with_error
            for column, with_error in zip(zip(*(row.cells for row in rows), strict=True), self._errors, strict=True)
        ]
        labels = zip(*(row.labels for row in rows), [stub.heading for stub in table.stubs], strict=True)
        self._stubs = [max(self._label(label).width for label in set(column)) for column in labels]
        self.size = min(_SIZES, key=self._cost)
        self._widths, self._margin, self._panels = self._split(self.size)

    def _label(self, text: Text) -> Box:
        return _boxed(text, _WIDEST_LABEL * self.width, "l", "t")

    def _heading(self, text: Text) -> Box:
        is_mathematics = any(isinstance(part, Symbol) for part in parts(text))
        roomy = is_mathematics and _inline(text).width <= self.width / 3
        return _inline(text) if roomy else _boxed(text, min(_WIDEST_HEADING, self.width / 4), "c", "b")

    def _split(self, size: Size) -> tuple[Widths, float, list[list[int]]]:
        gap = 2 * size.padding / size.scale
        widths = Widths(self._table, self._cells, lambda heading: self._heading(heading).width, gap)
        margin = sum(self._stubs) + gap * (len(self._stubs) - 1)
        return widths, margin, widths.panels(self.width / size.scale - margin)

    def _cost(self, size: Size) -> tuple[bool, int]:
        widths, margin, panels = self._split(size)
        return (margin + max(map(widths.of, panels))) * size.scale > self.width, len(panels)

    def _panel_width(self, panel: Sequence[int]) -> float:
        return self._margin + self._widths.of(panel)

    @property
    def share(self) -> float:
        """The share of the text width that the widest panel takes."""
        return max(map(self._panel_width, self._panels)) * self.size.scale / self.width

    def _head(self, panel: Sequence[int]) -> tuple[list[dict[str, Any]], int]:
        tiers, lines = [], 0
        for tier in range(self._table.depth):
            last = tier + 1 == self._table.depth
            cells, rules = [self._label(stub.heading).source if last else "" for stub in self._table.stubs], []
            start, spans = len(cells) + 1, self._table.spans(tier, panel)
            for heading, under in spans:
                count, source = sum(1 + self._errors[k] for k in under), self._heading(heading).source
                align = ("c" if count > 1 else "r") + "@{}" * (under[-1] == panel[-1])
                cells.append(rf"\multicolumn{{{count}}}{{{align}}}{{{source}}}" if count > 1 else source)
                trim = "l" if under[-1] == panel[-1] else "lr"
                rules.append(rf"\cmidrule({trim}){{{start}-{start + count - 1}}}")
                start += count
            tiers.append({"cells": cells, "rules": "" if last else "".join(rules)})
            lines += 1 + max(self._heading(span.heading).lines for span in spans)
        return tiers, lines

    def _row(self, row: Row, panel: Sequence[int], keep: bool) -> dict[str, Any]:
        labels, cells = [self._label(label) for label in row.labels], []
        for k in panel:
            cells += [_value(row.cells[k]).source, *[_error(row.cells[k]).source] * self._errors[k]]
        lines = max(label.lines for label in labels)
        return {"labels": [label.source for label in labels], "cells": cells, "keep": keep, "lines": lines}

    def _section(self, section: Section, panel: Sequence[int]) -> dict[str, Any]:
        blocks, together = [], section.summary and len(section.rows) <= _LONGEST_UNBROKEN
        for block in section.blocks():
            # A long block may break anywhere but next to its ends.
            keeps = [len(block) <= _LONGEST_UNBROKEN or k < 2 or k > len(block) - 4 for k in range(len(block) - 1)]
            blocks.append([self._row(row, panel, keep) for row, keep in zip(block, [*keeps, together], strict=True)])
        limit = min(max(self._panel_width(panel), self.width / 2), self.width) / 1.15  # italic capitals are wider
        heading = Box("", 0, 0) if section.heading is None else _boxed(section.heading, limit, "l", "t")
        spaced = any(len(block) > 1 for block in blocks)
        lines = heading.lines + 0.6 * (1 + spaced * len(blocks)) + sum(r["lines"] for block in blocks for r in block)
        return {
            "heading": heading.source,
            "summary": section.summary,
            "blocks": blocks,
            "spaced": spaced,
            "lines": lines,
        }

    def _panel(self, panel: Sequence[int]) -> dict[str, Any]:
        stubs = "".join("r" if stub.numeric else "l" for stub in self._table.stubs)
        columns = "".join(r"r@{\,}l" if self._errors[k] else "r" for k in panel)
        head, head_lines = self._head(panel)
        sections = [self._section(section, panel) for section in self._table.sections]
        return {
            "spec": f"@{{}}{stubs}{columns}@{{}}",
            "count": len(stubs) + sum(1 + self._errors[k] for k in panel),
            "head": head,
            "sections": sections,
            "lines": head_lines + 2 + sum(section["lines"] for section in sections),
        }

    def panels(self) -> list[dict[str, Any]]:
        """Each panel as plain data for a template."""
        return [self._panel(panel) for panel in self._panels]

    def is_long(self, panels: Sequence[dict[str, Any]], text_lines: int) -> bool:
        """Whether the panels, with so many lines of caption and notes, are too tall for one page."""
        return self.size.line * sum(panel["lines"] for panel in panels) + 11 * (text_lines + 1) > _PAGE_HEIGHT


def whole_rows(table: Table) -> list[dict[str, Any]]:
    """Every row with all its labels and cells, unsplit and unwrapped, for a user's template."""
    return [
        {
            "group": _inline(section.heading or "").source,
            "summary": section.summary,
            "labels": [_inline(label).source for label in row.labels],
            "cells": [f"{_value(cell).source} {_error(cell).source}".rstrip() for cell in row.cells],
        }
        for section in table.sections
        for row in section.rows
    ]


def whole_headings(table: Table) -> dict[str, list[str]]:
    """One heading for each stub and each column, for a user's template."""
    return {
        "stubs": [_inline(stub.heading).source for stub in table.stubs],
        "columns": [" ".join(_inline(heading).source for heading in column) for column in table.columns],
    }
