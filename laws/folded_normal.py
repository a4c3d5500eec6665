"""The folded normal law."""

import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law, rescale
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import normal_quantile
from gofpower.numerics.jit import inline
from gofpower.numerics.streams import Streams

from .formulas import log_normal_density, normal_density
from .quadrature import integral


@register_law(30, label="FoldN")
class FoldedNormal(Distribution):
    """Folded normal: the absolute value of a normal variable with mean `mu` and standard deviation `sigma`.

        f = (φ((x - mu)/sigma) + φ((x + mu)/sigma)) / sigma,  x ≥ 0

    Reference: Leone, Nelson and Nottingham (1961), Technometrics 3, 543-550.
    """

    mu: float = 0
    sigma: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.mu == 0:
            return _half_normal(streams, n, self.sigma)
        draws = rescale(streams.normal(n), self.mu, self.sigma)
        return np.abs(draws, out=draws)

    def support(self) -> tuple[float, float]:
        return 0, math.inf

    def pdf(self, x: Vector) -> Any:
        return (normal_density((x - self.mu) / self.sigma) + normal_density((x + self.mu) / self.sigma)) / self.sigma

    def cdf(self, x: Vector) -> Any:
        mu, sigma = abs(self.mu), self.sigma
        mass = scipy.special.ndtr((x - mu) / sigma) - scipy.special.ndtr((-x - mu) / sigma)
        near = x / sigma * max(1, mu / sigma) < 0.5  # where that difference cancels
        mass[near] = integral(self.pdf, 0.0, x[near])
        return mass

    def sf(self, x: Vector) -> Vector:
        return scipy.special.ndtr((self.mu - x) / self.sigma) + scipy.special.ndtr((-self.mu - x) / self.sigma)

    def logpdf(self, x: Vector) -> Vector:
        near, far = (log_normal_density((x + mu) / self.sigma) for mu in (self.mu, -self.mu))
        return np.logaddexp(near, far) - math.log(self.sigma)

    def logsf(self, x: Vector) -> Vector:
        near, far = (scipy.special.log_ndtr((mu - x) / self.sigma) for mu in (self.mu, -self.mu))
        return np.logaddexp(near, far)

    def moments(self) -> tuple[float, float]:
        offset = min(abs(self.mu) / self.sigma, 40)
        gain = 2 * (normal_density(offset) - offset * scipy.special.ndtr(-offset))
        return abs(self.mu) + self.sigma * gain, self.sigma * self.sigma * (1 - gain * (2 * offset + gain))


@inline
def half_normal_quantile(u: float, v: float) -> float:
    """The quantile of |Z| of order u = 1 - v."""
    # Next to 0, where 1/2 + u/2 would round u away, the quantile function is linear.
    return select(u < 1e-8, math.sqrt(math.pi / 2) * u, normal_quantile(0.5 + 0.5 * u, 0.5 * v))


@by_inversion
def _half_normal(u: float, v: float, sigma: float) -> float:
    return sigma * half_normal_quantile(u, v)
