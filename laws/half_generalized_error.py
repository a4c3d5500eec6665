"""The right half of the generalised error law."""

import math
from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, elementwise, register_law
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import power

from .gamma import gamma_draws


@register_law(label="HalfGED")
class HalfGeneralizedError(Distribution):
    """Right half of the generalised error law: exponential for `shape` 1, half-normal for 2.

    f = exp(-z^shape) / (scale Γ(1 + 1/shape)),  z > 0
    """

    loc: float = 0
    scale: Positive = 1
    shape: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        inverse = 1 / self.shape
        return _half(gamma_draws(streams, n, 1 + inverse), streams.uniform(n), self.loc, self.scale, inverse)

    def support(self) -> tuple[float, float]:
        return self.loc, math.inf

    def frozen(self) -> Any:
        return scipy.stats.halfgennorm(self.shape, self.loc, self.scale)


@elementwise
def _half(gamma: float, u: float, loc: float, scale: float, inverse: float) -> float:
    # U G(1 + 1/p)^(1/p) has the law of G(1/p)^(1/p), and does not underflow at a large p.
    return loc + scale * u * power(gamma, inverse)
