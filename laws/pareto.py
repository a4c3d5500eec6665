"""Pareto's law, and its tilted form."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Distribution, Draws, Positive, above, from_exponential, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp

from .generalized_pareto import GeneralizedPareto
from .hazard import HazardLaw
from .special_case import SpecialCase


@register_law(label="Pareto")
class Pareto(HazardLaw):
    """Pareto, of type I. The mean is infinite for `shape` ≤ 1, and the variance for `shape` ≤ 2.

    F = 1 - (scale/x)^shape,  x ≥ scale
    """

    shape: Positive = 1
    scale: Positive = 1

    def draw(self, streams: Streams, n: int) -> Draws:
        return _pareto(streams, n, 1 / self.shape, self.scale)

    def support(self) -> tuple[float, float]:
        return self.scale, math.inf

    def cumulative_hazard(self, x: Vector) -> Vector:
        excess = (x - self.scale) / self.scale
        return self.shape * np.where(excess < math.inf, np.log1p(excess), np.log(x) - math.log(self.scale))

    def log_hazard(self, x: Vector) -> Vector:
        return math.log(self.shape) - np.log(x)

    def at_hazard(self, e: Vector) -> Vector:
        return self.scale * np.exp(e / self.shape)

    def moments(self) -> tuple[float, float]:
        if self.shape <= 1:
            return math.inf, math.inf
        excess = self.scale / (self.shape - 1)
        return self.scale + excess, excess * excess * self.shape / (self.shape - 2) if self.shape > 2 else math.inf


@register_law(label="TiltedPareto")
class TiltedPareto(SpecialCase):
    """Tilted Pareto. A `theta` of 0 is Pareto's law of shape 1. The mean is infinite.

    F = 1 - (1 + theta)/(x + theta),  x ≥ 1
    """

    theta: Annotated[float, above(-1)] = 1

    def general(self) -> Distribution:
        return GeneralizedPareto(1.0, 1 + self.theta, -1.0)


@from_exponential
def _pareto(e: float, exponent: float, scale: float) -> float:
    return scale * exp(exponent * e)
