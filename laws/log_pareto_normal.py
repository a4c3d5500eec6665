"""The normal law with log-Pareto tails."""

import functools
import math
from typing import Annotated, Any

import numpy as np
import scipy

from gofpower.catalog import Distribution, Draws, Positive, Sorted, above, register_law, rescale
from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import scaled_normal_tail
from gofpower.numerics.jit import kernel
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import exp, larger, log_positive

from .formulas import normal_density
from .normal import Normal


@register_law(40, label="LPtn")
class LogParetoNormal(Distribution):
    """Normal within `threshold` of 0, with log-Pareto tails beyond. The threshold, written α, comes first.

        f = φ(z)/scale for |z| ≤ α,  φ(α) (α/|z|) (ln α/ln|z|)^(ρ + 1) / scale beyond
        ρ = α φ(α) ln α / Φ(-α)

    It has no moment of any order. A draw can overflow, and its sample then counts as failed: the chance is 2e-11
    for the default, 2e-5 for α = 1.5 and 1% for α = 1.2.

    Differs from PoweR: its samples hold the central values first and the tail values last, so that a study with
    several sample sizes sees too few tail values at the smaller ones. Here the values are independent.

    Reference: Desgagné (2015), The Annals of Statistics 43, 1568-1595.
    """

    threshold: Annotated[float, above(1)] = 1.959964
    loc: float = 0
    scale: Positive = 1

    @functools.cached_property
    def _tails(self) -> tuple[float, float, float]:
        """ln α, ln Φ(-α) and ρ."""
        threshold = min(self.threshold, 100.0)  # by then the tails hold no mass in floating point
        log_threshold, scaled = math.log(threshold), scaled_normal_tail(threshold)
        index = threshold * log_threshold / (math.sqrt(2 * math.pi) * scaled)
        return log_threshold, math.log(scaled) - threshold * threshold / 2, index

    def draw(self, streams: Streams, n: int) -> Draws:
        log_threshold, log_mass, index = self._tails
        draws = Normal(0.0, 1.0).sorted_draws(streams, n)
        _stretch_tails(draws.values, self.threshold, log_threshold, log_mass, 1 / index)
        return Sorted(rescale(draws.values, self.loc, self.scale))

    def _size(self, x: Vector) -> tuple[Vector, Vector, Vector]:
        """|z|, its logarithm, and the log-Pareto mass beyond it."""
        log_threshold, log_mass, index = self._tails
        log_size = np.log(abs(x - self.loc)) - math.log(self.scale)
        return abs(x - self.loc) / self.scale, log_size, np.exp(log_mass + index * np.log(log_threshold / log_size))

    def pdf(self, x: Vector) -> Any:
        size, log_size, beyond = self._size(x)
        outer = beyond * self._tails[2] / log_size / abs(x - self.loc)
        return np.where(size <= self.threshold, normal_density(size) / self.scale, outer)

    def cdf(self, x: Vector) -> Any:
        size, _, beyond = self._size(x)
        tail = np.where(size <= self.threshold, scipy.special.ndtr(-size), beyond)
        return np.where(x < self.loc, tail, 1 - tail)

    def sf(self, x: Vector) -> Vector:
        return LogParetoNormal(self.threshold, -self.loc, self.scale).cdf(-x)

    def ppf(self, q: Vector) -> Any:
        log_threshold, log_mass, index = self._tails
        depth = log_mass - np.log(np.minimum(q, 1 - q))
        outer = np.copysign(np.exp(log_threshold * np.exp(depth / index)), q - 0.5)
        return self.loc + self.scale * np.where(depth > 0, outer, scipy.special.ndtri(q))

    def moments(self) -> tuple[float, float]:
        return math.nan, math.nan


@kernel
def _stretch_tails(z: Matrix, threshold: float, log_threshold: float, log_mass: float, root: float) -> None:
    """Move sorted normal draws beyond the threshold to the quantile of the same order. Most rows have none."""
    n, replicates = z.shape
    for i in range(n):
        outer = 0
        for r in range(replicates):
            outer += abs(z[i, r]) > threshold
        if outer == 0:
            continue
        for r in range(replicates):
            size = abs(z[i, r])
            depth = log_mass + 0.5 * size * size - log_positive(scaled_normal_tail(size))
            stretched = larger(threshold, exp(log_threshold * exp(root * depth)))
            z[i, r] = math.copysign(select(size > threshold, stretched, size), z[i, r])
        for r in range(replicates if i else 0):
            z[i, r] = larger(z[i - 1, r], z[i, r])  # rounding must not undo the order
