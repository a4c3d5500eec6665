"""The cells of a table of power, with their emphasis and their notes, whatever its layout."""

import bisect
import functools
import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ...estimation.size_errors import TOLERANCE, off_level
from ...estimation.standings import Standing, standings
from ...records.design import Design
from ...records.rows import Correlation, EnvelopeRow, PowerRow
from ..names import equation, listed
from ..notes import bootstrap_notes, decision_clause
from ..options import Options
from ..table import Cell, Symbol, Text, plain
from .estimates import Estimate, error_notes

SUMMARIES = {"average_power": "Average power", "average_gap": "Average gap", "worst_gap": "Worst gap"}
OFF_LEVEL = Symbol("!", r"{}^{\dagger}")
OFF_LEVEL_NOTE: Text = (
    OFF_LEVEL,
    f" The size is off the level by more than {TOLERANCE:.0%} of it, and by more than Monte Carlo error.",
)
GAP_NOTE = "A gap is the highest power against a law less the test's own."
ENVELOPE_NOTE = "The envelope is the highest power that a test can have (an invariant one, if the null is a family)."

_SIZE = Symbol("s", r"{}^{\mathrm{s}}")
_GAPS = (2, 5, 10, 20, 40)
_DARKNESS = (0, 0.06, 0.12, 0.19, 0.26, 0.34)

Line = Mapping[str | None, Cell]
"""The cell of each test, by its key, and that of the envelope under None."""


class Powers(NamedTuple):
    """The records of a table of power."""

    design: Design
    rows: Sequence[PowerRow]
    correlations: Sequence[Correlation] = ()
    envelope: Sequence[EnvelopeRow] = ()


def _highest(cells: Mapping[str, Cell], count: int) -> set[str]:
    """The cells that print as the `count` highest do: to bold one 100.0 and not another would look like a slip."""
    values = {key: float(plain(cell.value)) for key, cell in cells.items() if cell.value is not None}
    best = sorted(values.values())[-count:]
    return {key for key, value in values.items() if value in best}


