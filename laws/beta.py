"""The beta law."""

from typing import Any

import scipy

from gofpower.catalog import Distribution, Draws, Positive, elementwise, register_law
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp


@register_law(6, label="Beta")
class Beta(Distribution):
    """Beta.

    f = x^(a - 1) (1 - x)^(b - 1) / B(a, b),  0 < x < 1
    """

    a: Positive = 1
    b: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        if min(self.a, self.b) >= 1:
            return _share(streams.gamma(n, self.a), streams.gamma(n, self.b))
        # At small shapes both gammas can underflow.
        return _share_from_logs(streams.log_gamma(n, self.a), streams.log_gamma(n, self.b))

    def support(self) -> tuple[float, float]:
        return 0, 1

    def frozen(self) -> Any:
        return scipy.stats.beta(self.a, self.b)


@elementwise
def _share(x: float, y: float) -> float:
    return x / (x + y)


@elementwise
def _share_from_logs(log_x: float, log_y: float) -> float:
    return 1.0 / (1.0 + exp(log_y - log_x))
