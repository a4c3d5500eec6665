"""Figures of critical values, quantiles and sample sizes."""

import math
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np

from ..catalog.law import law as as_law
from ..catalog.statistic import stat as as_stat
from ..report import grids
from ..report.curves import Series, draw_curves, scale_across
from ..report.histogram import Histogram
from ..report.sheet import Sheet, chosen_title
from ..report.styles import DISTINCT, style
from ..report.table import Text
from .choosing import chosen_items, chosen_numbers
from .power_plot import in_groups
from .wording import N, equation, listed, names, probability

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .critical_values import CriticalValues, Quantiles
    from .sample_sizes import SampleSizes


def critical_plot(result: "CriticalValues", ax: Any, stats: Any, levels: Any, title: str | None) -> "Figure":
    """A panel for each statistic and a line for each level. At a single n, the level goes on the axis."""
    design, stat_names = result.design, names(result.design.stats)
    items = chosen_items("stats", design.stats, stats, as_stat)
    shown = chosen_numbers("levels", (row.level for row in result._rows), levels)
    rows = [row for row in result._rows if row.level in shown]
    sizes = sorted({row.n for row in rows})
    by_level = len(sizes) == 1 and len(shown) > 1
    heading = chosen_title(
        title,
        (
            "Critical values",
            *((" of ", stat_names[items[0].key]) if len(items) == 1 else ()),
            *(" under ", *listed(names(design.laws).values()), ", with 95% bounds"),
        ),
    )
    points = defaultdict(list)
    for row in rows:
        for side, found in (("left", row[3:6]), ("right", row[6:9])):
            if not math.isnan(found[0]):
                points[row.stat, 0 if by_level else shown.index(row.level), side].append((row[1 + by_level], *found))
    sheet = Sheet(ax, len(items), sharey=False, advice="choose with stats=")
    for panel, item in zip(sheet.axes, items, strict=True):
        scale_across(panel, shown if by_level else sizes, whole=not by_level)
        lines = [
            Series.of(equation("n", sizes[0]) if by_level else ("Level ", probability(shown[k])), style(k), found)
            for (stat, k, _), found in sorted(points.items())
            if stat == item.key
        ]
        draw_curves(sheet, panel, lines)
        if len(items) > 1:
            sheet.heading(panel, stat_names[item.key])
    sheet.label_axes("Level" if by_level else ("Sample size ", N), "Critical value")
    return sheet.finish(heading)


def quantiles_plot(result: "Quantiles", ax: Any, title: str | None) -> "Figure":
    """A histogram of the statistic, with a line at each quantile."""
    (stat,), (law,) = names(result.design.stats).values(), names(result.design.laws).values()
    heading = chosen_title(title, (stat, " under ", law, " for ", equation("n", result.n)))
    sheet, values = Sheet(ax), result.values[~np.isnan(result.values)]
    found = np.array(result._with_bounds())
    histogram, panel = Histogram(values, stat, including=found[:, 0]), sheet.axes[0]
    histogram.draw(sheet, f"{values.size:,} values")
    for k, (order, line) in enumerate(zip(result.probs, found, strict=True)):
        with np.errstate(all="ignore"):
            place, low, high = histogram.scale.forward(line)
        look = {name: style(k)[name] for name in ("color", "linestyle", "linewidth")}
        name: Text = (probability(order), f" quantile: {line[0]:.4g}")
        sheet.key(panel.axvline(place, **look), name)
        if math.isfinite(place):
            panel.axvspan(*np.clip([low, high], *panel.get_xlim()), color=look["color"], alpha=0.16, linewidth=0)
    return sheet.finish(heading)


def sizes_plot(result: "SampleSizes", ax: Any, laws: Any, stats: Any, title: str | None) -> "Figure":
    """A dot for each law and test. With many tests, they go down the side and each law has a panel."""
    from matplotlib.lines import Line2D

    design, law_names, stat_names = result.design, names(result.design.laws), names(result.design.stats)
    shown_laws = in_groups(chosen_items("laws", design.laws, laws, as_law))
    shown_stats = chosen_items("stats", design.stats, stats, as_stat)
    default = (f"Sample size for {100 * result.power:g}% power at level ", probability(result.level))
    heading = chosen_title(title, (*default, ", with 95% intervals"))
    cells = {(row.law, row.stat): row for row in result._rows}
    panels: list[tuple[Text, list[tuple[Text, list[Any]]]]]
    if len(shown_stats) > DISTINCT:
        rows, groups = [stat_names[stat.key] for stat in shown_stats], [stat.group for stat in shown_stats]
        panels = [
            (law_names[law.key], [("Smallest size", [cells.get((law.key, stat.key)) for stat in shown_stats])])
            for law in shown_laws
        ]
    else:
        rows, groups = [law_names[law.key] for law in shown_laws], [law.group for law in shown_laws]
        panels = [("", [(stat_names[s.key], [cells.get((law.key, s.key)) for law in shown_laws]) for s in shown_stats])]
    sheet = grids.dot_sheet(ax, len(panels), rows, len(panels[0][1]), "choose with laws= and stats=")
    shown = [row for _, columns in panels for _, column in columns for row in column if row]
    for panel, (name, columns) in zip(sheet.axes, panels, strict=True):
        lines = []
        for k, (test, column) in enumerate(columns):
            points = [(i, r.n, r.n_low, r.n_high or result.n_max) for i, r in enumerate(column) if r and r.n]
            lines.append(Series.of(test, style(k), points))
            beyond = [grids.dot_height(i, k, len(columns)) for i, r in enumerate(column) if r and r.n is None]
            panel.plot([result.n_max] * len(beyond), beyond, linestyle="none", marker=9, color=style(k)["color"])
        grids.draw_dots(sheet, panel, lines, len(rows))
        scale_across(panel, [n for row in shown for n in (row.n_low, row.n_high or result.n_max)] or [1], whole=True)
        if name:
            sheet.heading(panel, name)
    if any(row.n is None for row in shown):
        sheet.key(Line2D([], [], linestyle="none", marker=9, color="black"), f"More than {result.n_max:,}")
    grids.name_rows(sheet, rows, groups)
    sheet.label_axes(("Sample size ", N), "")
    return sheet.finish(heading)
