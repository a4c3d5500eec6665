"""Distribution functions that have no closed form, by Gauss-Legendre quadrature."""

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from gofpower.numerics.arrays import Vector
from gofpower.numerics.legendre import legendre_rule

Function: TypeAlias = Callable[[Any], Any]

_POINTS_AT_ONCE = 512
_MOST_PANELS = 100_000


@functools.cache
def gauss_legendre() -> tuple[Vector, Vector]:
    """Sixteen nodes and weights on (0, 1)."""
    nodes, weights = legendre_rule(16)
    return (nodes + 1) / 2, weights / 2


def integral(function: Function, low: Any, high: Any) -> Any:
    """The integral over each interval. The function must be smooth on the scale of the interval."""
    nodes, weights = gauss_legendre()
    width = np.asarray(high - low)
    return width * (function(np.asarray(low)[..., None] + width[..., None] * nodes) * weights).sum(axis=-1)


def in_batches(function: Function, x: Vector) -> Vector:
    """Apply a function that needs much memory for each point."""
    return np.concatenate([function(part) for part in np.array_split(x, 1 + x.size // _POINTS_AT_ONCE)])


class Tabulated:
    """A law given by its log density up to a constant, cut into panels on which the density is nearly flat.

    `edges` must span the law and follow the bends of the log density. Mass below e^-depth is left out.
    """

    def __init__(self, log_density: Function, edges: Vector, depth: float) -> None:
        self._log_density = log_density
        while True:
            values = log_density(edges)
            self._log_total = values.max()
            # Far out, a panel's mass grows with its distance from 0.
            notable = values + np.log1p(abs(edges)) > self._log_total - depth
            steep = (notable[:-1] | notable[1:]) & (abs(np.diff(values)) > 0.5)
            if not steep.any():
                break
            finer = np.union1d(edges, (edges[:-1] + edges[1:])[steep] / 2)
            if not edges.size < finer.size < _MOST_PANELS:
                raise ValueError("these parameters are too extreme for the density to be integrated")
            edges = finer
        if not notable.any():
            raise ValueError("these parameters are too extreme for the density to be evaluated")
        first, last = np.flatnonzero(notable)[[0, -1]]
        self.edges = edges[max(first - 1, 0) : last + 2]
        masses = integral(self.density, self.edges[:-1], self.edges[1:])
        self._log_total += np.log(masses.sum())
        self._masses = masses / masses.sum()
        self._below = np.append(0, np.cumsum(self._masses))
        self._above = np.append(np.cumsum(self._masses[::-1])[::-1], 0)

    def log_density(self, t: Any) -> Any:
        return self._log_density(t) - self._log_total

    def density(self, t: Any) -> Any:
        return np.exp(self.log_density(t))

    def _locate(self, t: Any) -> tuple[Any, Any]:
        t = np.clip(t, self.edges[0], self.edges[-1])
        return t, np.searchsorted(self.edges[1:-1], t)

    def below(self, t: Any) -> Any:
        """The mass below t."""
        t, panel = self._locate(t)
        return self._below[panel] + integral(self.density, self.edges[panel], t)

    def above(self, t: Any) -> Any:
        """The mass above t."""
        t, panel = self._locate(t)
        return self._above[panel + 1] + integral(self.density, t, self.edges[panel + 1])

    def cdf(self, t: Vector) -> Vector:
        """`below`, to the last digit near 1 too."""
        below = self.below(t)
        return np.where(below < 0.5, below, 1 - self.above(t))

    def quantile(self, below: Any, above: Any) -> Any:
        """The point with these masses on its two sides. The smaller of them decides."""
        left = below < above
        panel = np.where(left, np.searchsorted(self._below[1:-1], below), np.searchsorted(-self._above[1:-1], -above))
        wanted = np.where(left, below - self._below[panel], self._above[panel] - above)
        start, end = self.edges[panel], self.edges[panel + 1]
        t = start + (end - start) * np.clip(wanted / self._masses[panel], 0, 1)
        for _ in range(4):  # Newton's method
            excess = integral(self.density, start, t) - wanted
            t = np.clip(t - excess / np.maximum(self.density(t), 5e-324), start, end)
        return t
