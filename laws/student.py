"""Student's t law."""

import math
from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, elementwise, register_law
from gofpower.numerics.intrinsics import select
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, expm1, log_positive, sinpi_small


@register_law(8, label="Student-t")
class StudentT(Distribution):
    """Student's t. `df` need not be whole.

        f = Γ((df + 1)/2) / (√(π df) Γ(df/2)) (1 + x²/df)^(-(df + 1)/2)

    Reference: drawn by the polar form of Bailey (1994), Mathematics of Computation 62, 779-781.
    """

    df: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        polar = _polar if self.df > 0.2 else _polar_far
        return polar(streams.uniform(n), streams.uniform(n), self.df)

    def frozen(self) -> Any:
        return scipy.stats.t(self.df)

    def moments(self) -> tuple[float, float]:
        if self.df <= 1:
            return math.nan, math.nan
        return 0, self.df / (self.df - 2) if self.df > 2 else math.inf


@elementwise
def _polar(radius: float, angle: float, df: float) -> float:
    return sinpi_small(angle - 0.5) * math.sqrt(df * expm1(log_positive(radius) * (-2.0 / df)))


@elementwise
def _polar_far(radius: float, angle: float, df: float) -> float:
    """The same where the squared radius can overflow although the draw does not."""
    t = log_positive(radius) * (-1.0 / df)
    return sinpi_small(angle - 0.5) * math.sqrt(df) * select(t > 20.0, exp(t), math.sqrt(expm1(2.0 * t)))
