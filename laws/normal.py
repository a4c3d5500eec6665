"""The normal law."""

from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, by_inversion, register_law
from gofpower.numerics.gaussian import normal_quantile
from gofpower.numerics.streams import Streams


@register_law(2, label="Normal")
class Normal(Distribution):
    """Normal. `scale` is the standard deviation.

    f = φ(z) / scale
    """

    loc: float = 0
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _normal(streams, n, self.loc, self.scale)

    def frozen(self) -> Any:
        return scipy.stats.norm(self.loc, self.scale)


@by_inversion
def _normal(u: float, v: float, loc: float, scale: float) -> float:
    return loc + scale * normal_quantile(u, v)
