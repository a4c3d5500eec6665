"""The logistic law."""

from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import log_positive


@register_law(4, label="Logistic")
class Logistic(Distribution):
    """Logistic.

    f = exp(-z) / (scale (1 + exp(-z))²)
    """

    loc: float = 0
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _logistic(streams, n, self.loc, self.scale)

    def frozen(self) -> Any:
        return scipy.stats.logistic(self.loc, self.scale)


@by_inversion
def _logistic(u: float, v: float, loc: float, scale: float) -> float:
    return loc + scale * log_positive(u / v)
