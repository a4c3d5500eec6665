"""The generalised Pareto law."""

import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, from_exponential, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import expm1

from .exponential import ShiftedExponential
from .formulas import NEGLIGIBLE_SHAPE


@register_law(23, label="GP")
class GeneralizedPareto(Distribution):
    """Generalised Pareto. A negative `shape` is the heavy tail: the opposite of SciPy's sign, and of law 28's.

        F = 1 - (1 - shape z)^(1/shape),  z ≥ 0,  shape z ≤ 1

    A `shape` of 0 is the exponential law. The mean is infinite for `shape` ≤ -1, and the variance for
    `shape` ≤ -1/2. Pareto's law, P(X > x) = (k/x)^a, has the parameters (k, k/a, -1/a).

    Differs from PoweR: its conditions for the moments belong to the opposite sign of `shape`, so that a variance can
    be missing or negative, and its density does not start at `loc`. The draws agree.

    Reference: Choulakian and Stephens (2001), Technometrics 43, 478-484.
    """

    loc: float = 0
    scale: Positive = 1
    shape: float = 0

    def draw(self, streams: Streams, n: int) -> Draws:
        if abs(self.shape) < NEGLIGIBLE_SHAPE:
            return ShiftedExponential(self.loc, 1 / self.scale).draw(streams, n)
        return _pareto(streams, n, self.loc, self.scale / self.shape, self.shape)

    def support(self) -> tuple[float, float]:
        return self.loc, self.loc + self.scale / self.shape if self.shape > 0 else math.inf

    def frozen(self) -> Any:
        return scipy.stats.genpareto(-self.shape if abs(self.shape) >= NEGLIGIBLE_SHAPE else 0, self.loc, self.scale)

    def ppf(self, q: Vector) -> Any:
        return np.clip(super().ppf(q), *self.support())

    def moments(self) -> tuple[float, float]:
        if self.shape <= -1:
            return math.inf, math.inf
        excess = self.scale / (1 + self.shape)
        return self.loc + excess, excess * excess / (1 + 2 * self.shape) if self.shape > -0.5 else math.inf


@from_exponential
def _pareto(e: float, loc: float, reach: float, shape: float) -> float:
    return loc - reach * expm1(-shape * e)
