"""The Cauchy law."""

from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import sinpi_small, smaller


@register_law(3, label="Cauchy")
class Cauchy(Distribution):
    """Cauchy. It has no mean and no variance.

    f = 1 / (π scale (1 + z²))
    """

    loc: float = 0
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _cauchy(streams, n, self.loc, self.scale)

    def frozen(self) -> Any:
        return scipy.stats.cauchy(self.loc, self.scale)


@by_inversion
def _cauchy(u: float, v: float, loc: float, scale: float) -> float:
    return loc + scale * (sinpi_small(0.5 * (u - v)) / sinpi_small(smaller(u, v)))
