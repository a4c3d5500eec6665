"""The uniform law."""

import math

import numpy as np

from gofpower.catalog import Distribution, Draws, by_inversion, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import smaller


@register_law(7, label="Uniform")
class Uniform(Distribution):
    """Uniform.

    f = 1 / (upper - lower),  lower ≤ x ≤ upper
    """

    lower: float = 0
    upper: float = 1

    def check(self) -> None:
        if self.lower >= self.upper:
            raise ValueError("lower must be less than upper")
        if math.isinf(self.upper - self.lower):
            raise ValueError("upper - lower overflows")

    def draw(self, streams: Streams, n: int) -> Draws:
        return _uniform(streams, n, self.lower, self.upper)

    def support(self) -> tuple[float, float]:
        return self.lower, self.upper

    def pdf(self, x: Vector) -> Vector:
        return np.full(x.shape, 1 / (self.upper - self.lower))

    def cdf(self, x: Vector) -> Vector:
        return (x - self.lower) / (self.upper - self.lower)

    def sf(self, x: Vector) -> Vector:
        return (self.upper - x) / (self.upper - self.lower)

    def ppf(self, q: Vector) -> Vector:
        return np.minimum(self.lower + (self.upper - self.lower) * q, self.upper)

    def moments(self) -> tuple[float, float]:
        width = self.upper - self.lower
        return self.lower + width / 2, width * width / 12


@by_inversion
def _uniform(u: float, v: float, lower: float, upper: float) -> float:
    return smaller(upper, lower + (upper - lower) * u)
