"""Figures of critical values and quantiles."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..catalog.statistic import stat as as_stat
from ..numerics.arrays import Vector
from ..records.design import Design
from ..records.rows import Bounded, CriticalRow
from ..records.subsets import chosen_items, chosen_numbers
from ..tables.names import N, equation, listed, names, probability
from ..tables.table import Text
from .drawing.curves import Series, draw_curves, scale_across
from .drawing.histogram import Histogram
from .drawing.multi_panel import Sheet, chosen_title
from .drawing.styles import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def critical_plot(
    design: Design, cells: Sequence[CriticalRow], ax: Any, stats: Any, levels: Any, title: str | None
) -> "Figure":
    """A panel for each statistic and a line for each level. At a single n, the level goes on the axis."""
    stat_names = names(design.stats)
    items = chosen_items("stats", design.stats, stats, as_stat)
    shown = chosen_numbers("levels", (row.level for row in cells), levels)
    rows = [row for row in cells if row.level in shown]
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
        for side, found in (("left", row.left), ("right", row.right)):
            if not math.isnan(found.value):
                line, across = (0, row.level) if by_level else (shown.index(row.level), row.n)
                points[row.stat, line, side].append((across, *found))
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


def quantiles_plot(
    design: Design,
    n: int,
    probs: Sequence[float],
    quantiles: Sequence[Bounded],
    values: Vector,
    ax: Any,
    title: str | None,
) -> "Figure":
    """A histogram of the statistic, with a line at each quantile."""
    (stat,), (law,) = names(design.stats).values(), names(design.laws).values()
    heading = chosen_title(title, (stat, " under ", law, " for ", equation("n", n)))
    sheet, values = Sheet(ax), values[~np.isnan(values)]
    found = np.array(quantiles)
    histogram, panel = Histogram(values, stat, including=found[:, 0]), sheet.axes[0]
    histogram.draw(sheet, f"{values.size:,} values")
    for k, (order, line) in enumerate(zip(probs, found, strict=True)):
        with np.errstate(all="ignore"):
            place, low, high = histogram.scale.forward(line)
        look = {name: style(k)[name] for name in ("color", "linestyle", "linewidth")}
        name: Text = (probability(order), f" quantile: {line[0]:.4g}")
        sheet.key(panel.axvline(place, **look), name)
        if math.isfinite(place):
            panel.axvspan(*np.clip([low, high], *panel.get_xlim()), color=look["color"], alpha=0.16, linewidth=0)
    return sheet.finish(heading)
