"""The truncated standard normal law."""

import math
from typing import Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Extended, by_inversion, register_law, rescale
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import normal_quantile
from gofpower.numerics.legendre import panel_rule
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import larger, log1p, log_positive, smaller

from .formulas import mirrored_quantile
from .quadrature import integral
from .rejection import by_rejection

_FAR, _NARROW = 30, 0.01  # past these, inverting Φ underflows or loses digits


@register_law(32, label="TruncN")
class TruncatedNormal(Distribution):
    """Standard normal, restricted to [`lower`, `upper`]. Either bound may be infinite.

        f = φ(x) / (Φ(upper) - Φ(lower)),  lower ≤ x ≤ upper

    Reference: Romão, Delgado and Costa (2010), Journal of Statistical Computation and Simulation 80, 545-591.
    """

    lower: Extended = 0
    upper: Extended = 1

    def check(self) -> None:
        if self.lower >= self.upper:
            raise ValueError("lower must be less than upper")

    @property
    def _mode(self) -> float:
        return min(max(0.0, self.lower), self.upper)

    def draw(self, streams: Streams, n: int) -> Draws:
        lower, upper = self.lower, self.upper
        if abs(self._mode) > _FAR or upper - lower < _NARROW:
            sign, start, width = (-1.0, -upper, upper - lower) if upper < 0 else (1.0, lower, upper - lower)
            rate = start if abs(start * width) > 1e-30 else 1e-30 / width
            draws = rescale(_from_exponential(streams, n, rate, math.expm1(-rate * width)), sign * start, sign)
            return np.clip(draws, lower, upper, out=draws)
        below, above = _normal_tail(-lower), _normal_tail(upper)
        mass = _normal_tail(lower) - above if lower > 0 else _normal_tail(-upper) - below
        return _truncated(streams, n, lower, upper, below, above, mass)

    def support(self) -> tuple[float, float]:
        return self.lower, self.upper

    def _height(self, offset: Any) -> Any:
        """φ(mode + offset)/φ(mode)."""
        return np.exp(-offset * (self._mode + offset / 2))

    def _area(self, low: Any, high: Any) -> Any:
        """The integral of φ(x)/φ(mode) between two points of the support."""
        mode, unit = self._mode, math.sqrt(math.pi / 2)
        low_tail, high_tail = (
            unit * scipy.special.erfcx(abs(x) / math.sqrt(2)) * self._height(x - mode) for x in (low, high)
        )
        by_tails = np.where((low < 0) & (high > 0), 2 * unit - low_tail - high_tail, abs(low_tail - high_tail))
        short = (high - low) * np.maximum(1, np.maximum(abs(low), abs(high))) < 1
        return np.where(short, integral(self._height, low - mode, high - mode), by_tails)

    def pdf(self, x: Vector) -> Any:
        return self._height(x - self._mode) / self._area(self.lower, self.upper)

    def cdf(self, x: Vector) -> Any:
        below, above = self._area(self.lower, x), self._area(x, self.upper)
        return np.where(below < above, below / (below + above), 1 - above / (below + above))

    def sf(self, x: Vector) -> Vector:
        return TruncatedNormal(-self.upper, -self.lower).cdf(-x)

    def ppf(self, q: Vector) -> Any:
        return mirrored_quantile(self, TruncatedNormal(-self.upper, -self.lower), q)

    def moments(self) -> tuple[float, float]:
        # The closed forms cancel on a narrow or a distant interval.
        mode = self._mode
        reach = 50 / max(5, abs(mode))
        low, high = max(self.lower - mode, -reach), min(self.upper - mode, reach)
        shares, weights = panel_rule(np.linspace(0, 1, 21))
        offsets = low + (high - low) * shares
        weights = weights * self._height(offsets)
        shift = 0 if self.lower == -self.upper else np.average(offsets, weights=weights)
        return mode + shift, np.average((offsets - shift) ** 2, weights=weights)


def _normal_tail(x: float) -> float:
    return math.erfc(x / math.sqrt(2)) / 2


@by_inversion
def _truncated(u: float, v: float, lower: float, upper: float, below: float, above: float, mass: float) -> float:
    return smaller(upper, larger(lower, normal_quantile(below + u * mass, above + v * mass)))


@by_rejection
def _from_exponential(u: float, w: float, rate: float, span: float) -> float:
    """Propose t from a truncated exponential law, and accept it with probability exp(-t²/2)."""
    t = -log1p(span * u) / rate
    return select(-2.0 * log_positive(w) > t * t, t, -1.0)
