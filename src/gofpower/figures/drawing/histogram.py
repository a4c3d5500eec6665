"""A histogram that suits whatever it is given: heavy tails, hard edges, and values that have mass of their own."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...numerics.arrays import Vector
from ...tables.table import Symbol, Text, parts
from .multi_panel import NORMAL, SMALL, Sheet
from .single_panel import BLUE

_MOST_STEMS = 150
_DENSITY = "#d55e00"


class Scale(NamedTuple):
    """A change of variable t = forward(x). `stretch` is dx/dt at x."""

    name: Text
    forward: Callable[[Any], Any]
    inverse: Callable[[Any], Any]
    stretch: Callable[[Any], Any]


def _scale(ordered: Vector, name: Text) -> Scale:
    """Logarithms, where a linear axis would put most of the values in one bar or beyond its ends."""
    low, left, centre, right, high = np.quantile(ordered, [0.1, 0.25, 0.5, 0.75, 0.9], method="lower")
    if ordered[0] >= 0 and low > 0 and high > 30 * centre:
        label = (Symbol("log10", r"\log_{10}"), " ", *parts(name))
        return Scale(label, np.log10, lambda t: 10.0**t, lambda x: x * math.log(10))
    if high - low > 20 * (right - left) > 0 and abs(centre) < right - left:
        return Scale(("asinh ", *parts(name)), np.arcsinh, np.sinh, lambda x: np.hypot(1, x))
    return Scale(name, np.asarray, np.asarray, np.ones_like)


def _window(ordered: Vector, ends: Vector) -> tuple[float, float]:
    """The body of the values, out to an end of the support or to a second mode if either is near enough."""
    orders = [0.0005, 0.02, 0.25, 0.75, 0.98, 0.9995]
    least, low, left, right, high, most = np.quantile(ordered, orders, method="nearest")
    reach = 4 * (right - left) or math.inf
    start, stop = max(least, left - reach), min(most, right + reach)
    if high - low < 15 * reach:
        start, stop = min(start, max(least, low - reach / 4)), max(stop, min(most, high + reach / 4))
    near = 0.15 * (stop - start)
    for edge in (ordered[[0, -1]], ends):
        start, stop = edge[0] if start - edge[0] <= near else start, edge[1] if edge[1] - stop <= near else stop
    if stop - start <= 1e-12 * abs(start):
        margin = max(0.5, 1e-6 * abs(start))
        return start - margin, stop + margin
    return start, stop


def _edges(values: Vector, size: int, start: float, stop: float, lattice: bool) -> Vector:
    """On a lattice each bar holds equally many of its points, or the bars would alternate in height."""
    count = int(np.clip(2 * size ** (1 / 3), 8, 100))
    step = np.diff(np.unique(values)).min(initial=math.inf) if lattice else math.inf
    if not stop - start < 1e6 * step < math.inf:
        return np.linspace(start, stop, count + 1)
    width = step * math.ceil((stop - start) / count / step)
    return values[0] - step / 2 + width * np.arange(math.ceil((values[-1] - values[0] + step) / width) + 1)


def _optional(function: Callable[[Vector], Any] | None, x: Vector) -> Any:
    try:
        return None if function is None else function(x)
    except ValueError:  # the law has no such function
        return None


class Histogram:
    """Bars are densities, and stems are probabilities. Both are shares of all the values, on show or not."""

    def __init__(
        self, values: Vector, name: Text, support: tuple[float, float] = (-math.inf, math.inf), including: Any = ()
    ) -> None:
        self.size, ordered = values.size, np.sort(values[np.isfinite(values)])
        if not ordered.size:
            raise ValueError(f"there is nothing to plot: none of the {values.size} values is finite")
        # Values that differ by rounding alone are one value.
        with np.errstate(all="ignore"):
            rounding = np.minimum(1e-13 * np.abs(ordered[1:]), 1e-10 * np.ptp(ordered))
            firsts = np.flatnonzero(np.r_[True, np.diff(ordered) > rounding])
            points, counts = ordered[firsts], np.diff(firsts, append=ordered.size)
            self.scale = _scale(ordered, name)
            moved, places = self.scale.forward(ordered), self.scale.forward(points)
            self.start, self.stop = _window(moved[np.isfinite(moved)], self.scale.forward(np.array(support)))
            wanted = list(filter(math.isfinite, self.scale.forward(np.array(including))))
        self.start, self.stop = min([self.start, *wanted]), max([self.stop, *wanted])
        inside = (places >= self.start) & (places <= self.stop)
        discrete = (counts[inside] > 1).sum() >= inside.sum() / 2
        heavy = counts >= max(5, 0.002 * self.size)
        atoms = inside & (inside.sum() <= _MOST_STEMS if discrete else heavy)
        self.atoms, self.masses = points[atoms], counts[atoms] / self.size
        self.hidden = 1 - counts[inside].sum() / self.size
        self.heights, self.edges = np.empty(0), np.empty(0)
        if (rest := inside & ~atoms).any():
            self.edges = _edges(places[rest], counts[rest].sum(), self.start, self.stop, bool(discrete))
            self.heights = np.histogram(places[rest], self.edges, weights=counts[rest])[0] / self.size
            self.heights /= np.diff(self.edges)

    def _draw_bars(self, sheet: Sheet, name: str, pdf: Callable[[Vector], Any] | None, cdf: Any) -> None:
        ax, top = sheet.axes[0], self.heights.max()
        sheet.key(ax.stairs(self.heights, self.edges, fill=True, color=BLUE, alpha=0.35, linewidth=0), name)
        grid = np.linspace(self.start, self.stop, 601)
        with np.errstate(over="ignore"):
            x = self.scale.inverse(grid)
        if (density := _optional(pdf, x)) is not None:
            density = np.where(np.isfinite(density), density, np.nan) * self.scale.stretch(x)
            sheet.key(ax.plot(grid, density, color=_DENSITY, linewidth=1.4)[0], "Density of the law")
            top = np.clip(np.nan_to_num(density).max(), top, 1.5 * top)  # a pole must not flatten the rest
        elif not self.atoms.size and (below := _optional(cdf, self.scale.inverse(self.edges))) is not None:
            expected = np.diff(below) / np.diff(self.edges)
            sheet.key(ax.stairs(expected, self.edges, color=_DENSITY, linewidth=1.4), "Expected under the law")
            top = max(top, expected.max())
        ax.set_ylim(0, 1.06 * top)

    def _draw_stems(self, sheet: Sheet, name: str, cdf: Callable[[Vector], Any] | None) -> None:
        ax, places, top = sheet.axes[0], self.scale.forward(self.atoms), self.masses.max()
        if self.heights.size:
            ax, name = ax.twinx(), "Repeated values (right scale)"
            ax.set_ylabel("Probability", fontsize=NORMAL)
            ax.tick_params(labelsize=SMALL)
            ax.spines["top"].set_visible(False)
        ax.vlines(places, 0, self.masses, color=BLUE, linewidth=1.2)
        sheet.key(ax.plot(places, self.masses, "o", color=BLUE, markersize=3.5)[0], name)
        margin = 1e-12 * np.abs(self.atoms) + 1e-300
        if (around := _optional(cdf, np.array([self.atoms - margin, self.atoms + margin]))) is not None:
            jumps = around[1] - around[0]
            rings = ax.plot(places, jumps, "o", color=_DENSITY, markersize=7, markerfacecolor="none")
            sheet.key(rings[0], "Probability under the law")
            top = max(top, jumps.max())
        ax.set_ylim(0, 1.08 * top)

    def draw(self, sheet: Sheet, name: str, pdf: Any = None, cdf: Any = None) -> None:
        """Draw it, with the law's density and the jumps of its distribution function if there are any."""
        from matplotlib.lines import Line2D

        if self.heights.size:
            self._draw_bars(sheet, name, pdf, cdf)
        if self.atoms.size:
            self._draw_stems(sheet, name, cdf)
        if self.hidden > 0:
            share = np.format_float_positional(100 * self.hidden, 2, fractional=False, trim="-")
            sheet.key(Line2D([], [], linestyle="none"), f"{share}% are off the scale")
        margin = 0.03 * (self.stop - self.start)
        sheet.axes[0].set_xlim(self.start - margin, self.stop + margin)
        sheet.label_axes(self.scale.name, "Density" if self.heights.size else "Probability")
