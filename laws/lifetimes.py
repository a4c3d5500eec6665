"""Lifetime laws, the usual alternatives to the exponential law."""

import functools
import math
from typing import Annotated, TypeAlias

import numpy as np
import scipy

from gofpower.catalog import Draws, Positive, above, at_least, by_inversion, from_exponential, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, expm1, log1p, log_positive

from .formulas import log_one_minus_exp
from .hazard import HazardLaw
from .quadrature import integral

NotNegative: TypeAlias = Annotated[float, at_least(0)]


@register_law(label="LF")
class LinearFailureRate(HazardLaw):
    """Linear failure rate. The hazard is 1 + `theta` x, so 0 is the exponential law.

    F = 1 - exp(-x - theta x²/2),  x ≥ 0
    """

    theta: NotNegative = 2

    def draw(self, streams: Streams, n: int) -> Draws:
        return _linear_failure_rate(streams, n, self.theta)

    def cumulative_hazard(self, x: Vector) -> Vector:
        return x * (1 + self.theta / 2 * x)

    def log_hazard(self, x: Vector) -> Vector:
        return np.log1p(self.theta * x)

    def at_hazard(self, e: Vector) -> Vector:
        return 2 * e / (1 + np.sqrt(1 + 2 * self.theta * e))


@register_law(label="EV")
class ModifiedExtremeValue(HazardLaw):
    """Modified extreme value, or Gompertz. The hazard increases.

    F = 1 - exp(-(exp(x) - 1)/theta),  x ≥ 0
    """

    theta: Positive = 1.5

    def draw(self, streams: Streams, n: int) -> Draws:
        return _gompertz(streams, n, self.theta)

    def cumulative_hazard(self, x: Vector) -> Vector:
        return np.expm1(x) / self.theta

    def log_hazard(self, x: Vector) -> Vector:
        return x - math.log(self.theta)

    def at_hazard(self, e: Vector) -> Vector:
        return np.log1p(self.theta * e)


@register_law(label="DL")
class Dhillon(HazardLaw):
    """Dhillon's law. The hazard rises and then falls, except at a `theta` of 0, where the mean is infinite.

    F = 1 - exp(-ln(1 + x)^(theta + 1)),  x ≥ 0
    """

    theta: NotNegative = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _dhillon(streams, n, 1 / (self.theta + 1))

    def cumulative_hazard(self, x: Vector) -> Vector:
        return np.log1p(x) ** (self.theta + 1)

    def log_hazard(self, x: Vector) -> Vector:
        return math.log1p(self.theta) + scipy.special.xlogy(self.theta, np.log1p(x)) - np.log1p(x)

    def at_hazard(self, e: Vector) -> Vector:
        return np.expm1(e ** (1 / (self.theta + 1)))

    def log_at_hazard(self, e: Vector) -> Vector:
        root = e ** (1 / (self.theta + 1))
        return root + log_one_minus_exp(-root)

    def moments(self) -> tuple[float, float]:
        return super().moments() if self.theta else (math.inf, math.inf)


@register_law(label="CH")
class Chen(HazardLaw):
    """Chen's law. The hazard is a bathtub for `theta` < 1. At 1 it is `modified_extreme_value(0.5)`.

    F = 1 - exp(-2 (exp(x^theta) - 1)),  x ≥ 0
    """

    theta: Positive = 0.5

    def draw(self, streams: Streams, n: int) -> Draws:
        return _chen(streams, n, 1 / self.theta)

    def cumulative_hazard(self, x: Vector) -> Vector:
        return 2 * np.expm1(x**self.theta)

    def log_hazard(self, x: Vector) -> Vector:
        return math.log(2 * self.theta) + scipy.special.xlogy(self.theta - 1, x) + x**self.theta

    def at_hazard(self, e: Vector) -> Vector:
        return np.log1p(e / 2) ** (1 / self.theta)


@register_law(label="Makeham")
class Makeham(HazardLaw):
    """Makeham's law. The hazard rises from 1 to 1 + `theta`.

    F = 1 - exp(-x - theta (x + exp(-x) - 1)),  x ≥ 0
    """

    theta: NotNegative = 1

    def cumulative_hazard(self, x: Vector) -> Vector:
        series = x * x * np.polyval([1 / math.factorial(k) for k in range(9, 1, -1)], -x)
        return x + self.theta * np.where(x < 0.05, series, x + np.expm1(-x))

    def log_hazard(self, x: Vector) -> Vector:
        return np.log1p(-self.theta * np.expm1(-x))


