"""The laws of maxima."""

import math
from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import expm1, log_positive, log_probability


@register_law(26, label="Gumbel")
class Gumbel(Distribution):
    """Gumbel, for maxima.

        f = exp(-z - exp(-z)) / scale

    Reference: Coles (2001), An Introduction to Statistical Modeling of Extreme Values.
    """

    loc: float = 0
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _gumbel(streams, n, self.loc, self.scale)

    def frozen(self) -> Any:
        return scipy.stats.gumbel_r(self.loc, self.scale)


@register_law(28, label="GEV")
class GeneralizedExtremeValue(Distribution):
    """Generalised extreme value. A positive `shape` is the heavy tail (SciPy's sign is the opposite), and 0 is Gumbel.

        f = t^(1 + shape) exp(-t) / scale,  t = (1 + shape z)^(-1/shape),  1 + shape z > 0

    Reference: Coles (2001), An Introduction to Statistical Modeling of Extreme Values.
    """

    loc: float = 0
    scale: Positive = 1
    shape: float = 0

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.shape == 0:
            return _gumbel(streams, n, self.loc, self.scale)
        return _generalized(streams, n, self.loc, self.scale, self.shape)

    def support(self) -> tuple[float, float]:
        if self.shape == 0:
            return -math.inf, math.inf
        end = self.loc - self.scale / self.shape
        return (end, math.inf) if self.shape > 0 else (-math.inf, end)

    def frozen(self) -> Any:
        return scipy.stats.genextreme(-self.shape, self.loc, self.scale)

    def moments(self) -> tuple[float, float]:
        mean, variance = super().moments()
        return mean if self.shape < 1 else math.inf, variance if self.shape < 0.5 else math.inf


@by_inversion
def _gumbel(u: float, v: float, loc: float, scale: float) -> float:
    return loc - scale * log_positive(-log_probability(u, v))


@by_inversion
def _generalized(u: float, v: float, loc: float, scale: float, shape: float) -> float:
    return loc + scale * (expm1(-shape * log_positive(-log_probability(u, v))) / shape)
