"""The discrete uniform law."""

from typing import Annotated, TypeAlias

import numpy as np

from gofpower.catalog import Draws, between, by_inversion, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import smaller

from .counts import LARGEST_COUNT, CountLaw

End: TypeAlias = Annotated[int, between(-LARGEST_COUNT, LARGEST_COUNT)]


@register_law(label="DUnif")
class DiscreteUniform(CountLaw):
    """Uniform on the whole numbers from `low` to `high`, both included.

    P(k) = 1 / (high - low + 1),  k = low, ..., high
    """

    low: End = 0
    high: End = 4

    def check(self) -> None:
        if self.low > self.high:
            raise ValueError("low must not exceed high")

    @property
    def _count(self) -> float:
        return self.high - self.low + 1.0

    def draw(self, streams: Streams, n: int) -> Draws:
        return _whole(streams, n, float(self.low), self._count)

    def support(self) -> tuple[float, float]:
        return self.low, self.high

    def _tamed(self, x: Vector) -> Vector:
        return np.floor(np.minimum(x, self.high))

    def mass(self, k: Vector) -> Vector:
        return np.full(k.shape, 1 / self._count)

    def at_most(self, k: Vector) -> Vector:
        return (k - self.low + 1) / self._count

    def more_than(self, k: Vector) -> Vector:
        return (self.high - k) / self._count

    def moments(self) -> tuple[float, float]:
        return (self.low + self.high) / 2, (self._count**2 - 1) / 12


@by_inversion
def _whole(u: float, v: float, low: float, count: float) -> float:
    return low + smaller(count - 1.0, np.floor(u * count))
