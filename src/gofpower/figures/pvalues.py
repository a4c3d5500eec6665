"""The three plots: p-values, their discrepancy, and size against power."""

import numbers
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..common.checks import switch
from ..common.messages import brief
from ..estimation.bands import ROUNDING, null_band, size_power_band
from ..numerics.arrays import Vector
from ..tables.names import equation
from ..tables.table import Text, parts
from .drawing.curves import Series, draw_curves
from .drawing.multi_panel import Sheet, chosen_title
from .drawing.single_panel import GREY
from .drawing.styles import DISTINCT, RIVAL, style
from .pvalue_functions import GRID, Functions, functions
from .pvalue_origins import Origin

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BAND = "95% simultaneous band"


def _grid(zoom: Any) -> Vector:
    if zoom is None:
        return GRID
    if isinstance(zoom, bool) or not isinstance(zoom, numbers.Real):
        raise TypeError(f"zoom must be the largest level to show, such as 0.1, or None, not {brief(zoom)}")
    if not 1e-6 <= float(zoom) <= 1:
        raise ValueError(f"zoom must be the largest level to show, from 1e-06 to 1, such as 0.1, not {brief(zoom)}")
    return np.arange(1, 201) / 200 * float(zoom)


def _name(*origins: Origin) -> Text:
    name = origins[0].name
    if any(origin.N == 0 for origin in origins):
        return (*parts(name), " (no p-values)")
    return (*parts(name), f" ({failed:,} failed)") if (failed := sum(each.failed for each in origins)) else name


def _conditions(start: str, origins: Sequence[Origin]) -> Text:
    first = origins[0]
    if first.law is None or first.n is None:
        return ""
    return (start, first.law_name, ", ", equation("n", first.n))


def _draw(ax: Any, lines: list[Series]) -> Sheet:
    """More curves than can be told apart get a panel each, in front of all the others."""
    from matplotlib.collections import LineCollection

    if len(lines) <= DISTINCT or ax is not None:
        sheet = Sheet(ax)
        draw_curves(sheet, sheet.axes[0], lines)
        return sheet
    sheet = Sheet(None, len(lines), advice="pass some columns of calc_fx's frame")
    for panel, line in zip(sheet.axes, lines, strict=True):
        others = LineCollection([np.c_[each.x, each.y] for each in lines], colors=RIVAL["color"], linewidths=0.3)
        panel.add_collection(others)
        draw_curves(sheet, panel, [line._replace(name="The test named", style=style(0) | {"marker": "none"})])
        sheet.key(others, "The other tests")
        sheet.heading(panel, line.name)
    return sheet


def level_plot(pvalues: Any, ax: Any, zoom: Any, band: bool, title: str | None, discrepancy: bool) -> "Figure":
    """The share rejected, or its excess, against the level. `pvalues` is `Columns` or a frame from `calc_fx`."""
    switch("band", band)
    found, end = functions("pvalues", pvalues, _grid(zoom)), float(zoom or 1)
    heading = chosen_title(title, _conditions("Samples of ", found.origins))
    if not (shown := found.grid <= end * ROUNDING).any():
        raise ValueError(f"zoom must reach the first level of the grid, {found.grid[0]:g}, and {zoom} does not")
    grid, shares = found.grid[shown], found.shares[shown]
    base = grid * discrepancy
    lines = [Series(_name(origin), style(k), grid, shares[:, k] - base) for k, origin in enumerate(found.origins)]
    sheet, counted = _draw(ax, lines), [origin for origin in found.origins if origin.N != 0]
    limits = None
    if band and counted and all(origin.N for origin in counted):
        N, M = min(each.N or 0 for each in counted), min((each.M for each in counted if each.M), default=None)
        limits = np.array(null_band(grid, N, M, any(origin.two_sided for origin in counted))) - base
    for panel in sheet.axes:
        panel.plot([0, end], [0, 0 if discrepancy else end], color=GREY, linewidth=0.7, zorder=1.5)
        if limits is not None:
            sheet.key(panel.fill_between(grid, *limits, color="#dddddd", linewidth=0, zorder=0.5), _BAND)
        panel.set_xlim(0, end)
        if not discrepancy:
            panel.set_ylim(0, min(panel.get_ylim()[1], 1.01))
    excess = "Share rejected − level" if len(sheet.axes) == 1 else "Discrepancy"
    sheet.label_axes("Nominal level", excess if discrepancy else "Share rejected")
    return sheet.finish(heading)


