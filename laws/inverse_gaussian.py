"""The inverse Gaussian law, and the normal law mixed over it."""

import functools
import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, elementwise, register_law
from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.streams import Streams

from .formulas import log_normal_density
from .quadrature import Tabulated


@register_law(42, label="InvGauss")
class InverseGaussian(Distribution):
    """Inverse Gaussian.

        f = √(shape/(2π x³)) exp(-shape (x - mean)² / (2 mean² x)),  x > 0

    Reference: drawn by the method of Michael, Schucany and Haas (1976), The American Statistician 30, 88-90.
    """

    mean: Positive = 1
    shape: Positive = 1

    def draw(self, streams: Streams, n: int) -> Matrix:
        return _either_root(streams.normal(n), streams.uniform(n), self.mean, self.mean / self.shape / 2)

    def support(self) -> tuple[float, float]:
        return 0, math.inf

    def _score(self, x: Vector, sign: int) -> Vector:
        return math.sqrt(self.shape) * ((x + sign * self.mean) / np.sqrt(x) / self.mean)

    def pdf(self, x: Vector) -> Any:
        return np.exp(self.logpdf(x))

    def cdf(self, x: Vector) -> Any:
        score = self._score(x, -1)
        # exp(2 shape/mean) Φ(-...), whose factors would overflow and underflow.
        reflected = np.exp(-score * score / 2) * scipy.special.erfcx(self._score(x, 1) / math.sqrt(2)) / 2
        tail = scipy.special.ndtr(-abs(score))
        return np.where(score < 0, tail + reflected, 1 - (tail - reflected))

    def sf(self, x: Vector) -> Vector:
        score = self._score(x, -1)
        near, far = (scipy.special.erfcx(each / math.sqrt(2)) for each in (score, self._score(x, 1)))
        return np.where(score < 0, 1 - self.cdf(x), np.exp(-score * score / 2) * (near - far) / 2)

    def logpdf(self, x: Vector) -> Vector:
        logs = log_normal_density(self._score(x, -1)) + math.log(self.shape) / 2 - 1.5 * np.log(x)
        return np.where(x > 0, logs, -math.inf)

    def moments(self) -> tuple[float, float]:
        return self.mean, self.mean / self.shape * self.mean * self.mean


@register_law(37, label="NIG")
class NormalInverseGaussian(Distribution):
    """Normal-inverse Gaussian. `alpha` is the steepness of the tails, and `beta`, smaller in size, the skew.

        f = alpha scale K₁(alpha r) exp(scale γ + beta (x - loc)) / (π r)
        r = √(scale² + (x - loc)²),  γ = √(alpha² - beta²)

    K₁ is the modified Bessel function of the second kind. The scale comes before the location.

    Differs from PoweR: it accepts |beta| = alpha, and then draws a Cauchy law that ignores `beta` and `loc`.
    Here that is refused.

    Reference: Barndorff-Nielsen (1997), Scandinavian Journal of Statistics 24, 1-13.
    """

    alpha: Positive = 1
    beta: float = 0
    scale: Positive = 1
    loc: float = 0

    def check(self) -> None:
        if abs(self.beta) >= self.alpha:
            raise ValueError("|beta| must be less than alpha")
        if not (self.scale * self._gamma > 1e-290 and self.scale * self.alpha < 1e290):
            raise ValueError("alpha times scale is beyond floating point")

    @property
    def _gamma(self) -> float:
        return math.sqrt(self.alpha - self.beta) * math.sqrt(self.alpha + self.beta)

    def draw(self, streams: Streams, n: int) -> Draws:
        variance = InverseGaussian(1 / (self.scale * self._gamma), 1.0).draw(streams, n)  # in units of scale²
        return _mixed_normal(variance, streams.normal(n), self.beta * self.scale, self.scale, self.loc)

    @property
    def _center(self) -> float:
        return math.asinh(self.beta / self._gamma)

    def _angle_law(self) -> Tabulated:
        """The law of arsinh(z) - `_center`."""
        return _angle_law(self.alpha * self.scale, self._gamma * self.scale, self._center)

    def pdf(self, x: Vector) -> Any:
        z = np.clip((x - self.loc) / self.scale, -1e300, 1e300)
        return self._angle_law().density(np.arcsinh(z) - self._center) / np.hypot(1, z) / self.scale

    def cdf(self, x: Vector) -> Any:
        return self._angle_law().cdf(np.arcsinh((x - self.loc) / self.scale) - self._center)

    def sf(self, x: Vector) -> Vector:
        return self._angle_law().above(np.arcsinh((x - self.loc) / self.scale) - self._center)

    def ppf(self, q: Vector) -> Any:
        return self.loc + self.scale * np.sinh(self._center + self._angle_law().quantile(q, 1 - q))

    def moments(self) -> tuple[float, float]:
        mixing_mean = self.scale / self._gamma
        return self.loc + self.beta * mixing_mean, mixing_mean * (self.alpha / self._gamma) ** 2


@functools.lru_cache(maxsize=16)
def _angle_law(alpha: float, gamma: float, center: float) -> Tabulated:
    def log_density(t: Vector) -> Vector:
        return np.log(scipy.special.k1e(alpha * np.cosh(t + center))) - 2 * gamma * np.sinh(t / 2) ** 2

    reach = 2 * math.asinh(math.sqrt(400 / gamma))
    return Tabulated(log_density, np.linspace(-reach, reach, 101 + 4 * math.ceil(reach)), 745)


@elementwise
def _either_root(z: float, u: float, mean: float, spread: float) -> float:
    y = spread * z * z
    ratio = 1.0 + y + select(y < 1e100, math.sqrt(y * (y + 2.0)), y)
    return select(u * (1.0 + ratio) <= ratio, mean / ratio, mean * ratio)


@elementwise
def _mixed_normal(variance: float, z: float, beta: float, scale: float, loc: float) -> float:
    return loc + scale * (beta * variance + math.sqrt(variance) * z)