@register_law(label="LogLogistic")
class LogLogistic(HazardLaw):
    """Log-logistic. The mean is infinite for `theta` ≤ 1, and the variance for `theta` ≤ 2.

    F = 1 - 1/(1 + x^theta),  x ≥ 0
    """

    theta: Positive = 3

    def draw(self, streams: Streams, n: int) -> Draws:
        return _log_logistic(streams, n, 1 / self.theta)

    def cumulative_hazard(self, x: Vector) -> Vector:
        return np.logaddexp(0, self.theta * np.log(x))

    def log_hazard(self, x: Vector) -> Vector:
        return math.log(self.theta) + scipy.special.xlogy(self.theta - 1, x) - self.cumulative_hazard(x)

    def at_hazard(self, e: Vector) -> Vector:
        return np.exp(self.log_at_hazard(e))

    def log_at_hazard(self, e: Vector) -> Vector:
        return (e + log_one_minus_exp(-e)) / self.theta

    def moments(self) -> tuple[float, float]:
        if self.theta > 100:  # where the closed form of the variance cancels
            return super().moments()
        first, second = (1 / np.sinc(k / self.theta) if self.theta > k else math.inf for k in (1, 2))
        return first, second - first * first if self.theta > 2 else math.inf


@register_law(label="EExp")
class ExponentiatedExponential(HazardLaw):
    """Exponentiated exponential. The hazard decreases for `theta` < 1, and increases for `theta` > 1.

    F = (1 - exp(-x))^theta,  x ≥ 0
    """

    theta: Positive = 2

    def draw(self, streams: Streams, n: int) -> Draws:
        return _exponentiated(streams, n, 1 / self.theta)

    def logcdf(self, x: Vector) -> Vector:
        return self.theta * log_one_minus_exp(-x)

    def cumulative_hazard(self, x: Vector) -> Vector:
        far = x - math.log(self.theta)
        return np.where(np.minimum(x, far) > 40, far, -log_one_minus_exp(self.logcdf(x)))

    def logpdf(self, x: Vector) -> Vector:
        return math.log(self.theta) - x + ((self.theta - 1) * log_one_minus_exp(-x) if self.theta != 1 else 0)

    def ppf(self, q: Vector) -> Vector:
        return -log_one_minus_exp(np.log(q) / self.theta)

    def moments(self) -> tuple[float, float]:
        if self.theta < 1e-4:  # where the closed forms cancel
            zeta, t = scipy.special.zeta(np.arange(2, 6)), self.theta
            return t * (zeta[0] - t * (zeta[1] - t * zeta[2])), t * (2 * zeta[1] - t * (3 * zeta[2] - 4 * t * zeta[3]))
        special = scipy.special
        return special.digamma(self.theta + 1) + np.euler_gamma, math.pi**2 / 6 - special.polygamma(1, self.theta + 1)


@register_law(label="MixExp")
class MixtureExponential(HazardLaw):
    """Mixture of the standard exponential law and, with weight `p`, one of a higher `rate`.

        F = 1 - (1 - p) exp(-x) - p exp(-rate x),  x ≥ 0

    `p` runs from -1/(rate - 1) to 1. The hazard decreases for a positive one, and increases for a negative one.
    """

    p: float = 0.5
    rate: Annotated[float, above(1)] = 5

    def check(self) -> None:
        if self.p > 1 or self.p * (self.rate - 1) < -1 - 1e-12:
            raise ValueError("p must lie between -1/(rate - 1) and 1")

    def logpdf(self, x: Vector) -> Vector:
        p, rate = self.p, self.rate
        if p > 0:
            return np.logaddexp(np.log1p(-p) - x, math.log(p * rate) - rate * x)
        return np.log(max(0.0, 1 + p * (rate - 1)) + p * rate * np.expm1((1 - rate) * x)) - x

    def cumulative_hazard(self, x: Vector) -> Vector:
        p, rate = self.p, self.rate
        if p > 0:
            total = -np.logaddexp(np.log1p(-p) - x, math.log(p) - rate * x)
        else:
            total = x - np.log1p(p * np.expm1((1 - rate) * x))
        near = rate * x < 1  # where those cancel
        total[near] = -np.log1p(-integral(self.pdf, 0.0, x[near]))
        return total

    def moments(self) -> tuple[float, float]:
        mean = 1 - self.p + self.p / self.rate
        return mean, 2 * (1 - self.p + self.p / self.rate / self.rate) - mean * mean


@from_exponential
def _linear_failure_rate(e: float, theta: float) -> float:
    return 2.0 * e / (1.0 + math.sqrt(1.0 + 2.0 * theta * e))


@from_exponential
def _gompertz(e: float, theta: float) -> float:
    return log1p(theta * e)


@from_exponential
def _dhillon(e: float, root: float) -> float:
    return expm1(exp(root * log_positive(e)))


@from_exponential
def _chen(e: float, root: float) -> float:
    return exp(root * log_positive(log1p(0.5 * e)))


@by_inversion
def _log_logistic(u: float, v: float, root: float) -> float:
    return exp(root * log_positive(u / v))


@functools.partial(from_exponential, decreasing=True)
def _exponentiated(e: float, root: float) -> float:
    return log1p(1.0 / expm1(root * e))
