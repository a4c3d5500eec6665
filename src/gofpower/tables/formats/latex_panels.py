"""A table in one style: its panels, and each entry as LaTeX source."""

import functools
from collections.abc import Sequence, Sized
from typing import Any

from ..table import Cell, Row, Section, Symbol, Table, Text, parts
from .column_widths import Widths
from .latex_boxes import Box, boxed, error, inline, strong, value, widest_piece
from .latex_page import Page, Style

_WIDEST_HEADING = 85
_WIDEST_LABEL = 0.42  # as a share of the text width
_LONGEST_TURNED = 110
_GROUP_GAP = 3  # points, on top of the padding
_APART_GAP = 8
_MARK = 3
LONGEST_UNBROKEN = 10
"""Rows that are kept on one page."""


def cell_widths(table: Table) -> list[float]:
    """The width of each column's cells."""
    columns = list(map(set, zip(*(row.cells for row in table.rows), strict=True)))
    values, errors = ([max(box(cell).width for cell in column) for column in columns] for box in (value, error))
    return [width + (beside + 2 if beside else 0) for width, beside in zip(values, errors, strict=True)]


class Typeset:
    """A table in a style, split into panels that fit a page. Widths are those of 10-point type, unless in points."""

    def __init__(self, table: Table, cells: Sequence[float], page: Page, style: Style) -> None:
        self.table, self.page, self.style, self._cells = table, page, style, cells
        self._scale = page.font(style.size).scale
        self._room = page.width / self._scale if style.grouped else page.width
        self._shaded, self._heading = table.is_shaded, functools.cache(self._boxed_heading)
        self._errors = [paired and not self._shaded for paired in table.columns_with_errors()]
        self._extra = self._extra_gaps() if style.grouped else {}
        self._turned = self._too_wide() if style.turned else set()
        self._under = {
            heading: sum(cells[k] + 2 * style.padding for k in under) - 2 * style.padding
            for tier in range(table.depth * style.grouped)
            for heading, under in table.spans(tier, range(len(cells)))
        }
        labels = ({(row.labels[k], row.strong) for row in table.rows} for k in range(len(table.stubs)))
        self._stubs = [
            max(self._stub_heading(k).width, *(self.label(*each).width for each in column))
            for k, column in enumerate(labels)
        ]
        self._widths, margin = self._measured(page)
        self.panels = self._widths.panels(page.width / self._scale - margin)

    def _too_wide(self) -> set[Text]:
        """The lowest headings that are wider than their cells. If most are, all are taken, to look alike."""
        lowest = [column[-1] for column in self.table.columns]
        wide = [text for text, cells in zip(lowest, self._cells, strict=True) if inline(text).width > cells + 4]
        return set(lowest if 2 * len(wide) > len(lowest) else wide)

    def _extra_gaps(self) -> dict[int, float]:
        """Points before some of the columns. A mark hangs into the space after its cell."""
        extra = dict.fromkeys(self.table.starts_of_groups(), _GROUP_GAP) | dict.fromkeys(self.table.apart, _APART_GAP)
        marked = {k + 1 for row in self.table.rows for k, cell in enumerate(row.cells[:-1]) if cell.mark}
        needed = _MARK + 2 - 2 * self.style.padding
        return {k: gap for k in marked.union(extra) if (gap := max(extra.get(k, 0), needed * (k in marked))) > 0}

    def _measured(self, page: Page) -> tuple[Widths, float]:
        scale = page.font(self.style.size).scale
        gap, extra = 2 * self.style.padding / scale, {k: points / scale for k, points in self._extra.items()}
        widths = Widths(self.table, self._cells, lambda heading: self._heading(heading).width, gap, extra)
        return widths, sum(self._stubs) + gap * (len(self._stubs) - 1)

    def points(self, page: Page) -> float:
        """The width of the widest panel in the type of this page."""
        widths, margin = self._measured(page)
        edge = self.style.padding * self._shaded
        return (margin + max(map(widths.of, self.panels))) * page.font(self.style.size).scale + edge

    def label(self, text: Text, bold: bool = False) -> Box:
        """What stands in a stub."""
        limit = _WIDEST_LABEL * self._room
        return strong(boxed(text, limit / 1.16, "l", "t")) if bold else boxed(text, limit, "l", "t")

    def _stub_heading(self, k: int) -> Box:
        box, across = self.label(self.table.stubs[k].heading), self.table.across
        if across is None or k + 1 < len(self.table.stubs):
            return box
        sign = inline(Symbol("", across.math + "="))
        return Box(rf"{box.source}\quad\hfill{sign.source}", box.width + 10 + sign.width)

    def _boxed_heading(self, text: Text) -> Box:
        if text in self._turned:
            box = boxed(text, _LONGEST_TURNED, "l", "c")
            lines = box.width / 10.5  # a line is at least this much higher than its type is wide
            return Box(rf"\rotatebox{{90}}{{{box.source}}}", 12 * box.height, 0, max(lines + 0.3, 1))
        if any(isinstance(part, Symbol) for part in parts(text)) and inline(text).width <= self._room / 3:
            return inline(text)
        limit = min(max(self.style.heading, widest_piece(text)), _WIDEST_HEADING, self._room / 4)
        return boxed(text, max(limit, min(self._under.get(text, 0), self._room / 3)), "c", "b")

    def head_lines(self, panel: Sequence[int]) -> list[float]:
        """The height of each row of headings."""
        tiers = (self.table.spans(tier, panel) for tier in range(self.table.depth))
        return [max(self._heading(span.heading).height for span in spans) for spans in tiers]

    def _after(self, k: int, panel: Sequence[int]) -> str:
        """The end of a column's specification."""
        if k == panel[-1]:
            return "" if self._shaded else "@{}"
        return rf"@{{\hspace{{{2 * self.style.padding + self._extra[k + 1]:g}pt}}}}" if k + 1 in self._extra else ""

    def _rule(self, under: Sequence[int], panel: Sequence[int], start: int, count: int) -> str:
        trim = "l" if under[-1] == panel[-1] else "lr"
        if self._extra:
            padding, after = self.style.padding, self._extra.get(under[-1] + 1)
            left = 0 if under[0] in self._extra and under[0] != panel[0] else padding
            right = 0 if under[-1] == panel[-1] else padding if after is None else 2 * padding + after
            trim = f"l{{{left:g}pt}}r{{{right:g}pt}}"
        return rf"\cmidrule({trim}){{{start}-{start + count - 1}}}"

    def _stretched(self, panel: Sequence[int]) -> dict[int, float]:
        """The widths of the columns under a wider heading. LaTeX would give all the spare room to the last."""
        lowest, gap = self.table.depth - 1, 2 * self.style.padding / self._scale
        natural = {k: self._widths.of([k], lowest) for k in panel}
        widths = dict(natural)
        for tier in reversed(range(lowest * self.style.grouped)):
            for heading, under in self.table.spans(tier, panel):
                spare = self._heading(heading).width + gap - sum(widths[k] + self._extra.get(k, 0) for k in under[1:])
                spare -= widths[under[0]]
                widths |= {k: widths[k] + spare / len(under) for k in under if spare > 2 and len(under) > 1}
        return {k: width - gap for k, width in widths.items() if width > natural[k]}

    def _head(self, panel: Sequence[int]) -> list[dict[str, Any]]:
        tiers, stretched = [], self._stretched(panel)
        for tier in range(self.table.depth):
            last = tier + 1 == self.table.depth
            cells, rules = [self._stub_heading(k).source if last else "" for k in range(len(self._stubs))], []
            start, spans = len(cells) + 1, self.table.spans(tier, panel)
            for heading, under in spans:
                count, source = sum(1 + self._errors[k] for k in under), self._heading(heading).source
                if last and under[0] in stretched:
                    source = rf"\makebox[{stretched[under[0]] / 10.2:.2f}em][{'c' if count > 1 else 'r'}]{{{source}}}"
                spanning = rf"\multicolumn{{{count}}}{{c{self._after(under[-1], panel)}}}{{{source}}}"
                cells += [spanning] if count > 1 and source else [source] * count
                rules += [self._rule(under, panel, start, count)] * bool(source)
                start += count
            if last or rules:
                tiers.append({"cells": cells, "rules": "" if last else "".join(rules)})
        return tiers

    def _entries(self, cell: Cell, k: int) -> list[str]:
        """A shaded cell holds its error too, since the colour of one cell would cover the text of the one before."""
        entries = [value(cell).source, error(cell).source]
        entries[cell.error is not None] += rf"\rlap{{{inline(cell.mark).source}}}" if cell.mark else ""
        if self._errors[k]:
            return entries
        colour = rf"\cellcolor[gray]{{{1 - cell.shade:g}}}" if cell.shade else ""
        return [colour + r"\,".join(filter(None, entries))]

    def _row(self, row: Row, panel: Sequence[int], keep: bool) -> dict[str, Any]:
        labels = [self.label(label, row.strong) for label in row.labels]
        return {
            "labels": [label.source for label in labels],
            "cells": [entry for k in panel for entry in self._entries(row.cells[k], k)],
            "keep": keep,
            "lines": max(label.lines for label in labels),
        }

    def section_heading(self, section: Section, panel: Sequence[int]) -> Box:
        """What stands above its rows."""
        width = sum(self._stubs) + self._widths.of(panel)
        limit = min(max(width, self.page.width / 2), self.page.width) / 1.15  # italic capitals are wider
        return Box("", 0, 0) if section.heading is None else boxed(section.heading, limit, "l", "t")

    def is_spaced(self, blocks: Sequence[Sized]) -> bool:
        """Whether space separates the blocks of a section. A few blocks of two among single rows need none."""
        return sum(len(block) > 1 for block in blocks) > self.style.grouped * len(blocks) / 3

    def _section(self, section: Section, panel: Sequence[int]) -> dict[str, Any]:
        blocks, together = [], section.summary and len(section.rows) <= LONGEST_UNBROKEN
        for block in section.blocks():
            # A long block may break anywhere but next to its ends.
            keeps = [len(block) <= LONGEST_UNBROKEN or k < 2 or k > len(block) - 4 for k in range(len(block) - 1)]
            blocks.append([self._row(row, panel, keep) for row, keep in zip(block, [*keeps, together], strict=True)])
        heading, spaced = self.section_heading(section, panel), self.is_spaced(blocks)
        lines = heading.lines + 0.6 * (1 + spaced * len(blocks)) + sum(r["lines"] for block in blocks for r in block)
        return {
            "heading": heading.source,
            "summary": section.summary,
            "blocks": blocks,
            "spaced": spaced,
            "lines": lines,
        }

    def panel(self, panel: Sequence[int], sections: Sequence[Section]) -> dict[str, Any]:
        """These columns of these rows, as plain data for a template."""
        stubs = "".join("r" if stub.numeric else "l" for stub in self.table.stubs)
        columns = "".join((r"r@{\,}l" if self._errors[k] else "r") + self._after(k, panel) for k in panel)
        written = [self._section(section, panel) for section in sections]
        return {
            "spec": f"@{{}}{stubs}{columns}",
            "count": len(stubs) + sum(1 + self._errors[k] for k in panel),
            "head": self._head(panel),
            "sections": written,
            "lines": sum(1 + int(lines) for lines in self.head_lines(panel)) + 2 + sum(s["lines"] for s in written),
        }
