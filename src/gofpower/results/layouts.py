"""Each kind of result as a `Table`."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..catalog.alter import Alter
from ..report.options import Options
from ..report.table import Cell, Column, Row, Section, Stub, Symbol, Table, Text, number, plain
from .design import Design
from .intervals import Z
from .wording import N, by_group, equation, listed, names, null_name, probability, refuse_bold

if TYPE_CHECKING:
    from .critical_values import CriticalValues, Quantiles
    from .power_table import PowerTable
    from .pvalues import PValues
    from .sample_sizes import SampleSizes, SizeRow

_SUMMARIES = {"average_power": "Average power", "average_gap": "Average gap", "worst_gap": "Worst gap"}
_USUAL_LEVELS = (0.01, 0.05, 0.1)
_MOST_DECIMALS = 8


class Estimate(NamedTuple):
    value: float = math.nan
    se: float = math.nan

    @classmethod
    def between(cls, value: float, low: float, high: float) -> "Estimate":
        """An order statistic, whose error is read off its 95% bounds."""
        return cls(value, (high - low) / (2 * Z))

    def cell(self, decimals: int, se: bool, scientific: bool = False) -> Cell:
        value = number(self.value, decimals, scientific)
        return Cell(value, number(self.se, decimals, scientific) if se and value is not None else None)


def _error_notes(estimates: Iterable[Estimate], options: Options, unit: str = "") -> list[Text]:
    errors = [e.se for e in estimates if not math.isnan(e.value) and not math.isnan(e.se)]
    if not errors:
        return []
    if options.se:
        return ["Standard errors are in parentheses."]
    if math.isinf(largest := max(errors)):
        return ["There are too few samples to bound the error of every value."]
    decimals = 1 - math.floor(math.log10(largest)) if largest else 0
    scientific = decimals > _MOST_DECIMALS
    shown: Any = number(largest, 1 if scientific else max(decimals, 0), scientific)
    return [("The largest standard error is ", shown, f"{unit}.")]


def _decisions(design: Design) -> tuple[str | Symbol, ...]:
    """How the tests decide, to end a sentence."""
    if design.method == "direct":
        return (", with each test's own p-value.",)
    if design.M_null is None:
        return (", with given critical values." if design.method == "given" else ".",)
    most = "up to " * (design.precision is not None)
    return (f", with critical values from {most}{design.M_null} samples of ", null_name(design), ".")


def _bootstrap_notes(design: Design) -> list[Text]:
    """A built-in test that is simulated with no null law has had one fitted."""
    fitted = [item.key for item in design.stats if item.builtin and item.null is None]
    if not fitted or design.null is not None or design.method != "mc":
        return []
    tests = listed(names(design.stats)[key] for key in fitted)
    return [("For ", *tests, ", one null sample is drawn from the law fitted to each sample (a warp-speed bootstrap).")]


def _highest(cells: Sequence[Cell]) -> list[bool]:
    """Which cells print as the highest does: to bold one 100.0 and not another would look like a slip."""
    values = [-math.inf if cell.value is None else float(plain(cell.value)) for cell in cells]
    best = max(values)
    return [value == best > -math.inf for value in values]


class _PowerLayout:
    def __init__(self, result: "PowerTable", options: Options) -> None:
        self.result, self.options, self.stats = result, options, names(result.design.stats)
        self.lines: dict[tuple[str, int, float], dict[str, Estimate]] = defaultdict(dict)
        for row in result._rows:
            self.lines[row.law, row.n, row.level][row.stat] = Estimate(100 * row.power, 100 * row.se)
        self.sizes = list(dict.fromkeys(n for _, n, _ in self.lines))
        self.levels = list(dict.fromkeys(level for _, _, level in self.lines))
        paired = bool(result._correlations)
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
            names(self.result.design.laws),
            self.result._standings(["law", "n", "level"]) if self.tied else {},
        )
        rows = [
            (key[0], self._row(laws[key[0]], key, self.lines[key], standings.get(key, self.bold)))
            for key in sorted(self.lines, key=self._order)
        ]
        return by_group(self.result.design, rows)

    def _summary(self) -> Section:
        standings, rows = self.result._standings(["n", "level"], compared=self.tied), []
        for field, name in list(_SUMMARIES.items())[: 3 if len(self.stats) > 1 else 1]:  # one test has no gaps
            for key in sorted(standings, key=self._order):
                line = {standing.stat: Estimate(100 * getattr(standing, field)) for standing in standings[key]}
                bold = field == "average_power" and (standings[key] if self.tied else self.bold)
                rows.append(self._row(name, key, line, bold))
        return Section(rows, summary=True)

    def table(self) -> Table:
        design, stubs, sections = self.result.design, [Stub("Law")], self._body()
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
        notes: list[Text] = [(source, equation("M", design.M), " samples of each law", *_decisions(design))]
        notes += _bootstrap_notes(design)
        notes += _error_notes((e for line in self.lines.values() for e in line.values()), self.options, " points")
        if self.options.summary and len(design.laws) * len(self.stats) > 1:
            sections.append(self._summary())
            notes += ["A gap is the best power in a row less the test's own."] * (len(self.stats) > 1)
        means = "the highest power of a row"
        if self.tied:
            samples = "paired samples" if self.result._correlations else "the tests taken as independent"
            means += f" and those that cannot be told from it (95% confidence, {samples})"
        return Table(("Power (%)", *fixed), stubs, [(name,) for name in self.stats.values()], sections, notes, means)


def power_layout(result: "PowerTable", options: Options) -> Table:
    """Laws down the side with n and level under each, tests across, and the summaries below."""
    return _PowerLayout(result, options).table()


def _precision(lines: Iterable[Sequence[Estimate]], options: Options) -> tuple[int, bool]:
    """The decimals for a statistic's values, and whether they need exponents.

    By default each line shows three figures, and rounding does not swamp the usual Monte Carlo error.
    """
    if options.digits is not None:
        return options.digits, False
    known = [[e for e in line if math.isfinite(e.value) and e.value] for line in lines]
    if not any(known):
        return 3, False
    exponent = math.floor(math.log10(min(max(abs(e.value) for e in line) for line in known if line)))
    decimals = max(2 - exponent, min(3, 3 - exponent), 0)
    if decimals > _MOST_DECIMALS:
        return 3, True
    # The bounds of a discrete statistic differ by rounding alone.
    if errors := [e.se for line in known for e in line if 1e-9 * abs(e.value) < e.se < math.inf]:
        decimals = max(decimals, math.ceil(-math.log10(statistics.median(errors))) - (not options.se))
    return min(decimals, _MOST_DECIMALS), False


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


def critical_layout(result: "CriticalValues", options: Options) -> Table:
    """Sample sizes down the side; statistics across, each over its levels and its sides."""
    refuse_bold(options, "critical values")
    design, stats, found = result.design, names(result.design.stats), defaultdict[Any, Estimate](Estimate)
    for row in result._rows:
        found[row.stat, row.n, row.level, "lower"] = Estimate.between(*row[3:6])
        found[row.stat, row.n, row.level, "upper"] = Estimate.between(*row[6:9])
    sizes, levels = (list(dict.fromkeys(key[k] for key in found)) for k in (1, 2))
    filled = {(key[0], key[3]) for key, estimate in found.items() if not math.isnan(estimate.value)}
    sides = {
        item.key: [side for side in ("lower", "upper") if (item.key, side) in filled]
        or ["lower" if item.alter in (Alter.LESS, Alter.SMALL) else "upper"]
        for item in design.stats
    }
    name_sides = any(len(each) > 1 for each in sides.values())
    columns: list[Column] = []
    cells: dict[int, list[Cell]] = {n: [] for n in sizes}
    for stat, name in stats.items():
        places = [(level, side) for level in levels for side in sides[stat]]
        lines = {n: [found[stat, n, *place] for place in places] for n in sizes}
        decimals, scientific = _precision(lines.values(), options)
        for level, side in places:
            above: Column = ((name, " at level"), probability(level)) if len(levels) > 1 else (name,)
            columns.append((*above, side) if name_sides else above)
        for n, line in lines.items():
            cells[n] += [estimate.cell(decimals, options.se, scientific) for estimate in line]
    notes: list[Text] = [("From ", equation("M", design.M), " samples of each size."), _rejection_note(design, sides)]
    if by_pvalue := [stats[item.key] for item in design.stats if item.alter is None]:
        notes.append(("The values for ", *listed(by_pvalue), " are p-values."))
    caption = (
        "Critical values",
        *((" of ", *stats.values()) if len(stats) == 1 else ()),
        *(" under ", *listed(names(design.laws).values())),
        *((" at level ", probability(levels[0])) if len(levels) == 1 else ()),
    )
    rows = [Row((str(n),), tuple(cells[n])) for n in sizes]
    notes += _error_notes(found.values(), options)
    return Table(caption, [Stub(N, numeric=True)], columns, [Section(rows)], notes)


def quantiles_layout(result: "Quantiles", options: Options) -> Table:
    """Probabilities down the side, each with its quantile and the bounds of that."""
    refuse_bold(options, "quantiles")
    design, found = result.design, result._with_bounds()
    estimates = [Estimate.between(*line) for line in found]
    decimals, scientific = _precision([estimates], options)
    rows = [
        Row(
            (probability(p, result.probs),),
            (estimate.cell(decimals, options.se, scientific), *(Cell(number(b, decimals, scientific)) for b in bounds)),
        )
        for p, estimate, (_, *bounds) in zip(result.probs, estimates, found, strict=True)
    ]
    stat, law = (names(items).values() for items in (design.stats, design.laws))
    caption = ("Quantiles of ", *stat, " under ", *law, " for ", equation("n", result.n))
    notes: list[Text] = [("From ", equation("M", design.M), " samples. Low and high are 95% bounds.")]
    columns = [("Quantile",), ("Low",), ("High",)]
    notes += _error_notes(estimates, options)
    return Table(caption, [Stub("Probability", numeric=True)], columns, [Section(rows)], notes)


def _share_rejected(pvalues: Any, level: float) -> Estimate:
    if not (count := np.count_nonzero(~np.isnan(pvalues))):
        return Estimate()
    share = np.count_nonzero(pvalues <= level) / count
    return Estimate(100 * share, 100 * math.sqrt(share * (1 - share) / count))


def pvalues_layout(result: "PValues", options: Options) -> Table:
    """Tests down the side, each with the share of its p-values at or below the usual levels."""
    refuse_bold(options, "p-values")
    design, digits = result.design, 1 if options.digits is None else options.digits
    lines = [[_share_rejected(column, level) for level in _USUAL_LEVELS] for column in result.values.T]
    rows = [
        Row((name,), tuple(estimate.cell(digits, options.se) for estimate in line))
        for name, line in zip(names(design.stats).values(), lines, strict=True)
    ]
    count = equation("N", len(result.values))
    notes: list[Text] = [("From ", count, " samples, with each test's own p-value.")]
    if design.M_null is not None:
        against = (" samples of ", null_name(design), ", whose own error is not counted here.")
        notes = [("From ", count, " samples, with Monte Carlo p-values from ", equation("M", design.M_null), *against)]
    notes += _error_notes((estimate for line in lines for estimate in line), options, " points")
    return Table(
        ("Samples of ", *names(design.laws).values(), " rejected (%) for ", equation("n", result.n)),
        [Stub("Test")],
        [("Level", f"{level:.0%}") for level in _USUAL_LEVELS],
        [Section(rows)],
        notes,
        provenance=count.plain + ("" if design.M_null is None else f", M = {design.M_null}"),
    )


def _size_cell(row: "SizeRow | None", best: int | None, n_max: int) -> Cell:
    if row is None or row.n is None:
        return Cell()
    return Cell(str(row.n), f"{row.n_low}, {row.n_high or f'>{n_max}'}", row.n == best)


def sizes_layout(result: "SampleSizes", options: Options) -> Table:
    """Laws down the side and tests across. Each size has its interval, which stands in for a standard error."""
    if options.bold_best == "tied":
        raise ValueError("bold_best='tied' needs a table of power: for sample sizes use True, and read the intervals")
    design, stats, rows = result.design, names(result.design.stats), []
    found = {(row.law, row.stat): row for row in result._rows}
    for law, name in names(design.laws).items():
        line = [found.get((law, stat)) for stat in stats]
        best = min((row.n for row in line if row and row.n), default=None) if options.bold_best else None
        rows.append((law, Row((name,), tuple(_size_cell(row, best, result.n_max) for row in line))))
    notes: list[Text] = [
        ("From up to ", equation("M", design.M), " samples at each size tried", *_decisions(design)),
        *_bootstrap_notes(design),
        "95% intervals are in parentheses.",
    ]
    caption = (f"Smallest sample size for {100 * result.power:g}% power at level ", probability(result.level))
    columns = [(name,) for name in stats.values()]
    return Table(caption, [Stub("Law")], columns, by_group(design, rows), notes, "the smallest size of a row")
