"""What composed laws share. Each answers a question about a set of values by passing it on to its parts."""

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...numerics.arrays import Vector
from ...numerics.legendre import panel_rule
from ...numerics.roots import invert_increasing
from ...numerics.streams import Streams
from ..distribution import Distribution, Draws
from ..foreign_laws import checked_draws
from ..probabilities import FunctionName, SeesNearAtoms, evaluate
from .moments import Nodes, moments_of, plain_nodes


class Cut(NamedTuple):
    """Places between values: just after `at`, or just before it. The difference matters to an atom."""

    at: Vector
    after: bool | NDArray[np.bool_]

    @property
    def last(self) -> Vector:
        """The greatest double on its left."""
        return np.where(self.after, self.at, np.nextafter(self.at, -math.inf))


class Composed(SeesNearAtoms):
    """A law with parts. The functions below of the same names also take a law that has none."""

    def tail(self, cut: Cut, upper: bool, log: bool) -> Vector:
        """The mass on one side of a cut, or its logarithm."""
        raise NotImplementedError

    def log_mass(self, left: Cut, right: Cut, atoms_only: bool) -> Vector:
        """The logarithm of the mass between two cuts."""
        raise NotImplementedError

    def atom_at(self, x: Vector) -> Vector:
        """The atoms that these values are within rounding of."""
        raise NotImplementedError

    def nodes(self) -> Nodes:
        """A rule for expectations."""
        raise NotImplementedError

    def restricted(self, left: Cut, right: Cut) -> Distribution:
        """The law given that its value is between two cuts, which hold some mass."""
        raise NotImplementedError

    def cdf(self, x: Vector) -> Vector:
        return self.tail(Cut(x, True), upper=False, log=False)

    def sf(self, x: Vector) -> Vector:
        return self.tail(Cut(x, True), upper=True, log=False)

    def logcdf(self, x: Vector) -> Vector:
        return self.tail(Cut(x, True), upper=False, log=True)

    def logsf(self, x: Vector) -> Vector:
        return self.tail(Cut(x, True), upper=True, log=True)

    def pdf(self, x: Vector) -> Vector:
        return np.exp(self.logpdf(x))

    def logpdf(self, x: Vector) -> Vector:
        raise NotImplementedError

    def pmf(self, x: Vector) -> Vector:
        return np.exp(self.log_mass(Cut(x, False), Cut(x, True), atoms_only=True))

    def ppf(self, q: Vector) -> Vector:
        x, lower = np.empty(q.shape), (q <= 0.5) | self.has_atoms()
        # Rounding in a sum of masses must not carry a quantile on to the next atom.
        x[lower] = invert_increasing(self.cdf, q[lower] * (1 - 1e-15 * self.has_atoms()), *self.support())
        x[~lower] = invert_increasing(lambda t: -self.sf(t), q[~lower] - 1, *self.support())
        return np.where(self.pmf(x) > 0, self.atom_at(x), x) if self.has_atoms() else x

    def moments(self) -> tuple[float, float]:
        return self._moments

    @functools.cached_property
    def _moments(self) -> tuple[float, float]:
        return moments_of(self.nodes(), self.support())


def tail(law: Distribution, cut: Cut, upper: bool, log: bool) -> Vector:
    if isinstance(law, Composed):
        return law.tail(cut, upper, log)
    name: FunctionName = ("logsf" if log else "sf") if upper else ("logcdf" if log else "cdf")
    return evaluate(law, name, cut.last if law.has_atoms() else cut.at)


def log_mass(law: Distribution, left: Cut, right: Cut, atoms_only: bool = False) -> Vector:
    if isinstance(law, Composed):
        return law.log_mass(left, right, atoms_only)
    if atoms_only and not law.has_atoms():
        return np.full(np.broadcast(left.at, right.at).shape, -math.inf)
    below_left, below_right = (tail(law, cut, upper=False, log=True) for cut in (left, right))
    above_left, above_right = (tail(law, cut, upper=True, log=True) for cut in (left, right))
    # The difference of the smaller pair of tails keeps more digits.
    whole = np.minimum(below_right, above_left)
    gap = np.where(below_right < above_left, below_right - below_left, above_left - above_right)
    logs = np.where((whole == -math.inf) | (gap <= 0), -math.inf, whole + np.log(-np.expm1(-gap)))
    narrow = (gap < 1e-4) & (left.at < right.at) & np.isfinite(right.at - left.at)
    if narrow.any() and not law.has_atoms() and knows(law, "logpdf"):
        start, end = (np.broadcast_to(cut.at, logs.shape)[narrow] for cut in (left, right))
        logs[narrow] = _by_density(law, start, end, logs[narrow], whole[narrow])
    return logs


def _by_density(law: Distribution, start: Vector, end: Vector, rough: Vector, whole: Vector) -> Vector:
    """The integral of the density where a difference of tails has cancelled, if the two agree as far as they can."""
    shares, weights = panel_rule(np.array([0.0, 1.0]))
    heights = evaluate(law, "logpdf", start[:, None] + (end - start)[:, None] * shares.ravel())
    fine = np.logaddexp.reduce(heights + np.log(weights.ravel()), axis=1) + np.log(end - start)
    return np.where(abs(np.exp(fine - whole) - np.exp(rough - whole)) < 1e-12 * (1 - whole), fine, rough)


def atom_at(law: Distribution, x: Vector) -> Vector:
    if isinstance(law, Composed):
        return law.atom_at(x)
    return np.rint(x) + 0.0 if law.on_integers() else x


def nodes(law: Distribution) -> Nodes:
    return law.nodes() if isinstance(law, Composed) else plain_nodes(law)


def knows(law: Distribution, name: FunctionName) -> bool:
    """Whether a law has this function."""
    try:
        evaluate(law, name, np.empty(0))
    except NotImplementedError:
        return False
    return True


def has_independent_values(law: Distribution) -> bool:
    """For a law with no parts. One that sets a least n builds each sample as a whole."""
    return type(law).min_n is Distribution.min_n


def draw_part(law: Distribution, streams: Streams, n: int) -> Draws:
    """Draws that the caller may overwrite. What a user's class returns is checked and copied."""
    draws = law.draw(streams, n)
    return draws if type(law).__module__.startswith("gofpower.") else checked_draws(draws, n, streams.replicates)
