"""The Rayleigh law."""

import math

import numpy as np

from gofpower.catalog import Draws, Positive, from_exponential, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams

from .hazard import HazardLaw


@register_law(label="Rayleigh")
class Rayleigh(HazardLaw):
    """Rayleigh.

    F = 1 - exp(-x²/(2 scale²)),  x ≥ 0
    """

    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _rayleigh(streams, n, self.scale)

    def cumulative_hazard(self, x: Vector) -> Vector:
        return (x / self.scale) ** 2 / 2

    def log_hazard(self, x: Vector) -> Vector:
        return np.log(x) - 2 * math.log(self.scale)

    def at_hazard(self, e: Vector) -> Vector:
        return self.scale * np.sqrt(2 * e)

    def moments(self) -> tuple[float, float]:
        return self.scale * math.sqrt(math.pi / 2), self.scale * self.scale * (2 - math.pi / 2)


@from_exponential
def _rayleigh(e: float, scale: float) -> float:
    return scale * math.sqrt(2.0 * e)
