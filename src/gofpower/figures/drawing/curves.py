"""Estimates as lines with their intervals."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...numerics.arrays import Vector
from ...tables.table import Text
from .multi_panel import Sheet
from .text_labels import lettered

_MOST_MARKERS = 12


class Series(NamedTuple):
    """Estimates `y` at `x`, with their bounds. NaN leaves a gap."""

    name: Text
    style: dict[str, Any]
    x: Vector
    y: Vector
    low: Vector | None = None
    high: Vector | None = None

    @classmethod
    def of(cls, name: Text, style: dict[str, Any], points: Iterable[Sequence[Any]], bounds: bool = True) -> "Series":
        """From (x, y, low, high) in any order."""
        table = np.array(list(points), float).reshape(-1, 4)
        x, y, low, high = table[np.argsort(table[:, 0], kind="stable")].T
        return cls(name, style, x, y, low, high) if bounds else cls(name, style, x, y)


def draw_curves(sheet: Sheet, ax: Any, lines: Sequence[Series]) -> None:
    """Few points have a bar each, and many have a ribbon. An infinite bound runs to the edge of the panel."""
    for k, line in enumerate(lines):
        # Staggered, so that the markers of curves that coincide do not hide each other.
        spaced = {"markevery": (0.16 * (k + 0.5) / len(lines), 0.16)} if len(line.x) > _MOST_MARKERS else {}
        (handle,) = ax.plot(line.x, line.y, label=lettered(line.name)[0], **line.style, **spaced)
        sheet.key(handle, line.name)
    for line in lines:
        if line.low is None or line.high is None:
            continue
        colour = line.style["color"]
        ax.fill_between(line.x, line.low, line.high, color=colour, alpha=0.16, linewidth=0)
        if len(line.x) <= _MOST_MARKERS:
            ax.vlines(line.x, line.low, line.high, color=colour, linewidth=0.8)
    bottom, top = ax.get_ylim()
    for line in lines:
        if (
            line.low is not None
            and line.high is not None
            and (endless := np.isinf(line.low) | np.isinf(line.high)).any()
        ):
            ends = np.clip([line.low[endless], line.high[endless]], bottom, top)
            ax.vlines(line.x[endless], *ends, color=line.style["color"], linewidth=0.8)
            ax.set_ylim(bottom, top)


def scale_across(ax: Any, values: Iterable[float], whole: bool = False) -> None:
    """Fit the x axis to these values. If they span a wide range it is logarithmic, with plain numbers."""
    from matplotlib import ticker

    low, *_, high = np.repeat(np.unique(list(values)), 2)
    if low > 0 and high >= 16 * low:
        ax.set_xscale("log")
        steps = (1, 2, 5) if high <= 50 * low else (1, 3) if high <= 300 * low else (1,)
        ax.xaxis.set_major_locator(ticker.LogLocator(subs=steps))
        ax.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
        ax.xaxis.set_minor_formatter(ticker.NullFormatter())
        margin = (high / low) ** 0.04
        ax.set_xlim(low / margin, high * margin)
    elif low == high:
        ax.set_xticks([low])
    else:
        ax.xaxis.set_major_locator(ticker.MaxNLocator("auto", integer=whole, steps=[1, 2, 2.5, 5, 10]))
        ax.set_xlim(low - 0.04 * (high - low), high + 0.04 * (high - low))
