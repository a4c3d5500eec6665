"""The uniform law."""

import math
from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, by_inversion, register_law
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import smaller


@register_law(7, label="Uniform")
class Uniform(Distribution):
    """Uniform.

    f = 1 / (upper - lower),  lower ≤ x ≤ upper
    """

    lower: float = 0
    upper: float = 1

    def check(self) -> None:
        if self.lower >= self.upper:
            raise ValueError("lower must be less than upper")
        if math.isinf(self.upper - self.lower):
            raise ValueError("upper - lower overflows")

    def draw(self, streams: Streams, n: int) -> Draws:
        return _uniform(streams, n, self.lower, self.upper)

    def support(self) -> tuple[float, float]:
        return self.lower, self.upper

    def frozen(self) -> Any:
        return scipy.stats.uniform(self.lower, self.upper - self.lower)


@by_inversion
def _uniform(u: float, v: float, lower: float, upper: float) -> float:
    return smaller(upper, lower + (upper - lower) * u)
