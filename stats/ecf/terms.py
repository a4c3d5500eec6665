"""The null laws and the weights that define a distance."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gofpower.catalog.parameters import between

Points: TypeAlias = NDArray[Any]
"""Real or complex."""

Width: TypeAlias = Annotated[float, between(1e-30, 1e30)]
"""A weight's parameter. Beyond these limits a distance can overflow or underflow."""

GAUSSIAN_REACH = 9.0
"""Standard deviations beyond which a Gaussian is negligible."""


class Target(NamedTuple):
    """The null law, as P(t) = 1 + gain t² and ψ(t) = exp(-spread² t²/2)."""

    gain: float
    spread: float

    def factor(self, t: Points) -> Points:
        """P(t)."""
        return 1 + self.gain * t * t

    def level(self, t: Points) -> Points:
        """ψ(t)."""
        return np.exp(-0.5 * (self.spread * t) ** 2)


NORMAL = Target(gain=0.0, spread=1.0)
LAPLACE = Target(gain=1.0, spread=0.0)


class Weight(ABC):
    """An even weight w(t). Points t >= 0 are given as offsets from `center`, so that a narrow peak keeps its shape.

    Weights are keys of caches, so they must be hashable.
    """

    @abstractmethod
    def density(self, offset: Points) -> Points:
        """w(center + offset)."""

    @property
    @abstractmethod
    def width(self) -> float:
        """The scale on which it smooths the data. The weight itself varies on the scale 1/width."""

    @property
    def high(self) -> float:
        """The offset above which it is negligible."""
        return GAUSSIAN_REACH / self.width

    @property
    def low(self) -> float:
        """The offset below which it is negligible, or t is negative."""
        return -min(self.center, self.high)

    @property
    def center(self) -> float:
        return 0.0

    @property
    def top(self) -> float:
        """The largest t that counts."""
        return self.center + self.high

    @property
    def kinked(self) -> bool:
        """Whether it is not smooth at t = 0."""
        return False

    @property
    def analytic(self) -> bool:
        """Whether `density` takes complex offsets, and stays moderate to a few times 1/width from the real axis."""
        return False


@dataclass(frozen=True)
class Bump(Weight):
    """Proportional to |t|^power exp(-alpha² (|t| - mu)²/2), with mass 1. `power` is 0 or 2."""

    alpha: float
    mu: float = 0.0
    power: int = 0

    analytic = True

    def density(self, offset: Points) -> Points:
        m, u = self.alpha * self.mu, self.alpha * offset
        mass = math.sqrt(2 * math.pi) * math.erfc(-m / math.sqrt(2))
        if self.power:
            mass = (1 + m * m) * mass + 2 * m * math.exp(-m * m / 2)
        return self.alpha / mass * (m + u) ** self.power * np.exp(-u * u / 2)

    @property
    def width(self) -> float:
        return self.alpha

    @property
    def center(self) -> float:
        return self.mu

    @property
    def kinked(self) -> bool:
        return 0 < self.mu < self.high


@dataclass(frozen=True)
class Exponential(Weight):
    """exp(-a |t|)."""

    a: float

    analytic = kinked = True

    def density(self, offset: Points) -> Points:
        return np.exp(-self.a * offset)

    @property
    def width(self) -> float:
        return self.a / 2

    @property
    def high(self) -> float:
        return 45 / self.a


class Extent(NamedTuple):
    """Bounds on the range of each sample, and on its distance from 0."""

    span: float
    radius: float


def rounded_up(extent: float) -> float:
    """The next of eight values an octave, so that blocks share their rules."""
    return float(2 ** (math.ceil(8 * math.log2(extent)) / 8))
