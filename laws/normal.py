"""The normal law."""

import math
from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, Sorted, register_law, rescale
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.variates import exponential_sums, sorted_normals

from .formulas import log_normal_density, normal_density

_LARGEST_SORTED_AFTERWARDS = 64  # up to here, sorting costs less than the quantile function


@register_law(2, label="Normal")
class Normal(Distribution):
    """Normal. `scale` is the standard deviation.

    f = φ(z) / scale
    """

    loc: float = 0
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if n <= _LARGEST_SORTED_AFTERWARDS:
            draws = streams.normal(n)
            return draws if (self.loc, self.scale) == (0, 1) else rescale(draws, self.loc, self.scale)
        return self.sorted_draws(streams, n)

    def sorted_draws(self, streams: Streams, n: int) -> Sorted:
        return Sorted(sorted_normals(*exponential_sums(streams.state, n), self.loc, self.scale))

    def pdf(self, x: Vector) -> Any:
        return normal_density((x - self.loc) / self.scale) / self.scale

    def cdf(self, x: Vector) -> Any:
        return scipy.special.ndtr((x - self.loc) / self.scale)

    def sf(self, x: Vector) -> Vector:
        return scipy.special.ndtr((self.loc - x) / self.scale)

    def logpdf(self, x: Vector) -> Vector:
        return log_normal_density((x - self.loc) / self.scale) - math.log(self.scale)

    def logcdf(self, x: Vector) -> Vector:
        return scipy.special.log_ndtr((x - self.loc) / self.scale)

    def logsf(self, x: Vector) -> Vector:
        return scipy.special.log_ndtr((self.loc - x) / self.scale)

    def ppf(self, q: Vector) -> Any:
        return self.loc + self.scale * scipy.special.ndtri(q)

    def moments(self) -> tuple[float, float]:
        return self.loc, self.scale * self.scale