def _matched(alternative: Functions, null: Functions) -> list[int]:
    """Where each test is among the null's. A size and a power belong together only if one rule gave both."""
    if alternative.grid.shape != null.grid.shape or not np.allclose(alternative.grid, null.grid, 1e-9, 0):
        raise ValueError("alternative and null must be on one grid: pass the same grid to calc_fx for both")
    if missing := [key for key in alternative.keys if key not in null.keys]:
        raise ValueError(f"null has no p-values of {brief(missing)}: it has {brief(null.keys)}")
    places = [null.keys.index(key) for key in alternative.keys]
    for first, second in zip(alternative.origins, (null.origins[k] for k in places), strict=True):
        if first.n is None or second.n is None:
            continue
        if first.n != second.n:
            raise ValueError(f"alternative and null must have one sample size, not n = {first.n} and n = {second.n}")
        if first.rule != second.rule:
            raise ValueError(
                f"alternative and null must get their p-values in one way, but those of {first.plain} "
                f"are from {first.rule} and from {second.rule}"
            )
    return places


def _effective_null_size(alternative: Origin, null: Origin) -> float:
    """A null sample that both sets of p-values share moves points along the curve. Two of them move points off it."""
    shared = alternative.null_seed is not None and (alternative.null_seed, alternative.M) == (null.null_seed, null.M)
    return 1 / sum(1 / size for size in (null.N, *(() if shared else (alternative.M, null.M))) if size)


def size_power_plot(alternative: Any, null: Any, ax: Any, zoom: Any, band: bool, title: str | None) -> "Figure":
    """Power against true size. Each side is `Columns` or a frame from `calc_fx`."""
    switch("band", band)
    # A test that rejects too often reaches small sizes only at far smaller levels.
    grid = GRID if zoom is None else np.unique(np.r_[np.geomspace(1e-12, 1e-3, 37), _grid(zoom), GRID])
    framed = [functions(name, each, grid).grid for name, each in (("alternative", alternative), ("null", null))]
    grid = next((each for each in framed if each is not grid), grid)
    powers, sizes, end = functions("alternative", alternative, grid), functions("null", null, grid), float(zoom or 1)
    heading, lines = chosen_title(title, _conditions("Against ", powers.origins)), []
    for k, place in enumerate(_matched(powers, sizes)):
        first, second = powers.origins[k], sizes.origins[place]
        points = np.unique(np.c_[sizes.shares[:, place], powers.shares[:, k]], axis=0).T
        if band and first.N and second.N:
            limits = size_power_band(points[0], points[1], _effective_null_size(first, second), first.N, GRID)
            points = np.vstack([points, *limits])
        lines.append(Series(_name(first, second), style(k), *points[:, : np.searchsorted(points[0], end) + 1]))
    sheet = _draw(ax, lines)
    reached = [np.interp(end, line.x, line.y if line.high is None else line.high) for line in lines]
    for panel in sheet.axes:
        panel.plot([0, end], [0, end], color=GREY, linewidth=0.7, zorder=1.5)
        panel.set(xlim=(0, end), ylim=(0, min(1.05 * np.nanmax([end, *reached]), 1.01)))
    if any(line.low is not None for line in lines):
        from matplotlib.patches import Patch

        sheet.key(Patch(color=GREY, alpha=0.2, linewidth=0), _BAND)
    sheet.label_axes("True size", "Power")
    return sheet.finish(heading)
