"""Johnson's transformations of the normal law."""

import functools
import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import normal_quantile
from gofpower.numerics.legendre import panel_rule
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, expm1

from .formulas import log_normal_density, normal_density


@register_law(17, label="JSU")
class JohnsonSU(Distribution):
    """Johnson's unbounded law, by its mean and standard deviation.

        X = ξ + λ sinh((Z + nu)/tau)
        λ = sd / √((w - 1)(w cosh(2 nu/tau) + 1)/2),  ξ = mean - λ √w sinh(nu/tau),  w = exp(1/tau²)

    A positive `nu` skews it to the right, and a small `tau` makes the tails heavy. The classical S_U(g, d) has
    nu = -g and tau = d. Parameters for which λ underflows, such as a `tau` below 0.038, are refused.

    Reference: Johnson (1949), Biometrika 36, 149-176, as parametrised by Rigby and Stasinopoulos.
    """

    mean: float = 0
    sd: Positive = 1
    nu: float = 0
    tau: Positive = 0.5

    @functools.cached_property
    def _form(self) -> tuple[float, float, float]:
        """(median, a, b) such that X = median + a expm1(Z/tau) - b expm1(-Z/tau), which cancels nothing."""
        with np.errstate(all="ignore"):
            log_w, skew = 1 / self.tau / self.tau, self.nu / self.tau
            log_excess = log_w + np.log(-np.expm1(-log_w))
            log_sum = np.logaddexp(log_w + np.logaddexp(2 * skew, -2 * skew), math.log(2))
            a, b = self.sd * np.exp(np.array([skew, -skew]) - (log_excess + log_sum) / 2)
            shift = math.copysign(max(a, b), skew) * np.expm1(-2 * abs(skew)) * np.expm1(log_w / 2)
        return float(self.mean + shift), float(a), float(b)

    def check(self) -> None:
        median, a, b = self._form
        if not (math.isfinite(median + a + b) and min(a, b) > 1e-306):
            raise ValueError("the scale that gives this sd is beyond floating point: tau or nu/tau is too extreme")

    def draw(self, streams: Streams, n: int) -> Draws:
        return _unbounded(streams, n, *self._form, 1 / self.tau)

    def _score(self, x: Vector) -> tuple[Vector, Vector]:
        """The normal score of x, and its derivative."""
        median, a, b = self._form
        distance, scale = x - median + (a - b), 2 * math.sqrt(a) * math.sqrt(b)
        return self.tau * np.arcsinh(distance / scale) - self.nu, self.tau / np.hypot(distance, scale)

    def pdf(self, x: Vector) -> Any:
        score, slope = self._score(x)
        return normal_density(score) * slope

    def cdf(self, x: Vector) -> Any:
        return scipy.special.ndtr(self._score(x)[0])

    def sf(self, x: Vector) -> Vector:
        return scipy.special.ndtr(-self._score(x)[0])

    def logpdf(self, x: Vector) -> Vector:
        score, slope = self._score(x)
        return log_normal_density(score) + np.log(slope)

    def ppf(self, q: Vector) -> Any:
        median, a, b = self._form
        t = scipy.special.ndtri(q) / self.tau
        return median + (a * np.expm1(t) - b * np.expm1(-t))

    def moments(self) -> tuple[float, float]:
        return self.mean, self.sd * self.sd


@register_law(20, label="JSB")
class JohnsonSB(Distribution):
    """Johnson's bounded law.

        F = Φ(gamma + delta ln(x/(1 - x))),  0 < x < 1

    Differs from PoweR: it calls the mean and the variance undefined. Both exist, and come here by quadrature.

    Reference: Johnson (1949), Biometrika 36, 149-176.
    """

    gamma: float = 0
    delta: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _bounded(streams, n, self.gamma, 1 / self.delta)

    def support(self) -> tuple[float, float]:
        return 0, 1

    def _score(self, x: Vector) -> Vector:
        return self.gamma + self.delta * scipy.special.logit(x)

    def pdf(self, x: Vector) -> Any:
        spread = x * (1 - x)
        return np.where(spread > 0, self.delta * np.exp(log_normal_density(self._score(x)) - np.log(spread)), 0)

    def cdf(self, x: Vector) -> Any:
        return scipy.special.ndtr(self._score(x))

    def sf(self, x: Vector) -> Vector:
        return scipy.special.ndtr(-self._score(x))

    def ppf(self, q: Vector) -> Any:
        return scipy.special.expit((scipy.special.ndtri(q) - self.gamma) / self.delta)

    def moments(self) -> tuple[float, float]:
        expit = scipy.special.expit
        step = self.gamma + self.delta * np.arange(-40, 41)  # X climbs from 0 to 1 here
        z, weights = panel_rule(np.union1d(np.arange(-40, 40.5, 0.5), step.clip(-40, 40)))
        weights = weights * normal_density(z)
        logit, middle = (z - self.gamma) / self.delta, -self.gamma / self.delta
        # X less its median, as a product.
        deviation = expit(np.maximum(logit, middle)) * expit(-np.minimum(logit, middle))
        deviation *= -np.sign(z) * np.expm1(-abs(z) / self.delta)
        shift = (weights * deviation).sum()
        return expit(middle) + (shift if self.gamma else 0), (weights * (deviation - shift) ** 2).sum()


@by_inversion
def _unbounded(u: float, v: float, median: float, a: float, b: float, slope: float) -> float:
    t = slope * normal_quantile(u, v)
    excess = expm1(abs(t))
    return median + math.copysign(excess, t) * (select(t > 0.0, a, b) + select(t > 0.0, b, a) / (1.0 + excess))


@by_inversion
def _bounded(u: float, v: float, gamma: float, slope: float) -> float:
    return 1.0 / (1.0 + exp(slope * (gamma - normal_quantile(u, v))))
