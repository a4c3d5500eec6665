"""Laws down the side of a panel: a dot for each test, or a heat map."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...numerics.arrays import Matrix
from ...tables.table import Text
from .curves import Series
from .multi_panel import NORMAL, SMALL, WIDTH, Sheet
from .styles import ENVELOPE
from .text_labels import inches, lettered

_MOST_NAMES = 150
_MOST_NUMBERS = 600
_UPRIGHT_BAR = {"marker": "|", "markersize": 13, "markeredgewidth": 3, "alpha": 0.6}


def name_ticks(axis: Any, names: Sequence[Text], **properties: Any) -> None:
    """Name the positions 0, 1, ... along an axis. Of very many, some are left out."""
    step = math.ceil(len(names) / _MOST_NAMES)
    shown = [lettered(name) for name in names[::step]]
    axis.set_ticks(range(0, len(names), step), [string for string, _ in shown], **properties)
    for artist, (_, own) in zip(axis.get_ticklabels(), shown, strict=True):
        artist.set(**own)
    axis.set_tick_params(length=0)


def _widest(names: Sequence[Text]) -> float:
    return max(inches(name, SMALL) for name in names[:: math.ceil(len(names) / _MOST_NAMES)])


def name_rows(sheet: Sheet, names: Sequence[Text], groups: Sequence[str | None]) -> None:
    """Name the rows on the left, rule off their groups, and name those on the right."""
    starts = [k for k in range(len(groups)) if k == 0 or groups[k] != groups[k - 1]]
    for k, ax in enumerate(sheet.axes):
        ax.set_ylim(len(names) - 0.5, -0.5)
        name_ticks(ax.yaxis, names) if k % sheet.columns == 0 else ax.set_yticks([])
        for start, end in zip(starts, [*starts[1:], len(groups)], strict=True):
            if start:
                ax.axhline(start - 0.5, color="black", linewidth=0.6)
            if (group := groups[start]) and k % sheet.columns == sheet.columns - 1:
                room = max(int(2.6 * (end - start)), 8)
                string, properties = lettered(group, 3 * room)
                string = textwrap.fill(string, room)
                place = {"xycoords": ax.get_yaxis_transform(), "xytext": (4, 0), "textcoords": "offset points"}
                middle = (1, (start + end - 1) / 2)
                ax.annotate(
                    string, middle, rotation=-90, va="center", ma="center", fontsize=SMALL, **place, **properties
                )


def dot_sheet(ax: Any, count: int, rows: Sequence[Text], tests: int, advice: str = "") -> Sheet:
    """Panels side by side, tall enough for this many dots in each row."""
    columns = count if count < 4 else 2 if count == 4 else 3
    height = min(len(rows), _MOST_NAMES) * max(0.22, 0.1 + 0.065 * tests)
    size = max(WIDTH, _widest(rows) + 1.7 * columns), 0.7 + math.ceil(count / columns) * (max(height, 0.8) + 0.3)
    return Sheet(ax, count, columns=columns, size=size, advice=advice)


def dot_height(row: Any, place: int, places: int) -> Any:
    """Where a dot stands among those that share its row."""
    return row + 0.8 * ((place + 0.5) / places - 0.5)


def draw_dots(sheet: Sheet, ax: Any, lines: Sequence[Series], rows: int) -> None:
    """Each series has the numbers of its rows as `x`. Those with bounds get a line of their own within the row."""
    apart = [k for k, line in enumerate(lines) if line.low is not None]
    for row in range(1, rows, 2):
        ax.axhspan(row - 0.5, row + 0.5, color="#f3f3f3", linewidth=0, zorder=0)
    for k, line in enumerate(lines):
        heights = dot_height(line.x, apart.index(k), len(apart)) if k in apart else line.x
        style = line.style | {"linestyle": "none"} | (_UPRIGHT_BAR if line.style is ENVELOPE else {})
        (handle,) = ax.plot(line.y, heights, label=lettered(line.name)[0], **style)
        if k in apart:
            ax.hlines(heights, line.low, line.high, color=style["color"], linewidth=1, zorder=style["zorder"])
        sheet.key(handle, line.name)


def heat_sheet(ax: Any, count: int, rows: Sequence[Text], tests: Sequence[Text], advice: str = "") -> Sheet:
    """As many maps side by side as a page has room for, or more if they are taller than a page."""
    numbered = count * len(rows) * len(tests) <= _MOST_NUMBERS
    across = min(len(tests), _MOST_NAMES) * (0.27 if numbered else 0.17) + 0.15
    down = max(min(len(rows), _MOST_NAMES) * 0.17, 0.5) + 0.35
    beside = _widest(rows) + 1
    lines = math.ceil(count / max(int((max(7.5, 1.2 * down) - beside) / across), 1))
    columns = math.ceil(count / lines)
    size = max(beside + columns * across, WIDTH), 0.4 + lines * (down + _widest(tests))
    return Sheet(ax, count, columns=columns, size=size, advice=advice)


def draw_heat(sheet: Sheet, maps: Sequence[Matrix], tests: Sequence[Text], marked: Sequence[int], scale: str) -> None:
    """Percentages, darker as they rise, in grey too. Empty cells are hatched, and `marked` columns are framed."""
    from matplotlib.patches import Rectangle

    rows, columns = maps[0].shape
    upright = _widest(tests) < 0.25 and len(maps) * rows * columns <= _MOST_NUMBERS
    for ax, values in zip(sheet.axes, maps, strict=True):
        edges = np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5
        mesh = ax.pcolormesh(*edges, np.ma.masked_invalid(values), cmap="YlGnBu", vmin=0, vmax=100)
        if np.isnan(values).any():
            hatching: Mapping[str, Any] = {"hatch": "////", "fill": False, "edgecolor": "#999999", "linewidth": 0}
            ax.add_patch(Rectangle((-0.5, -0.5), columns, rows, zorder=0, **hatching))
        name_ticks(ax.xaxis, tests, rotation=0 if upright else 90)
        ax.spines[:].set_visible(False)
        for column in marked:
            frame = Rectangle((column - 0.5, -0.5), 1, rows, fill=False, edgecolor="#d55e00", linewidth=2, zorder=3)
            ax.add_patch(frame).set_clip_on(False)
        if len(maps) * rows * columns <= _MOST_NUMBERS:
            for row, column in np.argwhere(~np.isnan(values)):
                ink = "white" if values[row, column] > 57 else "black"
                words = f"{values[row, column]:.0f}"
                ax.text(column, row, words, color=ink, ha="center", va="center", fontsize=7, in_layout=False)
    height = sheet.figure.get_figheight() - 1 if sheet.own else 2.5
    bar = sheet.axes[0].figure.colorbar(mesh, ax=sheet.axes, shrink=min(1, 2.5 / max(height, 1)), pad=0.02)
    bar.set_label(scale, fontsize=NORMAL, usetex=False)
    bar.ax.tick_params(labelsize=SMALL)
