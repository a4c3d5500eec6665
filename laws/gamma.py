"""The gamma and chi-squared laws."""

import functools
import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, elementwise, register_law, rescale
from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import CENTRAL, central_normal_quantile, normal_quantile
from gofpower.numerics.streams import Streams
from gofpower.numerics.variates import gamma_attempt
from gofpower.numerics.vmath import exp, log_positive

from .exponential import Exponential
from .folded_normal import half_normal_quantile
from .gamma_tails import log_lower_tail, log_upper_tail
from .quadrature import Tabulated
from .rejection import by_rejection
from .special_case import SpecialCase

_LARGE_SHAPE = 1e4  # beyond it SciPy's density, and then its lower tail, lose digits


@register_law(5, label="Gamma")
class Gamma(Distribution):
    """Gamma. The second parameter is a rate, not a scale.

    f = rate^shape x^(shape - 1) exp(-rate x) / Γ(shape),  x > 0
    """

    shape: Positive = 2
    rate: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.shape == 1:
            return Exponential(self.rate).draw(streams, n)
        if self.shape == 0.5:
            return _squared_normal(streams, n, 0.5 / self.rate)
        draws = gamma_draws(streams, n, self.shape)
        return draws if self.rate == 1 else rescale(draws, 0.0, 1 / self.rate)

    def support(self) -> tuple[float, float]:
        return 0, math.inf

    def frozen(self) -> Any:
        return scipy.stats.gamma(self.shape, scale=1 / self.rate)

    def pdf(self, x: Vector) -> Any:
        if self.shape < _LARGE_SHAPE:
            return np.where(np.isinf(self.rate * x), 0, super().pdf(x))
        density = _log_ratio(self.shape).density(np.log(x * self.rate / self.shape))
        return np.where(density > 0, density / x, 0)

    def cdf(self, x: Vector) -> Any:
        if self.shape < _LARGE_SHAPE:
            return scipy.special.gammainc(self.shape, self.rate * x)
        return _log_ratio(self.shape).cdf(np.log(x * self.rate / self.shape))

    def sf(self, x: Vector) -> Vector:
        if self.shape < _LARGE_SHAPE:
            return scipy.special.gammaincc(self.shape, self.rate * x)
        return _log_ratio(self.shape).above(np.log(x * self.rate / self.shape))

    def logpdf(self, x: Vector) -> Vector:
        if self.shape >= _LARGE_SHAPE:
            return super().logpdf(x)
        y, special = self.rate * x, scipy.special
        logs = special.xlogy(self.shape - 1, y) - y + (math.log(self.rate) - special.gammaln(self.shape))
        return np.where(np.isinf(y), -math.inf, logs)

    def logcdf(self, x: Vector) -> Vector:
        return log_lower_tail(self.shape, self.rate * x) if self.shape < _LARGE_SHAPE else np.log(self.cdf(x))

    def logsf(self, x: Vector) -> Vector:
        return log_upper_tail(self.shape, self.rate * x) if self.shape < _LARGE_SHAPE else np.log(self.sf(x))

    def ppf(self, q: Vector) -> Any:
        if self.shape < _LARGE_SHAPE:
            return scipy.special.gammaincinv(self.shape, q) / self.rate
        return self.shape / self.rate * np.exp(_log_ratio(self.shape).quantile(q, 1 - q))

    def moments(self) -> tuple[float, float]:
        return self.shape / self.rate, self.shape / self.rate / self.rate


@register_law(9, label="Chi-squared")
class ChiSquared(SpecialCase):
    """Chi-squared. `df` need not be whole.

    f = x^(df/2 - 1) exp(-x/2) / (2^(df/2) Γ(df/2)),  x > 0
    """

    df: Positive = 1

    def general(self) -> Distribution:
        return Gamma(self.df / 2, 0.5)


def gamma_draws(streams: Streams, n: int, shape: float) -> Matrix:
    """Gamma draws with scale 1, by the quickest exact method for the shape."""
    if shape < 1:
        return _lower_shape(gamma_draws(streams, n, shape + 1), streams.uniform(n), 1 / shape)
    if shape <= 8 and shape % 1 == 0:
        return streams.gamma(n, shape)
    if shape < 3 and shape % 1 == 0.5:
        return _add_half(streams.gamma(n, shape - 0.5), streams.normal(n))
    return _marsaglia_tsang(streams, n, shape - 1 / 3)


@functools.lru_cache(maxsize=16)
def _log_ratio(shape: float) -> Tabulated:
    """The law of the logarithm of a gamma variable over its mean."""
    return Tabulated(lambda t: shape * (t - np.expm1(t)), np.linspace(-50, 50, 201) / math.sqrt(shape), 745)


def _squeeze(u: float, w: float, d: float) -> float:
    """Marsaglia and Tsang's bound, which away from the normal tails accepts five trials in six without a logarithm."""
    z = central_normal_quantile(u, 1.0 - u)
    root = 1.0 + z / math.sqrt(9.0 * d)
    sure = (abs(u - 0.5) < 0.5 - CENTRAL) & (w < 1.0 - 0.0331 * (z * z) * (z * z))
    return select(sure, d * root * root * root, -1.0)


@functools.partial(by_rejection, squeeze=_squeeze)
def _marsaglia_tsang(u: float, w: float, d: float) -> float:
    return gamma_attempt(normal_quantile(u, 1.0 - u), w, d)


@elementwise
def _lower_shape(boosted: float, u: float, root: float) -> float:
    return boosted * exp(root * log_positive(u))


@elementwise
def _add_half(gamma: float, z: float) -> float:
    return gamma + 0.5 * z * z


@by_inversion
def _squared_normal(u: float, v: float, scale: float) -> float:
    z = half_normal_quantile(u, v)
    return scale * z * z
