"""A variable rounded to the nearest multiple of a step."""

import dataclasses
import functools
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Matrix, Vector
from ...numerics.compiler.intrinsics import select
from ...numerics.jit import kernel
from ...numerics.vmath import larger, smaller
from ..distribution import Distribution
from .base import Cut, log_mass
from .moments import Nodes, lattice_nodes
from .monotone import ROUNDING, Monotone, widened
from .truncation import restricted


@dataclass(frozen=True)
class Rounded(Monotone):
    """A value halfway between two multiples goes to the even one."""

    step: float

    @functools.cached_property
    def _ratio(self) -> tuple[float, float]:
        """The step as a quotient, so that three steps of 0.1 are 3/10, the double that a data file's 0.3 is."""
        scaled = ((self.step * 10.0**digits, 10.0**digits) for digits in range(16))
        return next(((round(a, 0), b) for a, b in scaled if a < 1e6 and round(a) / b == self.step), (self.step, 1.0))

    @functools.cached_property
    def _ends(self) -> tuple[float, float]:
        """The least and the greatest multiple. A continuous law never takes the ends of its support."""
        ends = np.array(self.part.support(), np.float64)
        with np.errstate(all="ignore"):
            if not self.part.has_atoms():
                ends += np.where(np.isfinite(ends), 4 * ROUNDING * abs(ends), 0) * [1, -1]
            low, high = _nearest(ends.reshape(1, 2), self.step, 1.0, 1.0, -np.inf, np.inf)[0].tolist()
        return min(low, high), high

    def apply(self, values: Matrix, is_sorted: bool) -> Matrix:
        return _nearest(values, self.step, *self._ratio, *self._ends)

    def forward(self, y: Vector) -> Vector:
        return self.apply(np.array(y, np.float64).reshape(1, -1), False).reshape(y.shape)

    def backward(self, cut: Cut) -> Cut:
        steps = widened(cut) / self.step
        last = np.where(cut.after, np.floor(steps), np.ceil(steps) - 1)
        border = Cut((last + 0.5) * self.step, last % 2 == 0)
        return Cut(widened(border), border.after) if self.part.has_atoms() else border

    def has_atoms(self) -> bool:
        return True

    def log_mass(self, left: Cut, right: Cut, atoms_only: bool) -> Vector:
        return log_mass(self.part, *self._between(left, right))

    def atom_at(self, x: Vector) -> Vector:
        return self.forward(x)

    def nodes(self) -> Nodes:
        return lattice_nodes(self, self.step, self.part)

    def restricted(self, left: Cut, right: Cut) -> Distribution:
        return dataclasses.replace(self, part=restricted(self.part, *self._between(left, right)))


@kernel
def _nearest(x: Matrix, step: float, numerator: float, denominator: float, low: float, high: float) -> Matrix:
    n, replicates = x.shape
    inverse = 1.0 / step
    for i in range(n):
        for r in range(replicates):
            steps = x[i, r] * inverse
            half = 0.5 * np.rint(2.0 * steps)
            count = np.rint(select(abs(steps - half) <= ROUNDING * abs(steps), half, steps))
            x[i, r] = smaller(high, larger(low, count)) * numerator / denominator + 0.0
    return x
