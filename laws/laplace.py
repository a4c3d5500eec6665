"""The Laplace law."""

import math
from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import log_positive, smaller


@register_law(1, label="Laplace")
class Laplace(Distribution):
    """Laplace, or double exponential.

    f = exp(-|z|) / (2 scale)
    """

    loc: float = 0
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _laplace(streams, n, self.loc, self.scale)

    def frozen(self) -> Any:
        return scipy.stats.laplace(self.loc, self.scale)


@by_inversion
def _laplace(u: float, v: float, loc: float, scale: float) -> float:
    return loc + scale * math.copysign(log_positive(2.0 * smaller(u, v)), u - v)
