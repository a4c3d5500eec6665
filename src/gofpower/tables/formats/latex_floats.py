"""Fit a table to its paper: choose its style, and share its rows among floats if one page is too short.

A `longtable` would do the sharing, but it is an error in two columns and leaves whatever rows remain to the last page.
"""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..table import Row, Section, Table, parts
from .latex_boxes import paragraph
from .latex_page import LONG_RUN_STYLES, NARROWEST_COLUMN, NOTES, STYLES, Page, Paper, Style
from .latex_panels import LONGEST_UNBROKEN, Typeset, cell_widths

_RULE = 5.5  # points that a rule of booktabs or an \addlinespace takes
_CAPTION_SKIPS = 18
_LONG_NOTES = 65  # points
_PADDINGS = (5, 4, 3, 2.5, 2)
_LONGEST_LINE = 390
_MANY_CELLS = 1500  # more than a page holds in any style
_FILLED = 0.9  # the share of a ragged line that holds text

_PANEL, _CONTINUATION, _FURTHER_TABLE, _OTHER_TYPE, _OVERFLOW = 1, 2, 0.6, 0.5, 100
"""What each costs, on the scale of a `Judge`."""


class _Run(NamedTuple):
    """Rows of one section that stay on one page, with their height in lines."""

    section: int
    rows: Sequence[Row]
    lines: float
    spaced: bool


class _Piece(NamedTuple):
    """What one `tabular` holds."""

    panel: Sequence[int]
    runs: Sequence[_Run]


