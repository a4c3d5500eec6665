"""Power as a table."""

import functools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ...estimation.standings import standings
from ...records.design import Design
from ...records.rows import Correlation, PowerRow
from ..names import N, by_group, equation, names, probability
from ..notes import bootstrap_notes, decision_clause
from ..options import Options
from ..table import Cell, Row, Section, Stub, Symbol, Table, Text, plain
from .estimates import Estimate, error_notes

_SUMMARIES = {"average_power": "Average power", "average_gap": "Average gap", "worst_gap": "Worst gap"}


def _highest(cells: Sequence[Cell]) -> list[bool]:
    """Which cells print as the highest does: to bold one 100.0 and not another would look like a slip."""
    values = [-math.inf if cell.value is None else float(plain(cell.value)) for cell in cells]
    best = max(values)
    return [value == best > -math.inf for value in values]


class _PowerLayout:
    def __init__(
        self, design: Design, rows: Sequence[PowerRow], correlations: Sequence[Correlation], options: Options
    ) -> None:
        self.design, self.options, self.stats = design, options, names(design.stats)
        self.standings = functools.partial(standings, design, rows, correlations)
        self.lines: dict[tuple[str, int, float], dict[str, Estimate]] = defaultdict(dict)
        for row in rows:
            self.lines[row.law, row.n, row.level][row.stat] = Estimate(100 * row.power, 100 * row.se)
        self.sizes = list(dict.fromkeys(n for _, n, _ in self.lines))
        self.levels = list(dict.fromkeys(level for _, _, level in self.lines))
        paired = self.paired = bool(correlations)
        self.bold = len(self.stats) > 1 and bool(paired if options.bold_best is None else options.bold_best)
        self.tied = self.bold and (paired or options.bold_best == "tied")

    def _order(self, key: tuple[Any, ...]) -> tuple[int, int]:
        return self.sizes.index(key[-2]), self.levels.index(key[-1])

    def _row(self, name: Text, key: tuple[Any, ...], line: dict[str, Estimate], bold: Any) -> Row:
        """`bold` is the row's standings, or whether to bold its highest value."""
        digits = 1 if self.options.digits is None else self.options.digits
        cells = [line.get(stat, Estimate()).cell(digits, self.options.se) for stat in self.stats]
        if bold:
            tied = None if bold is True else {standing.stat for standing in bold if standing.tied_with_best}
            marks = _highest(cells) if tied is None else [stat in tied for stat in self.stats]
            cells = [Cell(cell.value, cell.error, mark) for cell, mark in zip(cells, marks, strict=True)]
        size, level = (
            [str(key[-2])] * (len(self.sizes) > 1),
            [probability(key[-1], self.levels)] * (len(self.levels) > 1),
        )
        return Row((name, *size, *level), tuple(cells))

    def _body(self) -> list[Section]:
        laws, standings = (
            names(self.design.laws),
            self.standings(["law", "n", "level"]) if self.tied else {},
        )
        rows = [
            (key[0], self._row(laws[key[0]], key, self.lines[key], standings.get(key, self.bold)))
            for key in sorted(self.lines, key=self._order)
        ]
        return by_group(self.design, rows)

    def _summary(self) -> Section:
        standings, rows = self.standings(["n", "level"], compared=self.tied), []
        for field, name in list(_SUMMARIES.items())[: 3 if len(self.stats) > 1 else 1]:  # one test has no gaps
            for key in sorted(standings, key=self._order):
                line = {standing.stat: Estimate(100 * getattr(standing, field)) for standing in standings[key]}
                bold = field == "average_power" and (standings[key] if self.tied else self.bold)
                rows.append(self._row(name, key, line, bold))
        return Section(rows, summary=True)

    def table(self) -> Table:
        design, stubs, sections = self.design, [Stub("Law")], self._body()
        fixed: list[str | Symbol] = []
        if len(self.sizes) > 1:
            stubs.append(Stub(N, numeric=True))
        else:
            fixed += [" for ", equation("n", self.sizes[0])]
        if len(self.levels) > 1:
            stubs.append(Stub("Level", numeric=True))
        else:
            fixed += [" at level ", probability(self.levels[0])]
        source = "From up to " if design.precision is not None else "From "
        notes: list[Text] = [(source, equation("M", design.M), " samples of each law", *decision_clause(design))]
        notes += bootstrap_notes(design)
        notes += error_notes((e for line in self.lines.values() for e in line.values()), self.options, " points")
        if self.options.summary and len(design.laws) * len(self.stats) > 1:
            sections.append(self._summary())
            notes += ["A gap is the best power in a row less the test's own."] * (len(self.stats) > 1)
        means = "the highest power of a row"
        if self.tied:
            samples = "paired samples" if self.paired else "the tests taken as independent"
            means += f" and those that cannot be told from it (95% confidence, {samples})"
        return Table(("Power (%)", *fixed), stubs, [(name,) for name in self.stats.values()], sections, notes, means)


def power_layout(
    design: Design, rows: Sequence[PowerRow], correlations: Sequence[Correlation], options: Options
) -> Table:
    """Laws down the side with n and level under each, tests across, and the summaries below."""
    return _PowerLayout(design, rows, correlations, options).table()
