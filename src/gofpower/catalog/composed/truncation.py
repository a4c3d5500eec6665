"""A law given that its value lies in an interval."""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...common.errors import blaming
from ...numerics.arrays import Matrix, Vector
from ...numerics.quantile_table import QuantileTable
from ...numerics.roots import invert_increasing
from ...numerics.streams import Streams, stream_key
from ...numerics.substreams import substream
from ..distribution import Distribution, Draws, Sorted
from ..law_definition import LAWS
from ..probabilities import evaluate, quantile_table, remembered_table
from .base import Composed, Cut, atom_at, draw_part, has_independent_values, knows, log_mass, tail
from .moments import Nodes, plain_nodes
from .scrambling import take

_TOO_FAR = "its probability there is too small to be computed"
_NEAR_UNDERFLOW = -650.0
_LEAST_ACCEPTED = 0.01
_MOST_ROUNDS = 10_000


def truncated(law: Distribution, lower: float, upper: float) -> Distribution:
    """The law given that lower <= X <= upper. ValueError if that cannot be drawn from."""
    if lower > upper:
        raise ValueError("the interval is empty, since lower exceeds upper")
    if not knows(law, "cdf"):
        return Rejecting(law, lower, upper).tried()
    left, right, (low, high) = Cut(np.array([lower]), False), Cut(np.array([upper]), True), law.support()
    if not log_mass(law, left, right)[0] > -math.inf:
        if max(lower, low) >= min(upper, high):
            raise ValueError(f"the interval is empty: it holds no probability of a law on [{low:g}, {high:g}]")
        raise ValueError(f"the interval is empty for this law, or {_TOO_FAR}")
    return restricted(law, left, right)


def restricted(law: Distribution, left: Cut, right: Cut) -> Distribution:
    """A composed law hands the interval on, so that only laws with no parts are ever inverted."""
    if isinstance(law, Composed):
        return law.restricted(left, right)
    if not has_independent_values(law):
        raise ValueError("the values of its sample are not independent, so it cannot be truncated")
    start, end = (float((cut.last if law.has_atoms() else cut.at)[0]) for cut in (left, right))
    if start < law.support()[0] and end >= law.support()[1]:
        return law
    result = Truncated(law, start, end)
    result.check()
    return result


@dataclass(frozen=True)
class Truncated(Composed):
    """A law with no parts, given that start < X <= end. It draws from a table, at one speed for any interval."""

    part: Distribution
    start: float
    end: float

    def _within(self, left: Cut | None, right: Cut | None) -> tuple[Cut, Cut]:
        start, end = (
            np.array([edge]) if cut is None else (cut.last if self.has_atoms() else cut.at).clip(self.start, self.end)
            for cut, edge in ((left, self.start), (right, self.end))
        )
        return Cut(start, True), Cut(end, True)

    @functools.cached_property
    def _log_total(self) -> float:
        return float(log_mass(self.part, *self._within(None, None))[0])

    @functools.cached_property
    def _method(self) -> "QuantileTable | Rejecting":
        if LAWS.owns(type(self.part)):
            return remembered_table(self)
        try:
            return quantile_table(self)
        except (ValueError, ArithmeticError) as error:
            if self._log_total < math.log(2 * _LEAST_ACCEPTED):
                raise ValueError(f"its distribution function cannot be inverted there: {error}") from None
        return Rejecting(self.part, *self.support())

    def check(self) -> None:
        if self._tail_underflows() or self._tail_is_a_difference():
            raise ValueError(_TOO_FAR)
        _ = self._method

    def _tail_underflows(self) -> bool:
        """Whether the part's logarithm of the tail gives out before the interval's own tail has."""
        left, right = self._within(None, None)
        above, below = tail(self.part, left, upper=True, log=True), tail(self.part, right, upper=False, log=True)
        if min(above[0], below[0]) > _NEAR_UNDERFLOW:
            return False
        sign, wanted = (1, above - 100) if above < below else (-1, below - 100)

        def depth(x: Vector) -> Vector:
            return -tail(self.part, Cut(sign * x, True), upper=sign > 0, log=True)

        return not np.isfinite(depth(invert_increasing(depth, -wanted, -math.inf, math.inf))[0])

    def _tail_is_a_difference(self) -> bool:
        """Whether a far upper tail is known only as 1 - F, which has few digits there."""
        if self.has_atoms() or self.part.support()[1] < math.inf:
            return False
        above, below = (float(evaluate(self.part, name, self.start)) for name in ("sf", "cdf"))
        return 0 < above == 1 - below < 1e-8

    def draw(self, streams: Streams, n: int) -> Draws:
        if isinstance(self._method, Rejecting):
            return self._method.draw(streams, n)
        return Sorted(self._method.sorted_draws(streams.state, n))

    def support(self) -> tuple[float, float]:
        (low, high), first = self.part.support(), self.start
        if self.on_integers():
            return max(low, float(np.floor(first)) + 1), min(high, float(np.floor(self.end)))
        if self.has_atoms() and first > -math.inf:
            first = math.nextafter(first, math.inf)
        return max(low, first), min(high, self.end)

    def has_atoms(self) -> bool:
        return self.part.has_atoms()

    def on_integers(self) -> bool:
        return self._on_integers

    @functools.cached_property
    def _on_integers(self) -> bool:
        return self.part.on_integers()

    def tail(self, cut: Cut, upper: bool, log: bool) -> Vector:
        cuts = self._within(cut, None) if upper else self._within(None, cut)
        logs = np.minimum(log_mass(self.part, *cuts) - self._log_total, 0)
        return logs if log else np.exp(logs)

    def log_mass(self, left: Cut, right: Cut, atoms_only: bool) -> Vector:
        return log_mass(self.part, *self._within(left, right), atoms_only) - self._log_total

    def logpdf(self, x: Vector) -> Vector:
        inside = (self.start <= x) & (x <= self.end)
        return np.where(inside, evaluate(self.part, "logpdf", x) - self._log_total, -math.inf)

    def atom_at(self, x: Vector) -> Vector:
        return atom_at(self.part, x)

    def nodes(self) -> Nodes:
        return plain_nodes(self)

    def restricted(self, left: Cut, right: Cut) -> Distribution:
        return restricted(self.part, *self._within(left, right))