class Fit:
    """A table in one style, shared among floats."""

    def __init__(self, typeset: Typeset, paper: Paper) -> None:
        self._typeset, self._paper, self._table, self.style = typeset, paper, typeset.table, typeset.style
        page = paper.pages[0]
        self._width = typeset.points(page)
        self.environment = paper.environment(self._width)
        self._notes_size = max(self.style.size, NOTES)
        self._notes_width = math.floor(min(max(self._width, NARROWEST_COLUMN), page.width))
        self._notes = [paragraph(note, self._notes_width) for note in self._table.footnotes()]
        # Long notes under a narrow table take the whole line, which is narrower in a column.
        self._notes_fill = False
        if self._notes_width < 0.8 * min(page.width, _LONGEST_LINE) and self._notes_height(page) > _LONG_NOTES:
            self._notes_fill = page.width <= _LONGEST_LINE or not self.environment.endswith("*")
            self._notes_width = math.floor(min(page.width, _LONGEST_LINE))
        self._caption = paragraph(self._table.caption, min(page.width, paper.width))
        self._notes_apart = self._notes_height(paper.pages[-1]) > 0.6 * page.height
        self._heading_lines = functools.cache(self._lines_of_heading)
        runs = list(self._runs())
        self._floats = [[_Piece(panel, runs) for panel in typeset.panels]]
        if not self._is_short_enough(page):
            self._floats = self._shared(runs, paper.pages[-1])

    def _runs(self) -> Iterator[_Run]:
        for k, section in enumerate(self._table.sections):
            blocks = [list(run) for _, run in itertools.groupby(section.rows, lambda row: row.labels[0])]
            spaced = self._typeset.is_spaced(blocks)
            for block in blocks:
                count = math.ceil(len(block) / LONGEST_UNBROKEN)
                for part in range(count):
                    rows = block[part * len(block) // count : (part + 1) * len(block) // count]
                    # Only the first row of a block shows its first label.
                    labels = (row.labels[row is not rows[0] :] for row in rows)
                    heights = (max(self._typeset.label(label).height for label in shown or [""]) for shown in labels)
                    yield _Run(k, rows, sum(heights), spaced and not part)

    def _notes_height(self, page: Page) -> float:
        font = page.font(self._notes_size)
        length = sum(note.width + 4 for note in self._notes) * font.scale
        return math.ceil(length / (_FILLED * self._notes_width)) * font.line * 1.05

    def _caption_height(self, page: Page) -> float:
        font = page.font(0)
        length = (self._caption.width + 45) * font.scale
        return _CAPTION_SKIPS + font.line * math.ceil(length / (_FILLED * page.width))

    def _head_height(self, panel: Sequence[int], page: Page) -> float:
        tiers = self._typeset.head_lines(panel)
        return page.font(self.style.size).line * sum(tiers) + _RULE * (len(tiers) + 2.3)

    def _lines_of_heading(self, section: int, panel: tuple[int, ...]) -> float:
        return self._typeset.section_heading(self._table.sections[section], panel).height

    def _run_height(self, run: _Run, above: _Run | None, panel: Sequence[int], page: Page) -> float:
        line = page.font(self.style.size).line
        if above is not None and above.section == run.section:
            return line * run.lines + _RULE * run.spaced
        return line * (run.lines + self._heading_lines(run.section, tuple(panel))) + _RULE * (above is not None)

    def _height(self, piece: _Piece, page: Page) -> float:
        pairs = itertools.pairwise([None, *piece.runs])
        rows = sum(self._run_height(run, above, piece.panel, page) for above, run in pairs if run is not None)
        return self._head_height(piece.panel, page) + rows

    def _room(self, page: Page, with_notes: bool) -> float:
        notes = self._notes_height(page) if with_notes and not self._notes_apart else 0
        return page.height - self._caption_height(page) - notes

    def _is_short_enough(self, page: Page) -> bool:
        return all(
            sum(self._height(piece, page) for piece in pieces) <= self._room(page, pieces is self._floats[-1])
            for pieces in self._floats
        )

    def _cut(self, panel: Sequence[int], runs: Sequence[_Run], page: Page, limit: float, last: float) -> list[_Piece]:
        """Pieces no higher than `limit`, filled from the end. The final one is no higher than `last` either."""
        pieces: list[list[_Run]] = [[]]
        head = self._head_height(panel, page)
        below = 0.0  # the height of the piece, less its head and its first run
        for run in reversed(runs):
            joined = below + (self._run_height(pieces[-1][-1], run, panel, page) if pieces[-1] else 0)
            room = min(limit, last) if len(pieces) == 1 else limit
            if pieces[-1] and head + joined + self._run_height(run, None, panel, page) > room:
                pieces.append([])
                joined = 0
            pieces[-1].append(run)
            below = joined
        return [_Piece(panel, piece[::-1]) for piece in reversed(pieces)]

    def _evenly(self, panel: Sequence[int], runs: Sequence[_Run], page: Page, with_notes: bool) -> list[_Piece]:
        """The fewest pieces, made about equally high so that no row stands alone."""
        low, high, last = 0.0, self._room(page, False), self._room(page, with_notes)
        best = self._cut(panel, runs, page, high, last)
        for _ in range(7 if len(best) > 1 else 0):
            middle = (low + high) / 2
            if len(tighter := self._cut(panel, runs, page, middle, last)) <= len(best):
                best, high = tighter, middle
            else:
                low = middle
        return best

    def _shared(self, runs: Sequence[_Run], page: Page) -> list[list[_Piece]]:
        panels = self._typeset.panels
        pieces = [piece for panel in panels for piece in self._evenly(panel, runs, page, panel is panels[-1])]
        floats: list[list[_Piece]] = [[]]
        used = 0.0
        for piece in pieces:
            used += (height := self._height(piece, page))
            if floats[-1] and used > self._room(page, piece is pieces[-1]):
                floats.append([])
                used = height
            floats[-1].append(piece)
        return floats

    @property
    def cost(self) -> float:
        """How badly it fits, on the scale of a `Judge`."""
        first, *others = self._paper.pages
        fits = [self._typeset.points(page) <= page.width and self._is_short_enough(page) for page in (first, *others)]
        cost = self.style.cost + _PANEL * (len(self._typeset.panels) - 1) + _CONTINUATION * (len(self._floats) - 1)
        return cost + _OVERFLOW * (not fits[0]) * max(self._width / first.width, 1) + _OTHER_TYPE * (not all(fits))

    def _sections(self, piece: _Piece) -> Iterator[Section]:
        for k, runs in itertools.groupby(piece.runs, lambda run: run.section):
            section, rows = self._table.sections[k], [row for run in runs for row in run.rows]
            resumed = section.heading is not None and rows[0] is not section.rows[0]
            yield Section(
                rows, (*parts(section.heading or ""), " (continued)") if resumed else section.heading, section.summary
            )

    def variables(self) -> dict[str, Any]:
        """It as plain data for a template."""
        return {
            "caption": self._caption.source,
            "environment": self.environment,
            "size": self.style.command,
            "padding": self.style.padding,
            "bold": self._table.has_bold,
            "floats": [[self._typeset.panel(p.panel, list(self._sections(p))) for p in each] for each in self._floats],
            "notes": [note.source for note in self._notes],
            "notes_size": Style(0, self._notes_size, 0).command,
            "notes_width": r"\linewidth" if self._notes_fill else f"{self._notes_width}pt",
            "notes_apart": self._notes_apart,
        }


def _in_style(
    tables: Sequence[Table], widths: Sequence[list[float]], paper: Paper, style: Style
) -> tuple[float, list[Fit]]:
    fits = [Fit(Typeset(t, cells, paper.pages[0], style), paper) for t, cells in zip(tables, widths, strict=True)]
    return style.cost + sum(fit.cost - style.cost for fit in fits), fits


def _cheapest(tables: Sequence[Table], paper: Paper, loosened: bool = False) -> tuple[float, list[Fit]]:
    """The one style in which these tables fit best, and what that costs. Room to spare may go to its padding."""
    widths = list(map(cell_widths, tables))
    least, best = math.inf, list[Fit]()
    large = sum(len(table.rows) * len(table.columns) for table in tables) > _MANY_CELLS
    for style in LONG_RUN_STYLES if large else STYLES:
        if style.cost < least and (found := _in_style(tables, widths, paper, style))[0] < least:
            least, best = found
    style = best[0].style
    for padding in (
        each for each in _PADDINGS if loosened and not large and each > style.padding and least < _OVERFLOW
    ):
        cost, fits = _in_style(tables, widths, paper, style._replace(padding=padding))
        if cost <= least and [fit.environment for fit in fits] == [fit.environment for fit in best]:
            return cost, fits
    return least, best


def _alike(tables: Sequence[Table]) -> Iterator[list[Table]]:
    """Runs of tables with the same columns, which should look the same."""
    return (list(run) for _, run in itertools.groupby(tables, lambda table: table.columns))


def fitted(tables: Sequence[Table], paper: Paper) -> list[Fit]:
    """Each table as it fits best."""
    return [fit for run in _alike(tables) for fit in _cheapest(run, paper, loosened=True)[1]]


def misfit(tables: Sequence[Table], paper: Paper) -> float:
    """A `Judge` for this paper."""
    return sum(_cheapest(run, paper)[0] for run in _alike(tables)) + _FURTHER_TABLE * (len(tables) - 1)
