"""The Poisson law and its mixtures."""

import math
from typing import Annotated, TypeAlias

import numpy as np
import scipy

from gofpower.catalog import Probability, between, register_law
from gofpower.numerics.arrays import Vector

from .counts import LARGEST_COUNT, CountLaw
from .formulas import normal_density
from .gamma_tails import log_lower_tail, log_upper_tail
from .special_case import SpecialCase

Mean: TypeAlias = Annotated[float, between(0, LARGEST_COUNT)]

_LARGE_MEAN = 1e5  # beyond it SciPy's upper tail loses digits


@register_law(label="Poisson")
class Poisson(CountLaw):
    """Poisson.

    P(k) = exp(-mean) mean^k / k!,  k = 0, 1, ...
    """

    mean: Mean = 1

    def support(self) -> tuple[float, float]:
        return 0, math.inf if self.mean else 0

    def mass(self, k: Vector) -> Vector:
        direct = scipy.special.xlogy(k, self.mean) - self.mean - scipy.special.gammaln(k + 1)
        if self.mean < 100:
            return np.exp(direct)
        stirling = np.log(2 * math.pi * k) / 2 + (1 / 12 - (1 / 360 - 1 / 1260 / k**2) / k**2) / k
        return np.exp(np.where(k < 50, direct, -k * _deviance((self.mean - k) / k) - stirling))

    def at_most(self, k: Vector) -> Vector:
        return scipy.special.gammaincc(k + 1, self.mean) if self.mean < _LARGE_MEAN else self._temme(k + 1, 1)

    def more_than(self, k: Vector) -> Vector:
        return scipy.special.gammainc(k + 1, self.mean) if self.mean < _LARGE_MEAN else self._temme(k + 1, -1)

    def logcdf(self, x: Vector) -> Vector:
        return log_upper_tail(_shape(x), self.mean) if self.mean < _LARGE_MEAN else super().logcdf(x)

    def logsf(self, x: Vector) -> Vector:
        return log_lower_tail(_shape(x), self.mean) if self.mean < _LARGE_MEAN else super().logsf(x)

    def _temme(self, a: Vector, side: int) -> Vector:
        """A tail by Temme's (1979) uniform expansion of the incomplete gamma function."""
        eta = np.sign(self.mean - a) * np.sqrt(2 * _deviance((self.mean - a) / a))
        first = np.polyval([1 / 25515, -139 / 777600, 1 / 2835, 1 / 864, -2 / 135, 1 / 12, -1 / 3], eta)
        second = np.polyval([1 / 378, -1 / 288, -1 / 540], eta)
        z = eta * np.sqrt(a)
        return scipy.special.ndtr(-side * z) + side * normal_density(z) * (first + second / a) / np.sqrt(a)

    def moments(self) -> tuple[float, float]:
        return self.mean, self.mean


@register_law(label="MixPoisson")
class MixturePoisson(CountLaw):
    """Mixture of two Poisson laws, with weight `p` on the second.

    P(k) = ((1 - p) exp(-mean1) mean1^k + p exp(-mean2) mean2^k) / k!,  k = 0, 1, ...
    """

    p: Probability = 0.5
    mean1: Mean = 2
    mean2: Mean = 5

    def support(self) -> tuple[float, float]:
        return 0, math.inf if self.moments()[0] else 0

    def mass(self, k: Vector) -> Vector:
        return (1 - self.p) * Poisson(self.mean1).mass(k) + self.p * Poisson(self.mean2).mass(k)

    def at_most(self, k: Vector) -> Vector:
        return (1 - self.p) * Poisson(self.mean1).at_most(k) + self.p * Poisson(self.mean2).at_most(k)

    def more_than(self, k: Vector) -> Vector:
        return (1 - self.p) * Poisson(self.mean1).more_than(k) + self.p * Poisson(self.mean2).more_than(k)

    def _tamed(self, x: Vector) -> Vector:
        return Poisson(max(self.mean1, self.mean2))._tamed(x)

    def moments(self) -> tuple[float, float]:
        mean = (1 - self.p) * self.mean1 + self.p * self.mean2
        return mean, mean + self.p * (1 - self.p) * (self.mean1 - self.mean2) ** 2


@register_law(label="ZIP")
class ZeroInflatedPoisson(SpecialCase):
    """Zero-inflated Poisson: 0 with probability `p`, and otherwise Poisson. Some papers swap p and 1 - p.

    P(k) = p 1{k = 0} + (1 - p) exp(-mean) mean^k / k!,  k = 0, 1, ...
    """

    p: Probability = 0.1
    mean: Mean = 3

    def general(self) -> MixturePoisson:
        return MixturePoisson(self.p, self.mean, 0.0)


def _shape(x: Vector) -> Vector:
    """Of the gamma law whose tails at the mean are the Poisson's at x. Any larger, and its logarithms overflow."""
    return np.floor(np.minimum(x, 1e300)) + 1


def _deviance(t: Vector) -> Vector:
    """t - ln(1 + t), with no cancellation near 0."""
    s = t / (2 + t)
    series = t * s - 2 * s**3 * np.polyval(1 / np.arange(19.0, 2, -2), s * s)
    return np.where(abs(t) < 0.25, series, t - np.log1p(np.maximum(t, -1 + 1e-16)))
