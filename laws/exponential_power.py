"""Laws whose density falls as exp(-|x|^shape), at its own rate on each side of the mode."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Fraction, Positive, by_inversion, elementwise, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import normal_quantile
from gofpower.numerics.jit import inline
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, exp_negative, log_positive, smaller

from .gamma import gamma_draws
from .rejection import by_rejection
from .special_case import SpecialCase

_FLAT_TOP = 1e-17  # where y^shape is below this, and may underflow, the density is constant


@dataclass(frozen=True)
class _TwoPiece(Distribution):
    """The density is proportional to exp(-y^shape), y being the distance from `loc` over `left` or `right`."""

    loc: float
    left: float
    right: float
    shape: float

    def check(self) -> None:
        if not (self.left > 0 and self.right > 0 and self.left + self.right < math.inf):
            raise ValueError("the scale of one of its sides overflows or underflows")

    def _shares(self) -> tuple[float, float]:
        return self.left / (self.left + self.right), self.right / (self.left + self.right)

    def draw(self, streams: Streams, n: int) -> Draws:
        sides = (self.loc, self.left, self.right)
        if self.shape in (1, 2):
            return (_two_exponentials if self.shape == 1 else _two_normals)(streams, n, *sides)
        if 1 < self.shape <= 3:
            distance = _distance_from_tangent(streams, n, self.shape, self.shape ** (-1 / self.shape))
            return _on_either_side(distance, streams.uniform(n), *sides)
        # U G(1 + a)^a has the law of G(a)^a, and does not underflow at a large shape.
        root = 1 / self.shape
        return _scaled_uniform(gamma_draws(streams, n, 1 + root), streams.uniform(n), *sides, root)

    def _distance(self, x: Vector) -> Vector:
        return abs(x - self.loc) / np.where(x < self.loc, self.left, self.right)

    def pdf(self, x: Vector) -> Any:
        return np.exp(self.logpdf(x))

    def cdf(self, x: Vector) -> Any:
        special, root, y = scipy.special, 1 / self.shape, self._distance(x)
        power, linear = y**self.shape, y / special.gamma(1 + root)
        within = np.where(power < _FLAT_TOP, linear, special.gammainc(root, power))
        beyond = np.where(power < _FLAT_TOP, 1 - linear, special.gammaincc(root, power))
        left, right = self._shares()
        return np.select(
            [x < self.loc, right * beyond < 0.5], [left * beyond, 1 - right * beyond], left + right * within
        )

    def sf(self, x: Vector) -> Vector:
        return np.where(
            x == self.loc, self._shares()[1], _TwoPiece(-self.loc, self.right, self.left, self.shape).cdf(-x)
        )

    def logpdf(self, x: Vector) -> Vector:
        log_area = scipy.special.gammaln(1 + 1 / self.shape) + math.log(self.left + self.right)
        return -(self._distance(x) ** self.shape) - log_area

    def ppf(self, q: Vector) -> Any:
        special, root = scipy.special, 1 / self.shape
        left, right = self._shares()
        excess = q - left if left < right else right - (1 - q)
        below = excess < 0
        within, beyond = abs(excess) / np.where(below, left, right), np.where(below, q / left, (1 - q) / right)
        power = np.where(within < beyond, special.gammaincinv(root, within), special.gammainccinv(root, beyond))
        y = np.where(power < _FLAT_TOP, within * special.gamma(1 + root), power**root)
        return self.loc + np.where(within > 0, y * np.where(below, -self.left, self.right), 0)

    def moments(self) -> tuple[float, float]:
        zeroth, first, second = scipy.special.gammaln(1 + np.arange(1, 4) / self.shape)
        left, right = self._shares()
        log_width = math.log(self.left + self.right)
        shift = (right - left) / 2 * np.exp(log_width + first - zeroth) if left != right else 0
        spread = (1 - 3 * left * right) / 3 - (right - left) ** 2 / 4 * np.exp(2 * first - zeroth - second)
        return self.loc + shift, spread * np.exp(2 * log_width + second - zeroth)


@register_law(24, label="GED")
class GeneralizedError(SpecialCase):
    """Generalised error, or exponential power. A `shape` of 1 is Laplace, and 2 is normal with variance scale²/2.

        f = shape exp(-|z|^shape) / (2 scale Γ(1/shape))

    Reference: Nadarajah (2005), Journal of Applied Statistics 32, 685-694.
    """

    loc: float = 0
    scale: Positive = 1
    shape: Positive = 1

    def general(self) -> Distribution:
        return _TwoPiece(self.loc, self.scale, self.scale, self.shape)


@register_law(label="HalfGED")
class HalfGeneralizedError(SpecialCase):
    """Right half of the generalised error law: exponential for `shape` 1, half-normal for 2.

    f = exp(-z^shape) / (scale Γ(1 + 1/shape)),  z > 0
    """

    loc: float = 0
    scale: Positive = 1
    shape: Positive = 1

    def general(self) -> Distribution:
        return _TwoPiece(self.loc, 0.0, self.scale, self.shape)

    def check(self) -> None:
        """Its left side is empty on purpose."""

    def support(self) -> tuple[float, float]:
        return self.loc, math.inf


@register_law(36, label="ALaplace")
class AsymmetricLaplace(SpecialCase):
    """Asymmetric Laplace. A `kappa` above 1 skews it to the left, and 1 is Laplace with variance scale².

        f = √2 kappa / (scale (1 + kappa²)) × exp(√2 z/kappa) for z ≤ 0, exp(-√2 kappa z) for z > 0

    Reference: Kotz, Kozubowski and Podgórski (2001), The Laplace Distribution and Generalizations.
    """

    loc: float = 0
    scale: Positive = 1
    kappa: Positive = 2

    def general(self) -> Distribution:
        unit = self.scale / math.sqrt(2)
        return _TwoPiece(self.loc, unit * self.kappa, unit / self.kappa, 1.0)


@register_law(38, label="APD")
class AsymmetricPower(SpecialCase):
    """Asymmetric power. `asymmetry`, written α, is the mass below `loc`, so that under 1/2 it skews to the right.

        f = exp(-y^shape) / (scale c Γ(1 + 1/shape)),  y = -z/(cα) for z ≤ 0, z/(c(1 - α)) for z > 0
        c = ((α^(-shape) + (1 - α)^(-shape))/2)^(1/shape)

    The default is normal with variance 1/2.

    Reference: Komunjer (2007), Journal of Applied Econometrics 22, 891-921.
    """

    loc: float = 0
    scale: Positive = 1
    asymmetry: Fraction = 0.5
    shape: Positive = 2

    def general(self) -> Distribution:
        left, right = self.asymmetry, 1 - self.asymmetry
        least = min(left, right)
        log_mean_power = math.log1p(math.expm1(self.shape * math.log(least / max(left, right))) / 2)
        short = self.scale * math.exp(log_mean_power / self.shape)
        return _TwoPiece(self.loc, short * (left / least), short * (right / least), self.shape)


@register_law(39, label="modAPD")
class ModifiedAsymmetricPower(SpecialCase):
    """Modified asymmetric power: law 38 with its scale multiplied by 2^(1/`shape`).

        f ∝ exp(-y^shape / 2),  with y as in law 38

    With `asymmetry` 1/2, a `shape` of 2 is normal with standard deviation `scale`, and 1 is Laplace with twice
    that scale.

    Reference: Desgagné and Lafaye de Micheaux (2018), Journal of Applied Statistics 45, 2307-2327.
    """

    loc: float = 0
    scale: Positive = 1
    asymmetry: Fraction = 0.5
    shape: Positive = 2

    def general(self) -> Distribution:
        factor = 2 ** (1 / self.shape) if self.shape > 1 / 1023 else math.inf
        return AsymmetricPower(self.loc, self.scale * factor, self.asymmetry, self.shape).general()


@inline
def _side(u: float, v: float, left: float, right: float) -> tuple[float, float]:
    """The signed scale of the side that u falls on, and the share of that side's mass which lies farther out."""
    lower, upper = u * (1.0 + right / left), v * (1.0 + left / right)
    return select(lower < upper, -left, right), smaller(1.0, smaller(lower, upper))


