"""The Laplace law."""

from typing import Any

import numpy as np

from gofpower.catalog import Distribution, Draws, Positive, Sorted, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.variates import sorted_laplaces


@register_law(1, label="Laplace")
class Laplace(Distribution):
    """Laplace, or double exponential.

    f = exp(-|z|) / (2 scale)
    """

    loc: float = 0
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return Sorted(sorted_laplaces(streams.state, n, float(self.loc), float(self.scale)))

    def pdf(self, x: Vector) -> Any:
        return np.exp(-abs(x - self.loc) / self.scale) / (2 * self.scale)

    def cdf(self, x: Vector) -> Any:
        tail = np.exp(-abs(x - self.loc) / self.scale) / 2
        return np.where(x < self.loc, tail, 1 - tail)

    def sf(self, x: Vector) -> Vector:
        return Laplace(-self.loc, self.scale).cdf(-x)

    def logpdf(self, x: Vector) -> Vector:
        return -abs(x - self.loc) / self.scale - np.log(2 * self.scale)

    def logcdf(self, x: Vector) -> Vector:
        z = (x - self.loc) / self.scale
        return np.where(z < 0, z - np.log(2), np.log1p(-np.exp(-z) / 2))

    def logsf(self, x: Vector) -> Vector:
        return Laplace(-self.loc, self.scale).logcdf(-x)

    def ppf(self, q: Vector) -> Any:
        return self.loc + self.scale * np.copysign(np.log(2 * np.minimum(q, 1 - q)), q - 0.5)

    def moments(self) -> tuple[float, float]:
        return self.loc, 2 * self.scale * self.scale