@dataclass(frozen=True)
class Rejecting(Distribution):
    """A law that only draws, given that lower <= X <= upper: values outside are drawn again."""

    part: Distribution
    lower: float
    upper: float

    def _round(self, streams: Streams, n: int) -> tuple[Matrix, NDArray[np.bool_]]:
        """Fresh values, and which to keep. A NaN is kept, so that its sample counts as failed."""
        values = draws = draw_part(self.part, streams, max(n, self.part.min_n()))
        if isinstance(values, Sorted):
            values = np.empty(values.values.shape)
            take(values, draws, substream(streams, 0).uniform(len(values)), 0.0, 1.0)
        return values, ~((values < self.lower) | (values > self.upper))

    def tried(self) -> "Rejecting":
        """Itself, once a trial has shown that enough values are kept."""
        # Each round of one such law would run all the rounds of another inside it.
        if isinstance(self.part, Rejecting):
            return Rejecting(self.part.part, max(self.lower, self.part.lower), min(self.upper, self.part.upper)).tried()
        with blaming("the law to be truncated failed"):
            share = self._round(Streams(stream_key(0, "trial"), 0, 200), 100)[1].mean()
        if share < _LEAST_ACCEPTED:
            raise ValueError(
                f"the interval is empty or nearly so: {share:.2%} of trial draws fell in it, and a law with no "
                f"distribution function needs {_LEAST_ACCEPTED:.0%}. Give it as a SciPy law, or as a Distribution "
                "with a cdf"
            )
        return self

    def draw(self, streams: Streams, n: int) -> Draws:
        out, filled = np.empty((n, streams.replicates)), np.zeros(streams.replicates, np.int64)
        for number in range(_MOST_ROUNDS):
            values, kept = self._round(substream(streams, number), n)
            places = filled + np.cumsum(kept, axis=0) - 1
            rows, columns = np.nonzero(kept & (places < n))
            out[places[rows, columns], columns] = values[rows, columns]
            filled = places[-1] + 1
            if filled.min() >= n:
                return out
        raise ValueError(f"too few of its draws fall between {self.lower:g} and {self.upper:g}")

    def support(self) -> tuple[float, float]:
        low, high = self.part.support()
        return max(low, self.lower), min(high, self.upper)

    def has_atoms(self) -> bool:
        return self.part.has_atoms()
