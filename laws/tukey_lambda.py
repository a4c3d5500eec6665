"""Tukey's symmetric lambda law."""

import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, by_inversion, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.roots import invert_increasing
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, expm1, larger, log_positive, log_probability, smaller

from .formulas import NEGLIGIBLE_SHAPE, log_gamma_curvature
from .logistic import Logistic
from .uniform import Uniform


@register_law(18, label="Tukey")
class TukeyLambda(Distribution):
    """Tukey's symmetric lambda. A `shape` of 0 is the logistic law, and a positive one bounds it by ±1/`shape`.

        Q(u) = (u^shape - (1 - u)^shape) / shape

    There is no mean for `shape` ≤ -1, and the variance is infinite for -1 < `shape` ≤ -1/2.

    Differs from PoweR: its variance is NaN at 0 and can be negative below -1/2. The draws agree.

    Reference: Joiner and Rosenblatt (1971), Journal of the American Statistical Association 66, 394-399.
    """

    shape: float = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if abs(self.shape) < NEGLIGIBLE_SHAPE:
            return Logistic(0.0, 1.0).draw(streams, n)
        if self.shape in (1, 2):
            return Uniform(*self.support()).draw(streams, n)
        return _tukey(streams, n, self.shape, 1 / self.shape)

    def support(self) -> tuple[float, float]:
        end = 1 / self.shape if self.shape > 0 else math.inf
        return -end, end

    def _tail(self, x: Vector) -> Vector:
        tail = np.select([x == 0, abs(x) >= self.support()[1]], [0.5, 0], invert_increasing(self.ppf, -abs(x), 0, 0.5))
        return np.where(tail > 5e-324, tail, 0)

    def pdf(self, x: Vector) -> Any:
        tail = self._tail(x)
        return 1 / (tail ** (self.shape - 1) + (1 - tail) ** (self.shape - 1))

    def cdf(self, x: Vector) -> Any:
        tail = self._tail(x)
        return np.where(x < 0, tail, 1 - tail)

    def sf(self, x: Vector) -> Vector:
        return self.cdf(-x)

    def ppf(self, q: Vector) -> Any:
        tail = np.minimum(q, 1 - q)
        size = -np.exp(self.shape * np.log1p(-tail)) * scipy.special.boxcox(tail / (1 - tail), self.shape)
        return np.where(q == 0.5, 0, np.copysign(size, q - 0.5))

    def moments(self) -> tuple[float, float]:
        if self.shape <= -0.5:
            return (0, math.inf) if self.shape > -1 else (math.nan, math.nan)
        curvature = log_gamma_curvature(self.shape)
        return 0, curvature * scipy.special.exprel(-self.shape * (self.shape * curvature)) / (self.shape + 0.5)


@by_inversion
def _tukey(u: float, v: float, shape: float, reach: float) -> float:
    # As a product: the difference of the two powers cancels at small shapes, and at large ones.
    log_near, log_far = log_probability(larger(u, v), smaller(u, v)), log_positive(smaller(u, v))
    size = reach * exp(shape * log_near) * expm1(shape * (log_far - log_near))
    return math.copysign(size, u - v)
