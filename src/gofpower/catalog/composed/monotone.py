"""Monotone functions of a variable: a shift and a scale, and the logarithm."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Matrix, Vector, filled_vector
from ...numerics.jit import kernel
from ...numerics.streams import Streams
from ...numerics.vmath import larger, log
from ..distribution import Distribution, Draws, Sorted, rescale
from ..probabilities import evaluate, quantiles, upper_quantiles
from .base import Composed, Cut, atom_at, draw_part, knows, log_mass, nodes, tail
from .moments import Nodes
from .truncation import restricted

ROUNDING = 2.0**-50
"""A value within this relative distance of an atom is that atom: 0.3 is 3 times 0.1."""


def widened(cut: Cut, offset: float = 0.0) -> Vector:
    """The cut's place, moved clear of the rounding in an atom there that is `offset` plus a product."""
    slack = np.where(np.isfinite(cut.at), ROUNDING * (abs(cut.at) + abs(offset)), 0)
    return cut.at + np.where(cut.after, slack, -slack)


@dataclass(frozen=True)
class Monotone(Composed):
    """The law of `forward(X)`, where X has the law `part`."""

    part: Distribution

    @property
    def increasing(self) -> bool:
        return True

    def forward(self, y: Vector) -> Vector:
        raise NotImplementedError

    def backward(self, cut: Cut) -> Cut:
        """The cut among the part's values that becomes this one."""
        raise NotImplementedError

    def apply(self, values: Matrix, is_sorted: bool) -> Matrix:
        """`forward` of draws, which it may overwrite. Sorted ones stay so."""
        raise NotImplementedError

    def min_n(self) -> int:
        return self.part.min_n()

    def draw(self, streams: Streams, n: int) -> Draws:
        draws = draw_part(self.part, streams, n)
        return Sorted(self.apply(draws.values, True)) if isinstance(draws, Sorted) else self.apply(draws, False)

    def support(self) -> tuple[float, float]:
        with np.errstate(all="ignore"):
            low, high = sorted(self.forward(np.array(self.part.support(), np.float64)).tolist())
        return low, high

    def has_atoms(self) -> bool:
        return self.part.has_atoms()

    def _between(self, left: Cut, right: Cut) -> tuple[Cut, Cut]:
        first, second = self.backward(left), self.backward(right)
        return (first, second) if self.increasing else (second, first)

    def tail(self, cut: Cut, upper: bool, log: bool) -> Vector:
        return tail(self.part, self.backward(cut), upper == self.increasing, log)

    def log_mass(self, left: Cut, right: Cut, atoms_only: bool) -> Vector:
        return log_mass(self.part, *self._between(left, right), atoms_only)

    def ppf(self, q: Vector) -> Vector:
        if self.has_atoms():
            return super().ppf(q)
        return self.forward((quantiles if self.increasing else upper_quantiles)(self.part, q))

    def atom_at(self, x: Vector) -> Vector:
        return self.forward(atom_at(self.part, self.backward(Cut(x, True)).at))

    def nodes(self) -> Nodes:
        return nodes(self.part).mapped(self.forward)

    def restricted(self, left: Cut, right: Cut) -> Distribution:
        part = restricted(self.part, *self._between(left, right))
        return Clipped(dataclasses.replace(self, part=part), float(left.at[0]), float(right.at[0]))


@dataclass(frozen=True)
class Clipped(Monotone):
    """A law that was truncated through its part. Rounding on the way back must not carry a value past a bound."""

    low: float
    high: float

    def forward(self, y: Vector) -> Vector:
        return y.clip(self.low, self.high)

    def backward(self, cut: Cut) -> Cut:
        return cut

    def apply(self, values: Matrix, is_sorted: bool) -> Matrix:
        for row in (values[0], values[-1]) if is_sorted else (values,):
            if row.min() < self.low or row.max() > self.high:
                return values.clip(self.low, self.high, out=values)
        return values

    def logpdf(self, x: Vector) -> Vector:
        return self.part.logpdf(x)

    def moments(self) -> tuple[float, float]:
        return self.part.moments()

    def restricted(self, left: Cut, right: Cut) -> Distribution:
        return dataclasses.replace(self, part=restricted(self.part, left, right))


@dataclass(frozen=True)
class Linear(Monotone):
    offset: float
    factor: float

    @property
    def increasing(self) -> bool:
        return self.factor > 0

    def on_integers(self) -> bool:
        return abs(self.factor) == 1 and self.offset % 1 == 0 and self.part.on_integers()

    def forward(self, y: Vector) -> Vector:
        return self.offset + self.factor * y

    def backward(self, cut: Cut) -> Cut:
        at = widened(cut, self.offset) if self.has_atoms() else cut.at
        return Cut((at - self.offset) / self.factor, cut.after == self.increasing)

    def apply(self, values: Matrix, is_sorted: bool) -> Matrix:
        move = _rescale_and_reverse if is_sorted and not self.increasing else rescale
        return move(values, self.offset, self.factor)

    def _standardized(self, x: Vector) -> Vector:
        (low, high), y = self.support(), (x - self.offset) / self.factor
        return np.where((low <= x) & (x <= high), y.clip(*self.part.support()), y)

    def pdf(self, x: Vector) -> Vector:
        return evaluate(self.part, "pdf", self._standardized(x)) / abs(self.factor)

    def logpdf(self, x: Vector) -> Vector:
        return evaluate(self.part, "logpdf", self._standardized(x)) - math.log(abs(self.factor))

    def moments(self) -> tuple[float, float]:
        mean, variance = self.part.moments()
        return self.offset + self.factor * mean, self.factor * (self.factor * variance)


@dataclass(frozen=True)
class Logarithm(Monotone):
    def check(self) -> None:
        if knows(self.part, "cdf") and evaluate(self.part, "cdf", 0.0) > 0:
            raise ValueError("the law must be one of positive values")

    def forward(self, y: Vector) -> Vector:
        return np.log(np.maximum(y, 0))

    def backward(self, cut: Cut) -> Cut:
        return Cut(np.exp(widened(cut, 1.0) if self.has_atoms() else cut.at), cut.after)

    def apply(self, values: Matrix, is_sorted: bool) -> Matrix:
        return _logarithms(values, is_sorted)

    def logpdf(self, x: Vector) -> Vector:
        y = np.exp(x).clip(*self.part.support())
        return np.where(y > 0, evaluate(self.part, "logpdf", y) + x, -math.inf)


@kernel
def _rescale_and_reverse(x: Matrix, offset: float, factor: float) -> Matrix:
    n, replicates = x.shape
    for i in range(n // 2):
        first, last = x[i], x[n - 1 - i]
        for r in range(replicates):
            first[r], last[r] = offset + factor * last[r], offset + factor * first[r]
    for r in range(replicates if n % 2 else 0):
        x[n // 2, r] = offset + factor * x[n // 2, r]
    return x


@kernel
def _logarithms(x: Matrix, is_sorted: bool) -> Matrix:
    n, replicates = x.shape
    previous = filled_vector(replicates, -math.inf)
    for i in range(n):
        for r in range(replicates):
            x[i, r] = log(x[i, r])
        for r in range(replicates if is_sorted else 0):
            x[i, r] = previous[r] = larger(previous[r], x[i, r])  # rounding must not undo the order
    return x
