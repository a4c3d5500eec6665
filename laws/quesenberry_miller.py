"""Quesenberry and Miller's alternatives to uniformity, apart from the power of a uniform."""

import math
from typing import Annotated, Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, above, between, by_inversion, elementwise, register_law, rescale
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.generator import State, next_uniform
from gofpower.numerics.jit import kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, log_positive, smaller

from .formulas import symmetric_quantile
from .irwin_hall import sum_cdf, sum_density
from .quadrature import integral
from .uniform import Uniform

_MOST_TERMS = 1_000_000  # a draw takes time in proportion


@register_law(14, label="AveUnif")
class AverageUniform(Distribution):
    """Bates's law: the mean of `k` uniform variables on [`lower`, `upper`], for `k` up to a million.

        X = lower + (upper - lower) (U₁ + ... + U_k)/k

    Quesenberry and Miller's index j is k - 1.

    Differs from PoweR: its density lacks the factor 1/(upper - lower). The draws agree.

    Reference: Quesenberry and Miller (1977), Journal of Statistical Computation and Simulation 5, 169-191.
    """

    k: Annotated[int, between(1, _MOST_TERMS)] = 2
    lower: float = 0
    upper: float = 1

    def check(self) -> None:
        Uniform(self.lower, self.upper).check()

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.k == 1:
            return Uniform(self.lower, self.upper).draw(streams, n)
        if self.k == 2:
            return _triangular(streams, n, self.lower, self.upper)
        return rescale(_means(streams.state, n, self.k), self.lower, self.upper - self.lower)

    def support(self) -> tuple[float, float]:
        return self.lower, self.upper

    def _from_nearer_end(self, x: Vector) -> Vector:
        return self.k * (np.minimum(x - self.lower, self.upper - x) / (self.upper - self.lower))

    def pdf(self, x: Vector) -> Any:
        return self.k * sum_density(self._from_nearer_end(x), self.k) / (self.upper - self.lower)

    def cdf(self, x: Vector) -> Any:
        tail = sum_cdf(self._from_nearer_end(x), self.k)
        return np.where(x - self.lower < self.upper - x, tail, 1 - tail)

    def sf(self, x: Vector) -> Vector:
        return AverageUniform(self.k, -self.upper, -self.lower).cdf(-x)

    def ppf(self, q: Vector) -> Any:
        return np.minimum(symmetric_quantile(self.cdf, q, self.lower, self.moments()[0]), self.upper)

    def moments(self) -> tuple[float, float]:
        width = self.upper - self.lower
        return self.lower + width / 2, width * width / (12 * self.k)


@register_law(15, name="u_uniform", label="UUnif")
class UUniform(Distribution):
    """U-shaped law on (0, 1): U^m or 1 - U^m with equal probability, where m = `j` + 1 need not be whole.

        f = (x^(1/m - 1) + (1 - x)^(1/m - 1)) / (2m),  0 < x < 1

    At a large `j` a draw can round to exactly 1: about 1% of them do at j = 9.

    Reference: Quesenberry and Miller (1977), Journal of Statistical Computation and Simulation 5, 169-191.
    """

    j: Annotated[float, above(-1)] = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.j == 1:
            return _u_of_squares(streams, n)
        return _u_shaped(streams.uniform(n), streams.uniform(n), self.j + 1)

    def support(self) -> tuple[float, float]:
        return 0, 1

    def pdf(self, x: Vector) -> Any:
        root = 1 / (self.j + 1)
        return root * (x ** (root - 1) + np.exp(scipy.special.xlog1py(root - 1, -x))) / 2

    def cdf(self, x: Vector) -> Any:
        root = 1 / (self.j + 1)
        return (x**root - np.expm1(root * np.log1p(-x))) / 2

    def sf(self, x: Vector) -> Vector:
        return np.where(x < 0.5, 1 - self.cdf(x), self.cdf(1 - x))

    def ppf(self, q: Vector) -> Any:
        return symmetric_quantile(self.cdf, q, 0, 0.5)

    def moments(self) -> tuple[float, float]:
        return 0.5, 0.25 + 1 / (2 * self.j + 3) - 1 / (self.j + 2)


@register_law(16, name="v_uniform", label="VUnif")
class VUniform(Distribution):
    """V-shaped law on [0, 1]: the mean of m = `j` + 1 uniform variables, moved by 1/2 modulo 1.

        X = ((U₁ + ... + U_m)/m + 1/2) mod 1

    `j` is at most a million. For j = 1 the density is 4 |x - 1/2|.

    Reference: Quesenberry and Miller (1977), Journal of Statistical Computation and Simulation 5, 169-191.
    """

    j: Annotated[int, between(1, _MOST_TERMS)] = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.j == 1:
            return _v_of_two(streams, n)
        return _swap_halves(_means(streams.state, n, self.j + 1))

    def support(self) -> tuple[float, float]:
        return 0, 1

    def pdf(self, x: Vector) -> Any:
        m = self.j + 1
        return m * sum_density(m * abs(x - 0.5), m)

    def cdf(self, x: Vector) -> Any:
        m = self.j + 1
        mass = 0.5 + np.sign(x - 0.5) * sum_cdf(m * abs(x - 0.5), m)
        near = x < 0.01 / math.sqrt(m)  # where that difference cancels
        mass[near] = integral(self.pdf, 0.0, x[near])
        return mass

    def sf(self, x: Vector) -> Vector:
        return self.cdf(1 - x)

    def ppf(self, q: Vector) -> Any:
        return symmetric_quantile(self.cdf, q, 0, 0.5)

    def moments(self) -> tuple[float, float]:
        m = self.j + 1
        # Over a unit interval, the distribution function of m terms integrates to that of m + 1.
        mean_deviation = 2 / m * sum_cdf(m / 2 - np.arange(3 * math.sqrt(m)), m + 1).sum()
        return 0.5, 0.25 + 1 / (12 * m) - mean_deviation


@kernel
def _means(state: State, n: int, k: int) -> Matrix:
    replicates = state.shape[1]
    out = empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            out[i, r] = next_uniform(state, r)
        for _ in range(k - 2):
            for r in range(replicates):
                out[i, r] += next_uniform(state, r)
        for r in range(replicates):
            out[i, r] = (out[i, r] + next_uniform(state, r)) / k
    return out


@kernel
def _swap_halves(x: Matrix) -> Matrix:
    n, replicates = x.shape
    for i in range(n):
        for r in range(replicates):
            x[i, r] += select(x[i, r] < 0.5, 0.5, -0.5)
    return x


@by_inversion
def _triangular(u: float, v: float, lower: float, upper: float) -> float:
    distance = (upper - lower) * math.sqrt(0.5 * smaller(u, v))
    return select(u < v, lower + distance, upper - distance)


@by_inversion
def _v_of_two(u: float, v: float) -> float:
    distance = smaller(u, v) / (1.0 + math.sqrt(abs(u - v)))
    return select(u < v, distance, 1.0 - distance)


@by_inversion
def _u_of_squares(u: float, v: float) -> float:
    p = smaller(u, v)
    root = 4.0 * p * (1.0 - p) / (math.sqrt(1.0 + 4.0 * p * (1.0 - p)) + 1.0 - 2.0 * p)
    return select(u < v, root * root, 1.0 - root * root)


@elementwise
def _u_shaped(u: float, side: float, exponent: float) -> float:
    power = exp(exponent * log_positive(u))
    return select(side < 0.5, power, 1.0 - power)
