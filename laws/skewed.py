"""Azzalini's skew normal and skew t laws."""

import math
from typing import Annotated, Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, above, register_law, rescale
from gofpower.numerics.arrays import Vector
from gofpower.numerics.legendre import panel_rule
from gofpower.numerics.streams import Streams

from .formulas import mirrored_quantile
from .normal import Normal
from .quadrature import in_batches, integral
from .special_case import SpecialCase
from .student import StudentT, log_kernel, polar_draws


@register_law(21, label="SkewN")
class SkewNormal(SpecialCase):
    """Skew normal. A positive `slant` skews it to the right.

        f = 2 φ(z) Φ(slant z) / scale

    Reference: Azzalini (2005), Scandinavian Journal of Statistics 32, 159-188.
    """

    loc: float = 0
    scale: Positive = 1
    slant: float = 0

    def general(self) -> Distribution:
        return SkewT(self.loc, self.scale, self.slant, math.inf)


@register_law(41, label="Skewt")
class SkewT(Distribution):
    """Skew t. A positive `slant` skews it to the right, and an infinite `df` gives the skew normal law.

        f = 2 t(z; df) T(slant z √((df + 1)/(df + z²)); df + 1) / scale

    t and T are Student's density and distribution function. There is no mean for `df` ≤ 1, and the variance is
    infinite for 1 < `df` ≤ 2.

    Reference: Azzalini and Capitanio (2003), Journal of the Royal Statistical Society B 65, 367-389.
    """

    loc: float = 0
    scale: Positive = 1
    slant: float = 0
    df: Annotated[float, above(0, allows_infinity=True)] = math.inf

    def _symmetric(self, extra_df: float = 0) -> Distribution:
        return Normal(0.0, 1.0) if math.isinf(self.df) else StudentT(self.df + extra_df)

    def draw(self, streams: Streams, n: int) -> Draws:
        if self.slant == 0 and math.isinf(self.df):
            return Normal(self.loc, self.scale).draw(streams, n)
        # δ|X| + √(1 - δ²) Y, for a spherical pair (X, Y), is a half plane turned by arctan(slant).
        return rescale(polar_draws(streams, n, self.df, math.atan(self.slant) / math.pi), self.loc, self.scale)

    def pdf(self, x: Vector) -> Any:
        z = np.nan_to_num((x - self.loc) / self.scale)
        shrunk = z if math.isinf(self.df) else z / np.hypot(math.sqrt(self.df), z) * math.sqrt(self.df + 1)
        return 2 * self._symmetric().pdf(z) * self._symmetric(1).cdf(self.slant * shrunk) / self.scale

    def _thin_tail(self, size: Vector) -> Vector:
        """The mass beyond `size` on the side that the slant thins: ∫ P(R > size cosh s)/(π cosh s) ds."""
        steps, weights = panel_rule(np.concatenate([[0], 2.0 ** np.arange(-8, 0), np.arange(1, 38)]))
        s = math.asinh(abs(self.slant)) + steps
        log_cosh = np.logaddexp(s, -s) - math.log(2)

        def tail(part: Vector) -> Vector:
            log_radius = np.log(part)[:, None] + log_cosh
            twice = np.exp(2 * log_radius) if math.isinf(self.df) else self.df * log_kernel(log_radius, self.df)
            return (np.exp(-twice / 2 - log_cosh) * weights).sum(axis=1) / math.pi

        return in_batches(tail, size)

    def _central_mass(self, size: Vector) -> Vector:
        """The mass within `size` of 0, which does not depend on the slant."""
        symmetric = self._symmetric()
        near = size < 0.1 * min(1, math.sqrt(self.df))
        mass = 1 - 2 * symmetric.cdf(-size)
        mass[near] = 2 * integral(symmetric.pdf, 0.0, size[near])
        return mass

    def cdf(self, x: Vector) -> Any:
        z = (x - self.loc) / self.scale
        if self.slant == 0:
            return self._symmetric().cdf(z)
        size = abs(z)
        thin = self._thin_tail(size)
        thick = 2 * self._symmetric().cdf(-size) - thin
        if self.slant < 0:
            return np.where(z < 0, thick, 1 - thin)
        return np.select([z < 0, thick < 0.5], [thin, 1 - thick], thin + self._central_mass(size))

    def sf(self, x: Vector) -> Vector:
        return SkewT(-self.loc, self.scale, -self.slant, self.df).cdf(-x)

    def ppf(self, q: Vector) -> Any:
        if self.slant == 0:
            return self.loc + self.scale * self._symmetric().ppf(q)
        return mirrored_quantile(self, SkewT(-self.loc, self.scale, -self.slant, self.df), q)

    def moments(self) -> tuple[float, float]:
        if self.df <= 1:
            return math.nan, math.nan
        df = self.df
        mean_size = math.sqrt(2) if math.isinf(df) else math.sqrt(df) / scipy.special.poch((df - 1) / 2, 0.5)
        mean = self.slant / math.hypot(1, self.slant) * mean_size / math.sqrt(math.pi)
        return self.loc + self.scale * mean, self.scale * (self.scale * (self._symmetric().moments()[1] - mean * mean))
