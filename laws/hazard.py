"""What the laws that are given by their hazard share."""

import math

import numpy as np

from gofpower.catalog import Distribution, Draws, by_table
from gofpower.numerics.arrays import Vector
from gofpower.numerics.roots import invert_increasing
from gofpower.numerics.streams import Streams


class HazardLaw(Distribution):
    """A law of positive values with F = 1 - exp(-H)."""

    def cumulative_hazard(self, x: Vector) -> Vector:
        """H."""
        raise NotImplementedError

    def log_hazard(self, x: Vector) -> Vector:
        """The logarithm of the derivative of H."""
        raise NotImplementedError

    def at_hazard(self, e: Vector) -> Vector:
        """The inverse of H."""
        return invert_increasing(self.cumulative_hazard, e, *self.support())

    def log_at_hazard(self, e: Vector) -> Vector:
        return np.log(self.at_hazard(e))

    def draw(self, streams: Streams, n: int) -> Draws:
        return by_table(self, streams, n)

    def support(self) -> tuple[float, float]:
        return 0, math.inf

    def logpdf(self, x: Vector) -> Vector:
        total = self.cumulative_hazard(x)
        return np.where(total < math.inf, self.log_hazard(x) - total, -math.inf)

    def pdf(self, x: Vector) -> Vector:
        return np.exp(self.logpdf(x))

    def cdf(self, x: Vector) -> Vector:
        return -np.expm1(-self.cumulative_hazard(x))

    def logsf(self, x: Vector) -> Vector:
        return -self.cumulative_hazard(x)

    def sf(self, x: Vector) -> Vector:
        return np.exp(-self.cumulative_hazard(x))

    def ppf(self, q: Vector) -> Vector:
        return self.at_hazard(-np.log1p(-q))

    def moments(self) -> tuple[float, float]:
        """H(X) is exponential. The trapezoidal rule runs over its logarithm."""
        t, step = np.linspace(-45, 25, 7001, retstep=True)
        log_x, log_weights = self.log_at_hazard(np.exp(t)), t - np.exp(t) + math.log(step)
        mean = np.exp(log_x + log_weights).sum()
        log_distance = np.where(log_x < 700, np.log(abs(np.exp(log_x) - mean)), log_x)
        return mean, np.exp(2 * log_distance + log_weights).sum()
