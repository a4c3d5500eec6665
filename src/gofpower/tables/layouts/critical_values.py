"""Critical values and quantiles as tables."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...catalog.alter import Alter
from ...records.design import Design
from ...records.rows import Bounded, CriticalRow
from ..names import N, equation, listed, names, probability, refuse_bold, stat_headings, without_blank_tiers
from ..options import Options
from ..table import Cell, Column, Judge, Row, Section, Stub, Table, Text, number
from .choice import MOST_ACROSS, best_fit
from .estimates import Estimate, error_notes, shown_precision


def _rejection_note(design: Design, sides: dict[str, list[str]]) -> Text:
    """Which side of its critical value each test rejects on."""
    stats = names(design.stats)
    below = [stats[key] for key, found in sides.items() if found == ["lower"]]
    if any(len(found) > 1 for found in sides.values()):
        return "A test rejects below its lower value or above its upper value."
    if len(below) in (0, len(stats)):
        return (
            f"{'The' if len(stats) == 1 else 'Each'} test rejects {'below' if below else 'above'} its critical value."
        )
    return ("Rejection is below the critical value for ", *listed(below), ", and above it otherwise.")


class CriticalLayouts:
    """The arrangements of a table of critical values."""

    def __init__(self, design: Design, cells: Sequence[CriticalRow], options: Options) -> None:
        refuse_bold(options, "critical values")
        self._design, self._options, self._found = design, options, defaultdict[Any, Estimate](Estimate)
        for row in cells:
            self._found[row.stat, row.n, row.level, "lower"] = Estimate.of(row.left)
            self._found[row.stat, row.n, row.level, "upper"] = Estimate.of(row.right)
        self._sizes, self._levels = (list(dict.fromkeys(key[k] for key in self._found)) for k in (1, 2))
        filled = {(key[0], key[3]) for key, estimate in self._found.items() if not math.isnan(estimate.value)}
        self._sides = {
            item.key: [side for side in ("lower", "upper") if (item.key, side) in filled]
            or ["lower" if item.alter in (Alter.LESS, Alter.SMALL) else "upper"]
            for item in design.stats
        }
        self._name_sides = any(len(each) > 1 for each in self._sides.values())
        self._names, self._headings = names(design.stats), stat_headings(design.stats)
        self._precision = {
            stat: shown_precision(
                [[self._found[stat, n, level, side] for level in self._levels for side in sides] for n in self._sizes],
                options,
            )
            for stat, sides in self._sides.items()
        }

    def _cell(self, stat: str, n: int, level: float, side: str) -> Cell:
        decimals, scientific = self._precision[stat]
        return self._found[stat, n, level, side].cell(decimals, self._options.se, scientific)

    def _table(
        self, stubs: Sequence[Stub], columns: Sequence[Column], rows: Sequence[Row], n: int | None = None
    ) -> Table:
        design, stats = self._design, self._names
        notes: list[Text] = [("From ", equation("M", design.M), " samples of each size.")]
        notes.append(_rejection_note(design, self._sides))
        if by_pvalue := [stats[item.key] for item in design.stats if item.alter is None]:
            notes.append(("The values for ", *listed(by_pvalue), " are p-values."))
        notes += error_notes((e for key, e in self._found.items() if n in (None, key[1])), self._options)
        caption = (
            "Critical values",
            *((" of ", *stats.values()) if len(stats) == 1 else ()),
            *(" under ", *listed(names(design.laws).values())),
            *(() if n is None else (" for ", equation("n", n))),
            *((" at level ", probability(self._levels[0])) if len(self._levels) == 1 else ()),
        )
        return Table(caption, stubs, without_blank_tiers(columns), [Section(rows)], notes)

    def n_down(self) -> list[Table]:
        """Sample sizes down the side; statistics across, each over its levels and its sides."""
        places = [
            (stat, level, side) for stat in self._headings for level in self._levels for side in self._sides[stat]
        ]
        columns = [
            (
                *(((self._names[stat], " at level"), probability(level)) if self._levels[1:] else self._headings[stat]),
                side * self._name_sides,
            )
            for stat, level, side in places
        ]
        rows = [
            Row((str(n),), tuple(self._cell(stat, n, level, side) for stat, level, side in places)) for n in self._sizes
        ]
        return [self._table([Stub(N, numeric=True)], columns, rows)]

    def n_across(self) -> list[Table]:
        """Levels down the side; statistics across, each over its sides and its sample sizes."""
        places = [(stat, side, n) for stat in self._headings for side in self._sides[stat] for n in self._sizes]
        columns = [(*self._headings[stat], side * self._name_sides, str(n)) for stat, side, n in places]
        rows = [
            Row(
                (probability(level, self._levels),), tuple(self._cell(stat, n, level, side) for stat, side, n in places)
            )
            for level in self._levels
        ]
        return [replace(self._table([Stub("Level")], columns, rows), across=N)]

    def _tests_down(self, sizes: Sequence[int]) -> Table:
        places, one_size = [(level, n) for level in self._levels for n in sizes], len(sizes) == 1
        columns: list[Column] = [
            ("Level", probability(level)) if one_size else (("Level ", probability(level)), str(n))
            for level, n in places
        ]
        rows = [
            Row((name, *[side] * self._name_sides), tuple(self._cell(stat, n, level, side) for level, n in places))
            for stat, name in self._names.items()
            for side in self._sides[stat]
        ]
        table = self._table(
            [Stub("Test"), *[Stub("Tail")] * self._name_sides], columns, rows, sizes[0] if one_size else None
        )
        return table if one_size else replace(table, across=N)

    def tests_down(self) -> list[Table]:
        """Statistics down the side; levels across, each over its sample sizes."""
        return [self._tests_down(self._sizes)]

    def by_n(self) -> list[Table]:
        """A table for each sample size, with statistics down the side and levels across."""
        return [replace(self._tests_down([n]), part=equation("n", n) if self._sizes[1:] else "") for n in self._sizes]

    def chosen(self, judge: Judge | None) -> list[Table]:
        """The layout that was asked for, or else the one that fits best."""
        if self._options.layout is not None:
            return getattr(self, self._options.layout)()
        if judge is None:
            return self.tests_down() if len(self._names) > MOST_ACROSS else self.n_down()
        return best_fit(judge, [(0, self.n_down), (1, self.tests_down)])


def quantiles_layout(
    design: Design, n: int, probs: Sequence[float], found: Sequence[Bounded], options: Options
) -> Table:
    """Probabilities down the side, each with its quantile and the bounds of that."""
    refuse_bold(options, "quantiles")
    estimates = [Estimate.of(line) for line in found]
    decimals, scientific = shown_precision([estimates], options)
    rows = [
        Row(
            (probability(p, probs),),
            (estimate.cell(decimals, options.se, scientific), *(Cell(number(b, decimals, scientific)) for b in bounds)),
        )
        for p, estimate, (_, *bounds) in zip(probs, estimates, found, strict=True)
    ]
    stat, law = (names(items).values() for items in (design.stats, design.laws))
    caption = ("Quantiles of ", *stat, " under ", *law, " for ", equation("n", n))
    notes: list[Text] = [("From ", equation("M", design.M), " samples. Low and high are 95% bounds.")]
    columns = [("Quantile",), ("Low",), ("High",)]
    notes += error_notes(estimates, options)
    return Table(caption, [Stub("Probability", numeric=True)], columns, [Section(rows)], notes)
