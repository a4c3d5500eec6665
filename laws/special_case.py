"""A law that is another one under different parameters."""

from typing import Any

from gofpower.catalog import Distribution, Draws
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams


class SpecialCase(Distribution):
    """Takes everything from `general()`."""

    def general(self) -> Distribution:
        raise NotImplementedError

    def check(self) -> None:
        self.general().check()

    def draw(self, streams: Streams, n: int) -> Draws:
        return self.general().draw(streams, n)

    def support(self) -> tuple[float, float]:
        return self.general().support()

    def pdf(self, x: Vector) -> Any:
        return self.general().pdf(x)

    def cdf(self, x: Vector) -> Any:
        return self.general().cdf(x)

    def ppf(self, q: Vector) -> Any:
        return self.general().ppf(q)

    def moments(self) -> tuple[float, float]:
        return self.general().moments()
