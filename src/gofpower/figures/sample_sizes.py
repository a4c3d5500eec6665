"""Sample sizes as dots with their intervals."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ..catalog.law import law as as_law
from ..catalog.statistic import stat as as_stat
from ..records.design import Design
from ..records.rows import SizeRow, SizeTarget
from ..records.subsets import chosen_items, in_groups
from ..tables.names import N, names, probability
from ..tables.table import Text
from .drawing import grids
from .drawing.curves import Series, scale_across
from .drawing.multi_panel import chosen_title
from .drawing.styles import DISTINCT, style

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def sizes_plot(
    design: Design, found: Sequence[SizeRow], target: SizeTarget, ax: Any, laws: Any, stats: Any, title: str | None
) -> "Figure":
    """A dot for each law and test. With many tests, they go down the side and each law has a panel."""
    from matplotlib.lines import Line2D

    law_names, stat_names = names(design.laws), names(design.stats)
    shown_laws = in_groups(chosen_items("laws", design.laws, laws, as_law))
    shown_stats = chosen_items("stats", design.stats, stats, as_stat)
    default = (f"Sample size for {100 * target.power:g}% power at level ", probability(target.level))
    heading = chosen_title(title, (*default, ", with 95% intervals"))
    cells = {(row.law, row.stat): row for row in found}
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
            points = [(i, r.n, r.n_low, r.n_high or target.n_max) for i, r in enumerate(column) if r and r.n]
            lines.append(Series.of(test, style(k), points))
            beyond = [grids.dot_height(i, k, len(columns)) for i, r in enumerate(column) if r and r.n is None]
            panel.plot([target.n_max] * len(beyond), beyond, linestyle="none", marker=9, color=style(k)["color"])
        grids.draw_dots(sheet, panel, lines, len(rows))
        scale_across(panel, [n for row in shown for n in (row.n_low, row.n_high or target.n_max)] or [1], whole=True)
        if name:
            sheet.heading(panel, name)
    if any(row.n is None for row in shown):
        sheet.key(Line2D([], [], linestyle="none", marker=9, color="black"), f"More than {target.n_max:,}")
    grids.name_rows(sheet, rows, groups)
    sheet.label_axes(("Sample size ", N), "")
    return sheet.finish(heading)
