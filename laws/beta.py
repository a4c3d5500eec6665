"""The beta law and its special cases."""

import math
from typing import Annotated, Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Fraction, Positive, above, by_inversion, elementwise, register_law
from gofpower.numerics.arrays import TILE_ROWS, Matrix, Vector, empty_matrix
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.compiler.packs import PACK, load, spread, store
from gofpower.numerics.generator import State
from gofpower.numerics.jit import kernel
from gofpower.numerics.roots import invert_increasing
from gofpower.numerics.streams import Streams
from gofpower.numerics.variates import fill_tile
from gofpower.numerics.vmath import (
    exp,
    exp_negative,
    expm1,
    larger,
    log_positive,
    log_probability,
    sinpi_small,
    smaller,
)

from .gamma import gamma_draws
from .rejection import by_rejection
from .special_case import SpecialCase
from .uniform import Uniform


@register_law(6, label="Beta")
class Beta(Distribution):
    """Beta.

    f = x^(a - 1) (1 - x)^(b - 1) / B(a, b),  0 < x < 1
    """

    a: Positive = 1
    b: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        a, b = self.a, self.b
        if a == b == 1:
            return Uniform(0.0, 1.0).draw(streams, n)
        if a == b == 0.5:
            return _arcsine(streams, n)
        if b == 1:
            return _power(streams, n, 1 / a)
        if a == 1:
            return _mirrored_power(streams, n, 1 / b)
        if min(a, b) == 2 and max(a, b) in range(2, 8):
            return _second_smallest(streams.state, n, int(a + b - 1), b < a)
        if max(a, b) < 1:
            return _johnk(streams, n, 1 / a, 1 / b)
        # Cheng's method needs more trials at smaller shapes, and loses digits at larger ones.
        if min(a, b) >= 0.6 and max(a, b) <= 1000 and not (a % 1 == b % 1 == 0 and a + b <= 10):
            sharpness = min(a, b) if min(a, b) <= 1 else math.sqrt((2 * a * b - a - b) / (a + b - 2))
            return _cheng(streams, n, a, b, sharpness)
        return _share(gamma_draws(streams, n, a), gamma_draws(streams, n, b))

    def support(self) -> tuple[float, float]:
        return 0, 1

    def frozen(self) -> Any:
        return scipy.stats.beta(self.a, self.b)

    def pdf(self, x: Vector) -> Any:
        special, a, b = scipy.special, self.a, self.b
        density = np.exp(special.xlogy(a - 1, x) + special.xlog1py(b - 1, -x) - special.betaln(a, b))
        # SciPy's is better at large shapes, but raises an error next to a pole.
        inner = (x > 1e-100) & (x < 1)
        density[inner] = super().pdf(x[inner])
        return density

    def cdf(self, x: Vector) -> Any:
        return scipy.special.betainc(self.a, self.b, x)

    def sf(self, x: Vector) -> Vector:
        return scipy.special.betaincc(self.a, self.b, x)

    def ppf(self, q: Vector) -> Any:
        x = scipy.special.betaincinv(self.a, self.b, q)
        # SciPy's inverse can give up in a far tail.
        missed = ~(abs(self.cdf(x) - q) <= 1e-11 * np.minimum(q, 1 - q))
        x[missed] = invert_increasing(self.cdf, q[missed], 0, 1)
        return x

    def moments(self) -> tuple[float, float]:
        total = self.a + self.b
        return self.a / total, (self.a / total) * (self.b / total) / (total + 1)


@register_law(13, label="PowerUnif")
class PowerUniform(SpecialCase):
    """A power of a uniform variable. `j` need not be whole, and 0 is the uniform law.

        X = U^m,  m = j + 1
        f = x^(1/m - 1) / m,  0 < x < 1

    Reference: Quesenberry and Miller (1977), Journal of Statistical Computation and Simulation 5, 169-191.
    """

    j: Annotated[float, above(-1)] = 1

    def general(self) -> Distribution:
        return Beta(1 / (self.j + 1), 1.0)


@register_law(29, label="GArcSine")
class GeneralizedArcsine(SpecialCase):
    """Generalised arcsine: the beta law with shapes 1 - `alpha` and `alpha`.

        f = sin(π alpha)/π x^(-alpha) (1 - x)^(alpha - 1),  0 < x < 1

    Reference: Feller (1971), An Introduction to Probability Theory and Its Applications, volume 2.
    """

    alpha: Fraction = 0.5

    def general(self) -> Distribution:
        return Beta(1 - self.alpha, self.alpha)


@by_inversion
def _arcsine(u: float, v: float) -> float:
    sine = sinpi_small(0.5 * smaller(u, v))
    return select(u < v, sine * sine, 1.0 - sine * sine)


@by_inversion
def _power(u: float, v: float, exponent: float) -> float:
    return exp(exponent * log_probability(u, v))


@by_inversion
def _mirrored_power(u: float, v: float, exponent: float) -> float:
    return -expm1(exponent * log_probability(v, u))


@kernel
def _second_smallest(state: State, n: int, count: int, mirrored: bool) -> Matrix:
    """The second smallest of `count` uniforms is Beta(2, count - 1), and needs no logarithm."""
    out, tile, step = empty_matrix(n, state.shape[1]), empty_matrix(TILE_ROWS, PACK), TILE_ROWS // count
    for r in range(0, state.shape[1], PACK):
        for top in range(0, n, step):
            rows = step if top + step < n else n - top
            fill_tile(state, r, tile, rows * count)
            for k in range(rows):
                smallest, second = load(tile, (k * count, 0)), spread(1.0)
                for at in range(k * count + 1, (k + 1) * count):
                    u = load(tile, (at, 0))
                    smallest, second = smaller(smallest, u), smaller(second, larger(smallest, u))
                store(out, (top + k, r), 1.0 - second if mirrored else second)
    return out


@elementwise
def _share(x: float, y: float) -> float:
    return x / (x + y)


@by_rejection
def _cheng(u: float, w: float, a: float, b: float, sharpness: float) -> float:
    """Algorithm BA of Cheng (1978): the odds of the draw are proposed from a log-logistic law."""
    v = log_positive(u / (1.0 - u)) * (1.0 / sharpness)
    odds = a * exp(v)
    inverse = 1.0 / (b + odds)
    bound = (a + b) * log_positive((a + b) * inverse) + (a + sharpness) * v
    return select(bound >= log_positive(4.0 * u * u * w), smaller(1.0, odds * inverse), -1.0)


@by_rejection
def _johnk(u: float, w: float, root_a: float, root_b: float) -> float:
    """Jöhnk's x/(x + y) given x + y <= 1, in logarithms since x = u^(1/a) and y = w^(1/b) can both underflow."""
    log_x, log_y = root_a * log_positive(u), root_b * log_positive(w)
    ratio = exp(-abs(log_x - log_y))
    share = select(log_x < log_y, ratio, 1.0) / (1.0 + ratio)
    return select(exp_negative(larger(log_x, log_y)) * (1.0 + ratio) <= 1.0, share, -1.0)
