"""The laws of trials: binomial, negative binomial and geometric."""

import math
from typing import Annotated, TypeAlias

import numpy as np
import scipy

from gofpower.catalog import Draws, Probability, between, from_exponential, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams

from .counts import LARGEST_COUNT, CountLaw

Success: TypeAlias = Annotated[float, between(1 / LARGEST_COUNT, 1)]

_MOST_TRIALS = 1e10  # near the mean, the incomplete beta function takes ever longer


@register_law(label="Binomial")
class Binomial(CountLaw):
    """Binomial: the number of successes in `size` trials.

    P(k) = C(size, k) p^k (1 - p)^(size - k),  k = 0, ..., size
    """

    size: Annotated[int, between(0, _MOST_TRIALS)] = 10
    p: Probability = 0.5

    def support(self) -> tuple[float, float]:
        return self.size if self.p == 1 else 0, self.size if self.p else 0

    def mass(self, k: Vector) -> Vector:
        if self.p < 1e-290:  # where SciPy's overflows
            return np.select([k == 0, k == 1], [1, self.size * self.p], 0)
        return scipy.stats.binom.pmf(k, self.size, self.p)

    def at_most(self, k: Vector) -> Vector:
        return np.where(k < self.size, scipy.special.betaincc(k + 1, self.size - k, self.p), 1)

    def more_than(self, k: Vector) -> Vector:
        return np.where(k < self.size, _beta_cdf(k + 1, self.size - k, self.p), 0)

    def moments(self) -> tuple[float, float]:
        return self.size * self.p, self.size * self.p * (1 - self.p)


@register_law(label="NegBin")
class NegativeBinomial(CountLaw):
    """Negative binomial: the failures before success number `size`, which need not be whole. So it is in R and NumPy.

    P(k) = Γ(size + k) p^size (1 - p)^k / (Γ(size) k!),  k = 0, 1, ...
    """

    size: Annotated[float, between(0, _MOST_TRIALS, "(]")] = 3
    p: Success = 0.5

    def support(self) -> tuple[float, float]:
        return 0, math.inf if self.p < 1 else 0

    def mass(self, k: Vector) -> Vector:
        return scipy.stats.nbinom.pmf(k, self.size, self.p)

    def at_most(self, k: Vector) -> Vector:
        return _beta_cdf(self.size, k + 1, self.p)

    def more_than(self, k: Vector) -> Vector:
        return scipy.special.betaincc(self.size, k + 1, self.p)

    def moments(self) -> tuple[float, float]:
        mean = self.size * (1 - self.p) / self.p
        return mean, mean / self.p


@register_law(label="Geometric")
class Geometric(CountLaw):
    """Geometric: the failures before the first success. It starts at 0, as in R; NumPy's and SciPy's start at 1.

    P(k) = p (1 - p)^k,  k = 0, 1, ...
    """

    p: Success = 0.5

    def draw(self, streams: Streams, n: int) -> Draws:
        return _floor(streams, n, -1 / math.log1p(-self.p) if self.p < 1 else 0.0)

    def support(self) -> tuple[float, float]:
        return 0, math.inf if self.p < 1 else 0

    def mass(self, k: Vector) -> Vector:
        return self.p * np.exp(scipy.special.xlog1py(k, -self.p))

    def at_most(self, k: Vector) -> Vector:
        return -np.expm1(self.logsf(k))

    def more_than(self, k: Vector) -> Vector:
        return np.exp(self.logsf(k))

    def logsf(self, x: Vector) -> Vector:
        return scipy.special.xlog1py(np.floor(x) + 1, -self.p)

    def moments(self) -> tuple[float, float]:
        return (1 - self.p) / self.p, (1 - self.p) / self.p / self.p


def _beta_cdf(a: float | Vector, b: Vector, p: float) -> Vector:
    """SciPy's `betainc` can round 1 - p, which costs digits in a large power. Its complement does not."""
    complement = scipy.special.betaincc(a, b, p)
    return np.where(complement < 0.9, 1 - complement, scipy.special.betainc(a, b, p))


@from_exponential
def _floor(e: float, scale: float) -> float:
    return np.floor(e * scale)
