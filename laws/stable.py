"""The stable laws."""

import math
from typing import Annotated, Any

import numpy as np

from gofpower.catalog import Distribution, Draws, Positive, between, elementwise, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, expm1, larger, log_positive, sinpi, sinpi_small, smaller

from .cauchy import Cauchy
from .formulas import NEGLIGIBLE_SHAPE, mirrored_quantile
from .normal import Normal
from .stable_integrals import cdf_and_pdf, tangent


@register_law(25, label="Stable")
class Stable(Distribution):
    """Stable, in Nolan's parametrisation S0, which is continuous in `alpha`. The scale comes before the location.

        ln E exp(itz) = -|t|^alpha + i k sign(t) (|t|^alpha - |t|),  k = beta tan(π alpha/2)
        ln E exp(itz) = -|t| - (2/π) i beta t ln|t|                  for alpha = 1

    An `alpha` of 2 is normal with variance 2 scale², and 1 with `beta` = 0 is Cauchy. For `alpha` > 1 the mean is
    loc - scale k, and below 2 the variance is infinite. For `alpha` ≤ 1 there is no mean.

    Differs from PoweR: at alpha = 1 with beta ≠ 0 its draws are rounding noise. Given no parameters, its power
    studies draw alpha = 1 although the documented default is 2. It gives `loc` as the mean.

    Reference: Chambers, Mallows and Stuck (1976), Journal of the American Statistical Association 71, 340-344;
    Nolan (1997), Stochastic Models 13, 759-774.
    """

    alpha: Annotated[float, between(0, 2, "(]")] = 2
    beta: Annotated[float, between(-1, 1)] = 0
    scale: Positive = 1
    loc: float = 0

    def _elementary(self) -> Distribution | None:
        if self.alpha == 2:
            return Normal(self.loc, math.sqrt(2) * self.scale)
        return Cauchy(self.loc, self.scale) if (self.alpha, self.beta) == (1, 0) else None

    @property
    def _pivot(self) -> float:
        """loc - scale k, the location in the parametrisation S1."""
        return self.loc - self.scale * self.beta * tangent(self.alpha)

    def draw(self, streams: Streams, n: int) -> Draws:
        if elementary := self._elementary():
            return elementary.draw(streams, n)
        alpha, angle, exponential = self.alpha, streams.uniform(n), streams.exponential(n)
        if abs(alpha - 1) < 0.01:
            shortfall = 1 - alpha or NEGLIGIBLE_SHAPE
            skew = self.beta / math.tan(math.pi / 2 * shortfall)
            return _near_one(angle, exponential, shortfall, skew, self.scale, self.loc)
        skew = self.beta * tangent(alpha)
        secant = math.hypot(1, skew)
        return _off_one(angle, exponential, alpha, math.atan(skew) / math.pi, secant, self.scale, self._pivot)

    def support(self) -> tuple[float, float]:
        if self.alpha >= 1 or abs(self.beta) < 1:
            return -math.inf, math.inf
        return (self._pivot, math.inf) if self.beta > 0 else (-math.inf, self._pivot)

    def _cdf_and_pdf(self, x: Vector) -> tuple[Vector, Vector]:
        if elementary := self._elementary():
            return elementary.cdf(x), elementary.pdf(x)
        cdf, pdf = cdf_and_pdf(np.nan_to_num((x - self.loc) / self.scale), self.alpha, self.beta)
        return cdf, pdf / self.scale

    def pdf(self, x: Vector) -> Any:
        return self._cdf_and_pdf(x)[1]

    def cdf(self, x: Vector) -> Any:
        return self._cdf_and_pdf(x)[0]

    def sf(self, x: Vector) -> Vector:
        return Stable(self.alpha, -self.beta, self.scale, -self.loc).cdf(-x)

    def ppf(self, q: Vector) -> Any:
        if elementary := self._elementary():
            return elementary.ppf(q)
        return mirrored_quantile(self, Stable(self.alpha, -self.beta, self.scale, -self.loc), q)

    def moments(self) -> tuple[float, float]:
        if self.alpha <= 1:
            return math.nan, math.nan
        return self._pivot, 2 * self.scale * self.scale if self.alpha == 2 else math.inf


@elementwise
def _off_one(u: float, e: float, alpha: float, turn: float, secant: float, scale: float, pivot: float) -> float:
    """Chambers, Mallows and Stuck's formula. Angles are in half turns."""
    angle = u - 0.5
    tilted = alpha * angle + turn
    factor = secant / sinpi_small(smaller(u, 1.0 - u))
    base = factor * sinpi_small(larger(1e-17, 0.5 - abs(angle - tilted))) / e
    return pivot + scale * factor * sinpi(tilted) * exp((1.0 / alpha - 1.0) * log_positive(base))


@elementwise
def _near_one(u: float, e: float, shortfall: float, skew: float, scale: float, loc: float) -> float:
    """The same for alpha = 1 - shortfall, with the huge `skew` subtracted in closed form."""
    angle = u - 0.5
    cosine = sinpi_small(smaller(u, 1.0 - u))
    tangent = sinpi_small(angle) / cosine
    half = sinpi_small(0.5 * shortfall * angle)
    versine = 2.0 * half * half
    sine = sinpi_small(shortfall * angle)
    lever = larger(1e-17, 1.0 - versine + skew * sine)
    lead = tangent * lever - sine - skew * versine
    growth = expm1(shortfall / (1.0 - shortfall) * log_positive(lever / (e * cosine)))
    return loc + scale * (lead + (lead + skew) * growth)
