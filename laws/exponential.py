"""The exponential law."""

import math

import numpy as np

from gofpower.catalog import Distribution, Draws, Positive, from_exponential, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams

from .special_case import SpecialCase


@register_law(12, label="ShiftedExp")
class ShiftedExponential(Distribution):
    """Exponential that starts at `loc`.

        f = rate exp(-rate (x - loc)),  x ≥ loc

    Reference: Kallenberg and Ledwina (1997), Journal of Statistical Computation and Simulation 59, 101-121.
    """

    loc: float = 0
    rate: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _exponential(streams, n, self.loc, 1 / self.rate)

    def support(self) -> tuple[float, float]:
        return self.loc, math.inf

    def pdf(self, x: Vector) -> Vector:
        return self.rate * self.sf(x)

    def logpdf(self, x: Vector) -> Vector:
        return math.log(self.rate) + self.logsf(x)

    def cdf(self, x: Vector) -> Vector:
        return -np.expm1(self.logsf(x))

    def sf(self, x: Vector) -> Vector:
        return np.exp(self.logsf(x))

    def logsf(self, x: Vector) -> Vector:
        return self.rate * (self.loc - x)

    def ppf(self, q: Vector) -> Vector:
        return self.loc - np.log1p(-q) / self.rate

    def moments(self) -> tuple[float, float]:
        return self.loc + 1 / self.rate, 1 / self.rate / self.rate


@register_law(35, label="Exponential")
class Exponential(SpecialCase):
    """Exponential.

    f = rate exp(-rate x),  x ≥ 0
    """

    rate: Positive = 1

    def general(self) -> Distribution:
        return ShiftedExponential(0.0, self.rate)


@from_exponential
def _exponential(e: float, loc: float, scale: float) -> float:
    return loc + scale * e
