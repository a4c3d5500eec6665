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

    def has_atoms(self) -> bool:
        return self.general().has_atoms()

    def on_integers(self) -> bool:
        return self.general().on_integers()

    def pdf(self, x: Vector) -> Any:
        return self.general().pdf(x)

    def cdf(self, x: Vector) -> Any:
        return self.general().cdf(x)

    def pmf(self, x: Vector) -> Vector:
        return self.general().pmf(x)

    def sf(self, x: Vector) -> Vector:
        return self.general().sf(x)

    def logpdf(self, x: Vector) -> Vector:
        return self.general().logpdf(x)

    def logcdf(self, x: Vector) -> Vector:
        return self.general().logcdf(x)

    def logsf(self, x: Vector) -> Vector:
        return self.general().logsf(x)

    def ppf(self, q: Vector) -> Any:
        return self.general().ppf(q)

    def moments(self) -> tuple[float, float]:
        return self.general().moments()
