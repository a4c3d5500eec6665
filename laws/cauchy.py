"""The Cauchy law."""

import math

import numpy as np

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import sinpi_small, smaller


@register_law(3, label="Cauchy")
class Cauchy(Distribution):
    """Cauchy. It has no mean and no variance.

    f = 1 / (π scale (1 + z²))
    """

    loc: float = 0
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _cauchy(streams, n, self.loc, self.scale)

    def pdf(self, x: Vector) -> Vector:
        return 1 / (math.pi * self.scale * (1 + ((x - self.loc) / self.scale) ** 2))

    def logpdf(self, x: Vector) -> Vector:
        return -2 * np.log(np.hypot(1, (x - self.loc) / self.scale)) - math.log(math.pi * self.scale)

    def cdf(self, x: Vector) -> Vector:
        return np.arctan2(self.scale, self.loc - x) / math.pi

    def sf(self, x: Vector) -> Vector:
        return np.arctan2(self.scale, x - self.loc) / math.pi

    def ppf(self, q: Vector) -> Vector:
        return self.loc + self.scale * np.sin(math.pi * (q - 0.5)) / np.sin(math.pi * np.minimum(q, 1 - q))

    def moments(self) -> tuple[float, float]:
        return math.nan, math.nan


@by_inversion
def _cauchy(u: float, v: float, loc: float, scale: float) -> float:
    return loc + scale * (sinpi_small(0.5 * (u - v)) / sinpi_small(smaller(u, v)))
