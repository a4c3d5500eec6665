"""Student's t law."""

import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, elementwise, register_law
from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, expm1, log_positive, sinpi

from .cauchy import Cauchy

_FAR = 1e9  # beyond this many times √df, the tail is a power of x to the last digit


@register_law(8, label="Student-t")
class StudentT(Distribution):
    """Student's t. `df` need not be whole.

        f = Γ((df + 1)/2) / (√(π df) Γ(df/2)) (1 + x²/df)^(-(df + 1)/2)

    There is no mean for `df` ≤ 1, and the variance is infinite for 1 < `df` ≤ 2.

    Reference: drawn by the polar form of Bailey (1994), Mathematics of Computation 62, 779-781.
    """

    df: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.df == 1:
            return Cauchy(0.0, 1.0).draw(streams, n)
        if self.df == 2:
            return _two_degrees(streams, n)
        return polar_draws(streams, n, self.df, 0.0)

    def _log_peak(self) -> float:
        """ln(√df f(0))."""
        return np.log(scipy.special.poch(self.df / 2, 0.5) / math.sqrt(math.pi))

    def pdf(self, x: Vector) -> Any:
        return np.exp(self._log_peak() - (self.df + 1) / 2 * log_kernel(np.log(abs(x)), self.df)) / math.sqrt(self.df)

    def cdf(self, x: Vector) -> Any:
        df = self.df
        far = np.exp(self._log_peak() - math.log(df) - df * (np.log(abs(x)) - math.log(df) / 2))
        tail = np.where(abs(x) > _FAR * math.sqrt(df), far, scipy.special.stdtr(df, -abs(x)))
        return np.where(x < 0, tail, 1 - tail)

    def sf(self, x: Vector) -> Vector:
        return self.cdf(-x)

    def logpdf(self, x: Vector) -> Vector:
        return self._log_peak() - (self.df + 1) / 2 * log_kernel(np.log(abs(x)), self.df) - math.log(self.df) / 2

    def ppf(self, q: Vector) -> Any:
        df, tail = self.df, np.minimum(q, 1 - q)
        far = np.exp((self._log_peak() - math.log(df) - np.log(tail)) / df + math.log(df) / 2)
        return np.copysign(np.where(far > _FAR * math.sqrt(df), far, scipy.special.stdtrit(df, tail)), q - 0.5)

    def moments(self) -> tuple[float, float]:
        if self.df <= 1:
            return math.nan, math.nan
        return 0, self.df / (self.df - 2) if self.df > 2 else math.inf


def log_kernel(log_x: Any, df: float) -> Any:
    """ln(1 + x²/df), without overflow."""
    return np.logaddexp(0, 2 * log_x - math.log(df))


def polar_draws(streams: Streams, n: int, df: float, turn: float) -> Matrix:
    """R sin(θ + π turn), with R the radius of a bivariate t and θ uniform on (-π/2, π/2)."""
    polar = _polar_normal if df > 1e30 else _polar if df > 0.2 else _polar_far
    return polar(streams.uniform(n), streams.uniform(n), df, turn)


@by_inversion
def _two_degrees(u: float, v: float) -> float:
    return (u - v) / math.sqrt(2.0 * u * v)


@elementwise
def _polar(radius: float, angle: float, df: float, turn: float) -> float:
    return sinpi(angle - 0.5 + turn) * math.sqrt(df * expm1(log_positive(radius) * (-2.0 / df)))


@elementwise
def _polar_normal(radius: float, angle: float, df: float, turn: float) -> float:
    return sinpi(angle - 0.5 + turn) * math.sqrt(-2.0 * log_positive(radius))


@elementwise
def _polar_far(radius: float, angle: float, df: float, turn: float) -> float:
    """For where the squared radius can overflow although the draw does not."""
    t = log_positive(radius) * (-1.0 / df)
    root = exp(0.5 * t)
    return sinpi(angle - 0.5 + turn) * math.sqrt(df) * root * root * math.sqrt(-expm1(-2.0 * t))
