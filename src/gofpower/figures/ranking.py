"""The tests in order of average power."""

import math
import statistics
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..estimation.paired_errors import Pairing
from ..estimation.quantiles import Z
from ..estimation.standings import ranked, standings
from ..records.rows import PowerRow
from ..tables.layouts.power_cells import Powers
from ..tables.names import equation, joined, names, probability
from .drawing import grids
from .drawing.multi_panel import WIDTH, Sheet
from .drawing.styles import ENVELOPE, style

_MARKED = "#d55e00"
_MOST_SIZES = 5


def _errors(powers: Powers, rows: Sequence[PowerRow]) -> dict[str, float]:
    """The standard error of each test's average over these rows, whose cells share critical values."""
    keys = [item.key for item in powers.design.stats]
    sums = np.sqrt(Pairing(keys, ()).covariance_of_sums(rows).diagonal())
    return {key: total / max(sum(row.stat == key for row in rows), 1) for key, total in zip(keys, sums, strict=True)}


def _draw_average(sheet: Sheet, ax: Any, powers: Powers, order: Sequence[str], number: int, name: Any) -> None:
    """One dot for each test: its average over the rows of `powers`, which are of one level."""
    design, rows, _, envelope = powers
    (found,) = standings(design, rows, (), ["level"], compared=False).values()
    sizes = set(design.size_cells or ())
    counted = [row for row in rows if (row.law, row.stat) not in sizes]
    averages, errors = {s.stat: s.average_power for s in found}, _errors(powers, counted)
    x, reach = (100 * np.array([values.get(key, math.nan) for key in order]) for values in (averages, errors))
    # The second style has the colour that marks a test.
    look = style(number + (number > 0)) | {"linestyle": "none"}
    (handle,) = ax.plot(x, range(len(order)), **look)
    ax.hlines(range(len(order)), x - Z * reach, x + Z * reach, color=look["color"], linewidth=1)
    if name:
        sheet.key(handle, name)
    bounds = {bound[:3]: bound.power for bound in envelope}
    bound = statistics.fmean([bounds.get(place, math.nan) for place in {row[:3] for row in counted}] or [math.nan])
    if not math.isnan(bound):
        band = {"linewidth": ENVELOPE["linewidth"], "alpha": ENVELOPE["alpha"], "zorder": ENVELOPE["zorder"]}
        sheet.key(ax.axvline(100 * bound, color=look["color"], **band), joined("Envelope", name))


def ranking_sheet(powers: Powers, marked: Collection[str], ax: Any) -> Sheet:
    """A panel for each level, with the best test at the top and a dot for each sample size."""
    design, shown = powers.design, names(powers.design.stats)
    by_level = standings(design, powers.rows, (), ["level"], compared=False)
    height = 1.1 + 0.165 * min(max(map(len, by_level.values())), 150)
    columns = min(len(by_level), 3)
    size = max(WIDTH, 2.8 * columns), max(height, 2.2) * math.ceil(len(by_level) / columns)
    sheet = Sheet(ax, len(by_level), columns=columns, size=size, sharey=False, advice="choose with levels=")
    for panel, ((level,), found) in zip(sheet.axes, by_level.items(), strict=True):
        order, rows = [s.stat for _, s in ranked(found)], [row for row in powers.rows if row.level == level]
        sizes = sorted({row.n for row in rows})
        parts = {equation("n", n): [row for row in rows if row.n == n] for n in sizes}
        for number, (name, part) in enumerate(parts.items() if 1 < len(sizes) <= _MOST_SIZES else [("", rows)]):
            _draw_average(sheet, panel, powers._replace(rows=part), order, number, name)
        grids.name_ticks(panel.yaxis, [shown[key] for key in order])
        panel.set_ylim(len(order) - 0.5, -0.5)
        for row, key in enumerate(order):
            colour, alpha = (_MARKED, 0.2) if key in marked else ("#f3f3f3", row % 2)
            stripe = panel.axhspan(row - 0.5, row + 0.5, color=colour, alpha=alpha, linewidth=0, zorder=0)
            if key in marked:
                sheet.key(stripe, "Proposed" if key in design.proposed else "Highlighted")
        for label in panel.get_yticklabels():
            if order[round(label.get_position()[1])] in marked:
                label.set(color=_MARKED, fontweight="bold")
        if len(by_level) > 1:
            sheet.heading(panel, ("Level ", probability(level)))
    top = max(panel.dataLim.x1 for panel in sheet.axes)
    for panel in sheet.axes:
        panel.set_xlim(0, min(1.08 * top, 103) if top > 0 else 103)
    sheet.label_axes("Average power (%)", "")
    return sheet
