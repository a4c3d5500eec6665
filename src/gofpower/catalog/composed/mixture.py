"""A law whose every value comes from one of several parts."""

import contextlib
import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Vector
from ...numerics.quantile_table import QuantileTable
from ...numerics.streams import Streams
from ...numerics.substreams import substream
from ..distribution import Distribution, Draws, Sorted
from ..probabilities import evaluate, remembered_table
from .base import Composed, Cut, atom_at, draw_part, log_mass, nodes, tail
from .moments import Nodes
from .scrambling import take
from .truncation import restricted

_NEGLIGIBLE_WEIGHT = 1e-30


def mixed(parts: Sequence[Distribution], weights: Iterable[float], invertible: bool) -> Distribution:
    """The mixture of those parts that have any weight."""
    kept = [(part, float(weight)) for part, weight in zip(parts, weights, strict=True) if weight > 0]
    total = math.fsum(weight for _, weight in kept)
    if len(kept) == 1:
        return kept[0][0]
    return Mixture(tuple(part for part, _ in kept), tuple(weight / total for _, weight in kept), invertible)


@dataclass(frozen=True)
class Mixture(Composed):
    """`invertible` says that its parts are built in, and that their distribution functions describe their draws."""

    parts: tuple[Distribution, ...]
    weights: tuple[float, ...]
    invertible: bool

    @functools.cached_property
    def _table(self) -> QuantileTable | None:
        """It gives sorted samples, at less cost than drawing from each part. Its only exact atoms are whole numbers."""
        with contextlib.suppress(ValueError):
            if self.invertible and (self.on_integers() or not self.has_atoms()):
                return remembered_table(self)
        return None

    def min_n(self) -> int:
        return max(part.min_n() for part in self.parts)

    def draw(self, streams: Streams, n: int) -> Draws:
        if self._table is not None:
            return Sorted(self._table.sorted_draws(streams.state, n))
        choices, edges = streams.uniform(n), [0.0, *np.cumsum(self.weights)[:-1].tolist(), 1.0]
        out = np.empty(choices.shape)
        for k, part in enumerate(self.parts):
            take(out, draw_part(part, substream(streams, k), n), choices, edges[k], edges[k + 1])
        return out

    def support(self) -> tuple[float, float]:
        lows, highs = zip(*(part.support() for part in self.parts), strict=True)
        return min(lows), max(highs)

    def has_atoms(self) -> bool:
        return any(part.has_atoms() for part in self.parts)

    def on_integers(self) -> bool:
        return all(part.on_integers() for part in self.parts)

    def _average(self, values: Iterable[Vector], log: bool) -> Vector:
        pairs = zip(self.weights, values, strict=True)
        if log:
            return np.logaddexp.reduce([math.log(weight) + each for weight, each in pairs])
        return np.sum([weight * each for weight, each in pairs], axis=0)

    def tail(self, cut: Cut, upper: bool, log: bool) -> Vector:
        return self._average((tail(part, cut, upper, log) for part in self.parts), log)

    def log_mass(self, left: Cut, right: Cut, atoms_only: bool) -> Vector:
        return self._average((log_mass(part, left, right, atoms_only) for part in self.parts), log=True)

    def pdf(self, x: Vector) -> Vector:
        return self._average((evaluate(part, "pdf", x) for part in self.parts), log=False)

    def logpdf(self, x: Vector) -> Vector:
        return self._average((evaluate(part, "logpdf", x) for part in self.parts), log=True)

    def atom_at(self, x: Vector) -> Vector:
        atoms = x
        for part in self.parts:
            is_its = log_mass(part, Cut(x, False), Cut(x, True), atoms_only=True) > -math.inf
            atoms = np.where(is_its, atom_at(part, x), atoms)
        return atoms

    def nodes(self) -> Nodes:
        rules = [nodes(part).mapped(np.asarray, weight) for part, weight in zip(self.parts, self.weights, strict=True)]
        values, weights, tails = zip(*rules, strict=True)
        return Nodes(np.concatenate(values), np.concatenate(weights), [each for some in tails for each in some])

    def moments(self) -> tuple[float, float]:
        means, variances = np.array([part.moments() for part in self.parts], np.float64).T
        mean = float(means @ self.weights)
        return mean, float((variances + (means - mean) ** 2) @ self.weights) if math.isfinite(mean) else abs(mean)

    def restricted(self, left: Cut, right: Cut) -> Distribution:
        logs = np.log(self.weights) + [log_mass(part, left, right)[0] for part in self.parts]
        shares = np.exp(logs - logs.max())
        kept = np.flatnonzero(shares > _NEGLIGIBLE_WEIGHT)
        return mixed([restricted(self.parts[k], left, right) for k in kept], shares[kept], self.invertible)
