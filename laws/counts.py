"""What the laws on the whole numbers share."""

import math

import numpy as np

from gofpower.catalog import Distribution, Draws, by_table
from gofpower.numerics.arrays import Vector
from gofpower.numerics.streams import Streams

LARGEST_COUNT = 1e15
"""A limit on parameters: not far beyond it, floating point skips whole numbers."""


class CountLaw(Distribution):
    """A law on the whole numbers. `mass`, `at_most` and `more_than` receive whole numbers within the support."""

    def mass(self, k: Vector) -> Vector:
        raise NotImplementedError

    def at_most(self, k: Vector) -> Vector:
        raise NotImplementedError

    def more_than(self, k: Vector) -> Vector:
        raise NotImplementedError

    def draw(self, streams: Streams, n: int) -> Draws:
        return by_table(self, streams, n)

    def support(self) -> tuple[float, float]:
        return 0, math.inf

    def on_integers(self) -> bool:
        return True

    def _tamed(self, x: Vector) -> Vector:
        """The whole number at or below x, but none so far out that the special functions fail."""
        mean, variance = self.moments()
        return np.floor(np.minimum(x, 1e4 * (1 + mean + variance / max(mean, 1e-300))))

    def pmf(self, x: Vector) -> Vector:
        k = self._tamed(x)
        return np.where(x == k, self.mass(k), 0)

    def cdf(self, x: Vector) -> Vector:
        return self.at_most(self._tamed(x))

    def sf(self, x: Vector) -> Vector:
        return self.more_than(self._tamed(x))
