"""The Weibull law."""

import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, from_exponential, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, log_positive

from .exponential import ShiftedExponential
from .formulas import exponential_power_moments


@register_law(11, label="Weibull")
class Weibull(Distribution):
    """Weibull.

    F = 1 - exp(-(x/scale)^shape),  x > 0
    """

    shape: Positive = 1
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.shape == 1:
            return ShiftedExponential(0.0, 1 / self.scale).draw(streams, n)
        return _weibull(streams, n, 1 / self.shape, self.scale)

    def support(self) -> tuple[float, float]:
        return 0, math.inf

    def ppf(self, q: Vector) -> Vector:
        return self.scale * (-np.log1p(-q)) ** (1 / self.shape)

    def pdf(self, x: Vector) -> Any:
        return np.exp(self.logpdf(x))

    def logpdf(self, x: Vector) -> Vector:
        z = x / self.scale
        logs = math.log(self.shape / self.scale) + scipy.special.xlogy(self.shape - 1, z) - z**self.shape
        return np.where(np.isinf(z), -math.inf, logs)

    def cdf(self, x: Vector) -> Vector:
        return -np.expm1(self.logsf(x))

    def sf(self, x: Vector) -> Vector:
        return np.exp(self.logsf(x))

    def logsf(self, x: Vector) -> Vector:
        return -((x / self.scale) ** self.shape)

    def moments(self) -> tuple[float, float]:
        return exponential_power_moments(1 / self.shape, self.scale)


@from_exponential
def _weibull(e: float, exponent: float, scale: float) -> float:
    return scale * exp(exponent * log_positive(e))
