"""A table of power as lines, dots, a heat map or a ranking."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..catalog.law import law as as_law
from ..catalog.statistic import stat as as_stat
from ..common.messages import brief
from ..estimation.standings import ranked, standings
from ..records.design import Item
from ..records.subsets import chosen_items, chosen_numbers, in_groups
from ..tables.layouts.power_cells import Powers
from ..tables.names import N, equation, joined, names, probability
from ..tables.table import Text
from .drawing import grids
from .drawing.curves import Series, draw_curves, scale_across
from .drawing.multi_panel import Sheet, chosen_title
from .drawing.styles import DISTINCT, ENVELOPE, RIVAL, style
from .ranking import ranking_sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_POWER = "Power (%)"
_MOST_LINE_PANELS = 12
_MOST_MAPS = 9
_EMPTY = (math.nan,) * 3


class PowerPlot:
    """The cells that were chosen, in percent."""

    def __init__(self, powers: Powers, laws: Any, stats: Any, n: Any, levels: Any, highlight: Any) -> None:
        design, rows = powers.design, powers.rows
        self.varied, self.proposed = design.varied, design.proposed
        self.is_size = set(design.size_cells or ())
        self.laws = in_groups(chosen_items("laws", design.laws, laws, as_law))
        self.stats = chosen_items("stats", design.stats, stats, as_stat)
        self.sizes = chosen_numbers("n", (row.n for row in rows), n)
        self.levels = chosen_numbers("levels", (row.level for row in rows), levels)
        self.law_names, self.stat_names = names(design.laws), names(design.stats)
        self.cells = {
            (row.law, row.n, row.level, row.stat): (100 * row.power, 100 * row.ci_low, 100 * row.ci_high)
            for row in rows
        }
        self.envelope = {(bound.law, bound.n, bound.level): 100 * bound.power for bound in powers.envelope}
        self._put_sizes_first()
        own = [item for item in self.stats if (item.key in self.proposed if self.proposed else not item.builtin)]
        if highlight is None:
            self.marked = own if len(own) < len(self.stats) and len(own) <= DISTINCT else []
        else:
            self.marked = [] if highlight is False else chosen_items("highlight", self.stats, highlight, as_stat)
        self.crowded = len(self.stats) > DISTINCT
        self.settings = [(n, level) for n in self.sizes for level in self.levels if self._any(self.laws, [n], level)]
        if not self.settings:
            raise ValueError("the table has no cell for these laws, stats, n and levels together")
        law_keys, stat_keys = ({item.key for item in items} for items in (self.laws, self.stats))
        shown = [r for r in rows if r.law in law_keys and r.stat in stat_keys and (r.n, r.level) in self.settings]
        self.powers = powers._replace(rows=shown)
        self.has_alternatives = any((row.law, row.stat) not in self.is_size for row in shown)
        if self.proposed and stats is None:
            self._sort_tests()

    def _put_sizes_first(self) -> None:
        sizes = [law for law in self.laws if all((law.key, stat.key) in self.is_size for stat in self.stats)]
        self.null_laws = {law.key for law in sizes}
        if not self.varied:
            self.laws = [*(replace(law, group="Size") for law in sizes), *(x for x in self.laws if x not in sizes)]

    def _sort_tests(self) -> None:
        design, rows, correlations, _ = self.powers
        found = standings(design, rows, correlations, ["level"], compared=False)
        usual = min(found, key=lambda key: abs(key[0] - 0.05))
        order = {standing.stat: k for k, (_, standing) in enumerate(ranked(found[usual]))}
        self.stats.sort(key=lambda item: order.get(item.key, len(order)))

    def _any(self, laws: Sequence[Item], sizes: Sequence[int], level: float) -> bool:
        cells = itertools.product(laws, sizes, self.stats)
        return any((law.key, n, level, stat.key) in self.cells for law, n, stat in cells)

    def _cell(self, law: Item, n: int, level: float, stat: Item) -> tuple[float, float, float]:
        return self.cells.get((law.key, n, level, stat.key), _EMPTY)

    def _suited(self) -> str:
        points = len(self.laws if self.varied else self.sizes)
        panels = len(self.settings) if self.varied else len(self.laws) * len(self.levels)
        if self.proposed and self.has_alternatives and len(self.stats) > 1:
            return "ranking"
        if self.crowded and not self.marked:
            return "heatmap"
        if points > 1 and panels <= _MOST_LINE_PANELS:
            return "lines"
        return "dots" if self.marked or len(self.laws) * len(self.stats) <= 100 else "heatmap"

    def _series(self, places: Sequence[tuple[float, Item, int, float]]) -> list[Series]:
        """One for each test, through these (x, law, n, level). In a crowd, only the highlighted have a style."""
        lines = []
        for k, stat in enumerate([*self.marked, *(stat for stat in self.stats if stat not in self.marked)]):
            points = [
                (x, *self._cell(law, n, a, stat)) for x, law, n, a in places if (law.key, n, a, stat.key) in self.cells
            ]
            if self.crowded and self.marked and stat not in self.marked:
                lines.append(Series.of(f"The {len(self.stats) - len(self.marked)} other tests", RIVAL, points, False))
            else:
                lines.append(Series.of(self.stat_names[stat.key], style(k, stat in self.marked), points))
        if self.envelope:
            bounds = [(x, self.envelope.get((law.key, n, a), math.nan), 0, 0) for x, law, n, a in places]
            lines.append(Series.of("Envelope", ENVELOPE, bounds, False))
        return lines

    def _level(self, level: float) -> Text:
        return ("level ", probability(level)) if len(self.levels) > 1 else ""

    def _setting(self, n: int, level: float) -> Text:
        return joined(equation("n", n) if len(self.sizes) > 1 else "", self._level(level))

    def _heading(self, law: Item) -> Text:
        return joined(self.law_names[law.key], "(size)" * (law.key in self.null_laws), by=" ")

    def _line_panels(self) -> list[tuple[Text, float, list[Series]]]:
        if not self.varied:
            return [
                (
                    joined(self._heading(law) if len(self.laws) > 1 else "", self._level(level)),
                    level,
                    self._series([(n, law, n, level) for n in self.sizes]),
                )
                for law in self.laws
                for level in self.levels
                if self._any([law], self.sizes, level)
            ]
        curves = {at: self._series([(self._position(law), law, *at) for law in self.laws]) for at in self.settings}
        if len(self.stats) > 1 or self.envelope or not 1 < len(self.sizes) <= DISTINCT:
            return [(self._setting(*at), at[1], lines) for at, lines in curves.items()]
        by_size = {
            at: lines[0]._replace(name=equation("n", at[0]), style=style(self.sizes.index(at[0])))
            for at, lines in curves.items()
        }
        return [(self._level(a), a, [line for at, line in by_size.items() if at[1] == a]) for a in self.levels]

    @staticmethod
    def _position(law: Item) -> float:
        return math.nan if law.position is None else law.position

    def _lines(self, ax: Any) -> Sheet:
        panels = self._line_panels()
        sheet = Sheet(ax, len(panels), advice=f"choose with {'n' if self.varied else 'laws'}= and levels=")
        across = [self._position(law) for law in self.laws] if self.varied else self.sizes
        finite = sorted(filter(math.isfinite, across)) or [1.0]
        # An infinite parameter, such as df, stands one step beyond the finite ones.
        step = (finite[-1] - finite[0]) / 4 or 1
        ends = {-math.inf: finite[0] - step, math.inf: finite[-1] + step}
        for panel, (heading, level, lines) in zip(sheet.axes, panels, strict=True):
            scale_across(panel, [ends.get(x, x) for x in across], whole=not self.varied)
            if len(finite) < len(across):
                inner = [x for x in panel.get_xticks() if finite[0] <= x <= finite[-1]]
                ticks = {x: f"{x:g}" for x in inner} | {ends[x]: "−∞"[x > 0 :] for x in across if x in ends}
                panel.set_xticks(list(ticks), list(ticks.values()))
            draw_curves(
                sheet, panel, [line._replace(x=np.clip(line.x, ends[-math.inf], ends[math.inf])) for line in lines]
            )
            panel.axhline(100 * level, color="#999999", linewidth=0.6, zorder=1)
            if heading:
                sheet.heading(panel, heading)
        top = max(panel.dataLim.y1 for panel in sheet.axes)
        for panel in sheet.axes:
            panel.set_ylim(0, 103 if top > 70 else 1.12 * top)
        sheet.label_axes(self.varied or ("Sample size ", N), _POWER)
        return sheet

    def _shown_settings(self) -> list[tuple[int, float]]:
        """All of them, or as many as a figure can bear: the level nearest 5%, at sizes spread over the range."""
        if len(self.settings) <= _MOST_MAPS:
            return self.settings
        usual = min((level for _, level in self.settings), key=lambda level: abs(level - 0.05))
        kept = [at for at in self.settings if at[1] == usual]
        return [kept[k] for k in np.unique(np.linspace(0, len(kept) - 1, _MOST_MAPS).round().astype(int))]

    def _heat(self, law: Item, n: int, level: float) -> list[float]:
        bound = [self.envelope.get((law.key, n, level), math.nan)] * bool(self.envelope)
        return [*(self._cell(law, n, level, stat)[0] for stat in self.stats), *bound]

    def _by_law(self, ax: Any, dots: bool) -> Sheet:
        settings, advice = self._shown_settings(), "choose with n= and levels="
        rows, tests = [self.law_names[law.key] for law in self.laws], [self.stat_names[s.key] for s in self.stats]
        if dots:
            apart = len(self.marked if self.crowded and self.marked else self.stats)
            sheet = grids.dot_sheet(ax, len(settings), rows, apart, advice)
            for panel, at in zip(sheet.axes, settings, strict=True):
                lines = self._series([(k, law, *at) for k, law in enumerate(self.laws)])
                grids.draw_dots(sheet, panel, lines, len(rows))
                panel.axvline(100 * at[1], color="#999999", linewidth=0.6, zorder=1)
            top = max(panel.dataLim.x1 for panel in sheet.axes)
            for panel in sheet.axes:
                panel.set_xlim((-3, 104) if top > 70 else (0, 1.12 * top))
            sheet.label_axes(_POWER, "")
        else:
            tests += ["Envelope"] * bool(self.envelope)
            sheet = grids.heat_sheet(ax, len(settings), rows, tests, advice)
            maps = [np.array([self._heat(law, *at) for law in self.laws]) for at in settings]
            grids.draw_heat(sheet, maps, tests, [self.stats.index(stat) for stat in self.marked], _POWER)
            for panel in sheet.axes if self.envelope else ():
                panel.axvline(len(self.stats) - 0.5, color="white", linewidth=4)
        grids.name_rows(sheet, rows, [law.group for law in self.laws])
        for panel, at in zip(sheet.axes, settings, strict=True):
            if heading := self._setting(*at):
                sheet.heading(panel, heading)
        return sheet

    def _title(self, kind: str) -> Text:
        title: list[Any] = ["Average power" if kind == "ranking" else "Power" if self.has_alternatives else "Size"]
        if len(self.stats) == 1:
            title += [" of ", self.stat_names[self.stats[0].key]]
        if kind == "lines" and (self.varied or len(self.laws) == 1):
            first = self.laws[0]
            title += [" against ", first.title.partition("(")[0] if self.varied else self.law_names[first.key]]
        if len(self.sizes) == 1:
            title += [" for ", equation("n", self.sizes[0])]
        if len(self.levels) == 1:
            title += [" at level ", probability(self.levels[0])]
        if kind != "heatmap":
            title += [", with 95% intervals"]
        if kind in ("dots", "heatmap") and (shown := len(self._shown_settings())) < len(self.settings):
            title += [f" ({shown} of {len(self.settings)} panels)"]
        return tuple(title)

    def draw(self, ax: Any, kind: Any, title: str | None) -> "Figure":
        """The figure of this kind."""
        if not isinstance(kind, str) or kind not in ("auto", "lines", "dots", "heatmap", "ranking"):
            raise ValueError(f"kind must be 'auto', 'lines', 'dots', 'heatmap' or 'ranking', not {brief(kind)}")
        kind = self._suited() if kind == "auto" else kind
        heading = chosen_title(title, self._title(kind))
        if kind == "ranking":
            if not self.has_alternatives:
                raise ValueError("there is no power to rank: each of these laws satisfies the null")
            return ranking_sheet(self.powers, [item.key for item in self.marked], ax).finish(heading)
        return (self._lines(ax) if kind == "lines" else self._by_law(ax, kind == "dots")).finish(heading)
