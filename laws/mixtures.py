"""Mixtures of a standard law with a moved and stretched copy of it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from gofpower.catalog import Distribution, Draws, Positive, Probability, elementwise, register_law
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import normal_quantile
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import log_positive, smaller

from .formulas import mirrored_quantile
from .laplace import Laplace
from .normal import Normal
from .special_case import SpecialCase


@dataclass(frozen=True)
class _Mixture(Distribution):
    family: type[Normal] | type[Laplace]
    p: float
    loc: float
    scale: float

    def _parts(self) -> tuple[Distribution, Distribution]:
        return self.family(0.0, 1.0), self.family(self.loc, self.scale)

    def draw(self, streams: Streams, n: int) -> Draws:
        standard, other = self._parts()
        if self.p in (0, 1) or other == standard:
            return (other if self.p else standard).draw(streams, n)
        mix = _mix_normal if self.family is Normal else _mix_laplace
        return mix(streams.uniform(n), streams.uniform(n), self.p, self.loc, self.scale)

    def pdf(self, x: Vector) -> Any:
        standard, other = self._parts()
        return (1 - self.p) * standard.pdf(x) + self.p * other.pdf(x)

    def cdf(self, x: Vector) -> Any:
        standard, other = self._parts()
        return (1 - self.p) * standard.cdf(x) + self.p * other.cdf(x)

    def sf(self, x: Vector) -> Vector:
        return _Mixture(self.family, self.p, -self.loc, self.scale).cdf(-x)

    def logpdf(self, x: Vector) -> Vector:
        standard, other = self._parts()
        return np.logaddexp(np.log1p(-self.p) + standard.logpdf(x), np.log(self.p) + other.logpdf(x))

    def ppf(self, q: Vector) -> Any:
        return mirrored_quantile(self, _Mixture(self.family, self.p, -self.loc, self.scale), q)

    def moments(self) -> tuple[float, float]:
        p, unit = self.p, self._parts()[0].moments()[1]
        return p * self.loc, unit * (1 - p + p * self.scale * self.scale) + p * (1 - p) * self.loc * self.loc


@register_law(19, label="LoConN")
class LocationContaminated(SpecialCase):
    """Standard normal, with a share `p` of the values moved by `shift`.

        f = (1 - p) φ(x) + p φ(x - shift)

    Reference: Kallenberg and Ledwina (1997), Journal of Statistical Computation and Simulation 59, 101-121.
    """

    p: Probability = 0.2
    shift: float = 3

    def general(self) -> Distribution:
        return _Mixture(Normal, self.p, self.shift, 1.0)


@register_law(22, label="ScConN")
class ScaleContaminated(SpecialCase):
    """Standard normal, with a share `p` of the values multiplied by `sd` (a standard deviation, not a variance).

        f = (1 - p) φ(x) + p φ(x/sd)/sd

    Reference: Kallenberg and Ledwina (1997), Journal of Statistical Computation and Simulation 59, 101-121.
    """

    p: Probability = 0.2
    sd: Positive = 2

    def general(self) -> Distribution:
        return _Mixture(Normal, self.p, 0.0, self.sd)


@register_law(31, label="MixN")
class MixtureNormal(SpecialCase):
    """Mixture of the standard normal law and, with weight `p`, another normal law.

        f = (1 - p) φ(x) + p φ((x - mean)/sd)/sd

    Reference: Romão, Delgado and Costa (2010), Journal of Statistical Computation and Simulation 80, 545-591.
    """

    p: Probability = 0.5
    mean: float = 0
    sd: Positive = 1

    def general(self) -> Distribution:
        return _Mixture(Normal, self.p, self.mean, self.sd)


@register_law(43, label="MixLap")
class MixtureLaplace(SpecialCase):
    """Mixture of the standard Laplace law and, with weight `p`, another Laplace law.

    f = (1 - p) exp(-|x|)/2 + p exp(-|z|)/(2 scale)
    """

    p: Probability = 0.5
    loc: float = 0
    scale: Positive = 1

    def general(self) -> Distribution:
        return _Mixture(Laplace, self.p, self.loc, self.scale)


@elementwise
def _mix_normal(u: float, choice: float, p: float, loc: float, scale: float) -> float:
    z = normal_quantile(u, 1.0 - u)
    return select(choice < p, loc + scale * z, z)


@elementwise
def _mix_laplace(u: float, choice: float, p: float, loc: float, scale: float) -> float:
    z = math.copysign(log_positive(2.0 * smaller(u, 1.0 - u)), u - 0.5)
    return select(choice < p, loc + scale * z, z)
