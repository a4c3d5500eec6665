"""The laws of maxima."""

import functools
import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, from_exponential, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import (
    exp,
    expm1,
    log_positive,
)

from .formulas import NEGLIGIBLE_SHAPE, box_cox_moments, exponential_power_moments, log_one_minus_exp
from .special_case import SpecialCase

_decreasing = functools.partial(from_exponential, decreasing=True)


@register_law(26, label="Gumbel")
class Gumbel(SpecialCase):
    """Gumbel, for maxima.

        f = exp(-z - exp(-z)) / scale

    Differs from PoweR: given no parameters, the power studies of version 1.0.5 draw with `loc` = 1, although its
    single samples have 0.

    Reference: Coles (2001), An Introduction to Statistical Modeling of Extreme Values.
    """

    loc: float = 0
    scale: Positive = 1

    def general(self) -> Distribution:
        return GeneralizedExtremeValue(self.loc, self.scale, 0.0)


@register_law(27, label="Frechet")
class Frechet(Distribution):
    """Fréchet. The mean is infinite for `shape` ≤ 1, and the variance for `shape` ≤ 2.

        F = exp(-z^(-shape)),  z > 0

    Reference: Castillo, Hadi, Balakrishnan and Sarabia (2005), Extreme Value and Related Models with Applications
    in Engineering and Science.
    """

    loc: float = 0
    scale: Positive = 1
    shape: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _frechet(streams, n, self.loc, self.scale, -1 / self.shape)

    def support(self) -> tuple[float, float]:
        return self.loc, math.inf

    def frozen(self) -> Any:
        return scipy.stats.invweibull(self.shape, self.loc, self.scale)

    def pdf(self, x: Vector) -> Any:
        z = (x - self.loc) / self.scale
        return np.where(z > 0, self.shape / self.scale * np.exp(-(self.shape + 1) * np.log(z) - z**-self.shape), 0)

    def moments(self) -> tuple[float, float]:
        mean, variance = exponential_power_moments(-1 / self.shape, self.scale)
        return self.loc + mean, variance


@register_law(28, label="GEV")
class GeneralizedExtremeValue(Distribution):
    """Generalised extreme value. A positive `shape` is the heavy tail (SciPy's sign is the opposite), and 0 is Gumbel.

        f = t^(1 + shape) exp(-t) / scale,  t = (1 + shape z)^(-1/shape),  1 + shape z > 0

    The mean is infinite for `shape` ≥ 1, and the variance for `shape` ≥ 1/2.

    Reference: Coles (2001), An Introduction to Statistical Modeling of Extreme Values.
    """

    loc: float = 0
    scale: Positive = 1
    shape: float = 0

    def draw(self, streams: Streams, n: int) -> Draws:
        if abs(self.shape) < NEGLIGIBLE_SHAPE:
            return _gumbel(streams, n, self.loc, self.scale)
        return _generalized(streams, n, self.loc, self.scale / self.shape, self.shape)

    def support(self) -> tuple[float, float]:
        if self.shape == 0:
            return -math.inf, math.inf
        end = self.loc - self.scale / self.shape
        return (end, math.inf) if self.shape > 0 else (-math.inf, end)

    def _log_t(self, x: Vector) -> Vector:
        z = (x - self.loc) / self.scale
        return -z if abs(self.shape) < NEGLIGIBLE_SHAPE else -np.log1p(np.maximum(self.shape * z, -1)) / self.shape

    def pdf(self, x: Vector) -> Any:
        log_t = np.clip(self._log_t(x), -1e300, 700)
        return np.exp((1 + self.shape) * log_t - np.exp(log_t)) / self.scale

    def cdf(self, x: Vector) -> Any:
        return np.exp(-np.exp(self._log_t(x)))

    def sf(self, x: Vector) -> Vector:
        return -np.expm1(-np.exp(self._log_t(x)))

    def logpdf(self, x: Vector) -> Vector:
        log_t = np.clip(self._log_t(x), -1e300, 700)
        return (1 + self.shape) * log_t - np.exp(log_t) - math.log(self.scale)

    def logcdf(self, x: Vector) -> Vector:
        return -np.exp(self._log_t(x))

    def logsf(self, x: Vector) -> Vector:
        log_t = self._log_t(x)
        return np.where(log_t < -40, log_t, log_one_minus_exp(-np.exp(log_t)))

    def ppf(self, q: Vector) -> Any:
        return np.clip(self.loc - self.scale * scipy.special.boxcox(-np.log(q), -self.shape), *self.support())

    def moments(self) -> tuple[float, float]:
        mean, variance = box_cox_moments(-self.shape)
        return self.loc - self.scale * mean, self.scale * (self.scale * variance)


@_decreasing
def _gumbel(e: float, loc: float, scale: float) -> float:
    return loc - scale * log_positive(e)


@_decreasing
def _frechet(e: float, loc: float, scale: float, exponent: float) -> float:
    return loc + scale * exp(exponent * log_positive(e))


@_decreasing
def _generalized(e: float, loc: float, reach: float, shape: float) -> float:
    return loc + reach * expm1(-shape * log_positive(e))