@by_inversion
def _two_exponentials(u: float, v: float, loc: float, left: float, right: float) -> float:
    scale, beyond = _side(u, v, left, right)
    return loc - scale * log_positive(beyond)


@by_inversion
def _two_normals(u: float, v: float, loc: float, left: float, right: float) -> float:
    scale, beyond = _side(u, v, left, right)
    return loc - scale * math.sqrt(0.5) * normal_quantile(0.5 * beyond, 1.0 - 0.5 * beyond)


@by_rejection
def _distance_from_tangent(u: float, w: float, shape: float, unit: float) -> float:
    """A distance, proposed from the exponential law whose log density is a tangent to -y^shape at y = `unit`."""
    e = -log_positive(u)
    excess = (exp(shape * log_positive(e)) - 1.0) * (1.0 / shape) - (e - 1.0)
    return select(w <= exp_negative(-excess), unit * e, -1.0)


@elementwise
def _on_either_side(distance: float, u: float, loc: float, left: float, right: float) -> float:
    return loc + distance * select(u * right < (1.0 - u) * left, -left, right)


@elementwise
def _scaled_uniform(gamma: float, u: float, loc: float, left: float, right: float, root: float) -> float:
    return loc + (u * right - (1.0 - u) * left) * exp(root * log_positive(gamma))