class PowerCells:
    """`marks=False` leaves out the signs that point from a cell to a note."""

    def __init__(self, powers: Powers, options: Options, marks: bool = True) -> None:
        self.powers, self.design, self.options, self._marks = powers, powers.design, options, marks
        self.digits = 1 if options.digits is None else options.digits
        self._lines: dict[tuple[str, int, float], dict[str, Estimate]] = defaultdict(dict)
        for row in powers.rows:
            self._lines[row.law, row.n, row.level][row.stat] = Estimate(100 * row.power, 100 * row.se)
        self.places = set(self._lines)
        self.sizes = list(dict.fromkeys(n for _, n, _ in self._lines))
        self.levels = list(dict.fromkeys(level for _, _, level in self._lines))
        self._envelope = {(e.law, e.n, e.level): Estimate(100 * e.power, 100 * e.se) for e in powers.envelope}
        self._is_size = set(self.design.size_cells or ())
        size_rows = [row for row in powers.rows if (row.law, row.stat) in self._is_size]
        self.off_level = {(row.law, row.n, row.level, row.stat) for row in off_level(size_rows)}
        self.alternatives = {row.law for row in powers.rows if (row.law, row.stat) not in self._is_size}
        self.null_laws = {row.law for row in size_rows}
        """`alternatives` and `null_laws` overlap where the tests have different nulls."""
        paired, asked = bool(powers.correlations), options.bold_best
        self.pairing = "paired samples" if paired else "the tests taken as independent"
        wanted = paired if asked is None else asked
        self._bold = 0 if len(self.design.stats) < 2 else 1 if wanted == "tied" else int(wanted)
        self._tied = bool(self._bold) and (wanted == "tied" or (paired and wanted is True))
        self.line, self.summary = functools.cache(self._line), functools.cache(self._summary)
        self.standings = functools.cache(self._standings)

    def _standings(self, *by: str, compared: bool = True) -> dict[tuple[Any, ...], list[Standing]]:
        design, rows, correlations, _ = self.powers
        return standings(design, rows, correlations, by, compared, self.options.include_size and "law" not in by)

    def _best(self, cells: Mapping[str, Cell], *place: Any) -> set[str]:
        """`place` is a law, n and level, or n and level for an average."""
        best = _highest(cells, self._bold) if self._bold else set()
        found = self.standings(*("law", "n", "level")[-len(place) :]).get(place, []) if self._tied else []
        return best | {standing.stat for standing in found if standing.tied_with_best}

    def _line(self, law: str, n: int, level: float) -> Line:
        found = self._lines.get((law, n, level), {})
        cells = {stat: estimate.cell(self.digits, self.options.se) for stat, estimate in found.items()}
        powers = {s: e.value for s, e in found.items() if (law, s) not in self._is_size and not math.isnan(e.value)}
        best, top = self._best({stat: cells[stat] for stat in powers}, law, n, level), max(powers.values(), default=0)
        line: dict[str | None, Cell] = {}
        for stat, cell in cells.items():
            if stat in powers:
                shade = _DARKNESS[bisect.bisect(_GAPS, round(top - powers[stat], 9))] if self.options.shade else 0
                cell = Cell(cell.value, cell.error, stat in best, shade=shade)
            elif self._marks and cell.value is not None:
                off = (law, n, level, stat) in self.off_level
                cell = cell._replace(mark=OFF_LEVEL if off else _SIZE if law in self.alternatives else None)
            line[stat] = cell
        bound = self._envelope.get((law, n, level), Estimate()).cell(self.digits, self.options.se)
        return line | {None: bound._replace(italic=True)}

    def average_envelope(self, sizes: Sequence[int], level: float) -> Cell:
        """Over the laws that the tests' averages are over. It is empty unless each of them has an envelope."""
        counted = self.alternatives | (self.null_laws if self.options.include_size else set())
        places = [at for at in self._lines if at[0] in counted and at[1] in sizes and at[2] == level]
        values = [self._envelope.get(place, Estimate()).value for place in places] or [math.nan]
        return Estimate(statistics.fmean(values)).cell(self.digits, False)._replace(italic=True)

    def _summary(self, field: str, n: int, level: float) -> Line:
        found = self.standings("n", "level", compared=False).get((n, level), [])
        cells = {s.stat: Estimate(100 * getattr(s, field)).cell(self.digits, False) for s in found}
        is_power = field == "average_power"
        best = self._best(cells, n, level) if is_power and self.alternatives else set()
        line: dict[str | None, Cell] = {stat: cell._replace(bold=stat in best) for stat, cell in cells.items()}
        return line | {None: self.average_envelope([n], level) if is_power else Cell("")}

    def summaries(self) -> list[str]:
        """The fields of a `Standing` that the table shows. One test has no gaps."""
        if not self.options.summary or len(self.design.laws) * len(self.design.stats) < 2:
            return []
        if not (self.alternatives or self.options.include_size):
            return []
        return list(SUMMARIES)[: 3 if len(self.design.stats) > 1 else 1]

    def bold_means(self, line: str) -> str:
        """The end of the sentence "Bold marks ...". `line` is such as "of a row"."""
        count = {2: "two", 3: "three"}.get(self._bold, self._bold)
        means = f"the {'highest power' if self._bold < 2 else f'{count} highest powers'} {line}"
        return means + f" and those that cannot be told from it (95% confidence, {self.pairing})" * self._tied

    def _source_notes(self) -> list[Text]:
        """Where the numbers come from."""
        design = self.design
        source = "From up to " if design.precision is not None else "From "
        return [
            (source, equation("M", design.M), " samples of each law", *decision_clause(design)),
            *bootstrap_notes(design),
        ]

    def size_notes(self) -> list[Text]:
        """What the averages do with the laws that satisfy the null."""
        if not (self.null_laws and self.alternatives):
            return []
        return [f"The averages {'include' if self.options.include_size else 'leave out'} the size."]

    def notes(self, settings: Iterable[tuple[int, float]], summaries: Sequence[str]) -> list[Text]:
        """The notes for a table of these sample sizes and levels."""
        shown = set(settings)
        places = [place for place in self._lines if place[1:] in shown]
        estimates = [estimate for place in places for estimate in self._lines[place].values()]
        estimates += [self._envelope[place] for place in places if place in self._envelope]
        notes = [*self._source_notes(), *error_notes(estimates, self.options, " points")]
        notes += [*self.size_notes() * bool(summaries), *[GAP_NOTE] * (len(summaries) > 1)]
        notes += [ENVELOPE_NOTE] * bool(self._envelope)
        cells = [cell for place in places for cell in self.line(*place).values()]
        marks = {cell.mark for cell in cells}
        notes += [(_SIZE, " A size: the law satisfies the null of this test.")] * (_SIZE in marks)
        notes += [OFF_LEVEL_NOTE] * (OFF_LEVEL in marks)
        if any(cell.shade for cell in cells):
            steps = plain(listed(map(str, _GAPS)))
            notes.append(f"The shading darkens at {steps} points below the highest power against a law.")
        return notes
