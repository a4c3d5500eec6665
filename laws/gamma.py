"""The gamma law."""

import math
from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, register_law, rescale
from gofpower.numerics.streams import Streams


@register_law(5, label="Gamma")
class Gamma(Distribution):
    """Gamma. The second parameter is a rate, not a scale.

    f = rate^shape x^(shape - 1) exp(-rate x) / Γ(shape),  x > 0
    """

    shape: Positive = 2
    rate: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return rescale(streams.gamma(n, self.shape), 0.0, 1 / self.rate)

    def support(self) -> tuple[float, float]:
        return 0, math.inf

    def frozen(self) -> Any:
        return scipy.stats.gamma(self.shape, scale=1 / self.rate)
