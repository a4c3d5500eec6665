"""The lognormal law."""

import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.gaussian import normal_quantile
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp

from .formulas import log_normal_density


@register_law(10, label="Lognormal")
class Lognormal(Distribution):
    """Lognormal. The parameters are the mean and the standard deviation of ln X.

    f = φ((ln x - log_mean)/log_sd) / (log_sd x),  x > 0
    """

    log_mean: float = 0
    log_sd: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _lognormal(streams, n, self.log_mean, self.log_sd)

    def support(self) -> tuple[float, float]:
        return 0, math.inf

    def _score(self, x: Vector) -> Vector:
        return (np.log(x) - self.log_mean) / self.log_sd

    def pdf(self, x: Vector) -> Any:
        return np.where(x > 0, np.exp(log_normal_density(self._score(x)) - np.log(x)) / self.log_sd, 0)

    def cdf(self, x: Vector) -> Any:
        return scipy.special.ndtr(self._score(x))

    def sf(self, x: Vector) -> Vector:
        return scipy.special.ndtr(-self._score(x))

    def logpdf(self, x: Vector) -> Vector:
        return np.where(x > 0, log_normal_density(self._score(x)) - np.log(x) - math.log(self.log_sd), -math.inf)

    def logcdf(self, x: Vector) -> Vector:
        return scipy.special.log_ndtr(self._score(x))

    def logsf(self, x: Vector) -> Vector:
        return scipy.special.log_ndtr(-self._score(x))

    def ppf(self, q: Vector) -> Any:
        return np.exp(self.log_mean + self.log_sd * scipy.special.ndtri(q))

    def moments(self) -> tuple[float, float]:
        square = self.log_sd * self.log_sd
        return np.exp(self.log_mean + square / 2), -np.expm1(-square) * np.exp(2 * (self.log_mean + square))


@by_inversion
def _lognormal(u: float, v: float, log_mean: float, log_sd: float) -> float:
    return exp(log_mean + log_sd * normal_quantile(u, v))
