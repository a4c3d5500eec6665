"""Lafaye de Micheaux's variants of the Epps-Pulley test. A volcano is a weight with a crater at t = 0."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import standardized
from gofpower.catalog.parameters import between
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.gaussian import scaled_normal_tail
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative

from ..ecf.distance import ecf_distance, joint_distances
from ..ecf.terms import GAUSSIAN_REACH, NORMAL, Bump, Points, Target, Weight, Width

Rim: TypeAlias = Annotated[float, between(0, 1e6)]
"""Further out, the phases of the characteristic function are lost to the rounding of the data."""

_TRAITS: dict[str, Any] = {"null": "normal", "alter": Alter.LARGE, "min_n": 4, "invariance": Invariance.AFFINE}
_GRID = tuple(0.0080808 * step for step in range(24, 125))
_SQRT_2PI = math.sqrt(2 * math.pi)


@register_stat(86, label=r"T(\alpha_1,\alpha_2)", **_TRAITS)
def volcano_grid(block: Block) -> Vector:
    """Volcano test summed over a grid of pairs of widths.

        T = Σ_α Σ_β (β³ T(α) + α³ T(β))/(α³ + β³)

    T(α) is the statistic `volcano`, and α and β each run over 0.0080808 l, for l = 24, ..., 124.

    Differs from PoweR: its value changes with the scale of the data, because it uses the sum over pairs of one
    width for the other and does not clear its sums between grid points. It also takes a parameter that has no effect.

    Reference: Lafaye de Micheaux, unpublished, after Epps and Pulley (1983), Biometrika 70, 723-726.
    """
    return ecf_distance(block[standardized], NORMAL, _VolcanoMixture(), matched=2)


@register_stat(87, label="T_n", **_TRAITS)
def volcano_integrated(block: Block) -> Vector:
    """Epps-Pulley distance averaged over the widths from 0 to 1.

        T = n ∫ |φ_n(t) - exp(-t²/2)|² (1 - exp(-t²/2))/(√(2π) t²) dt,  φ_n(t) = (1/n) Σ_j exp(it (x_j - x̄)/√m_2)

    Reference: Lafaye de Micheaux, unpublished, after Epps and Pulley (1983), Biometrika 70, 723-726.
    """
    z = block[standardized]
    return _energy_distance(z) - ecf_distance(z, NORMAL, _GaussianOverSquare(), matched=2)


@register_stat(88, label=r"T^{LS}(\alpha)", **_TRAITS)
def volcano(block: Block, alpha: Width = 1.15) -> Vector:
    """Volcano test: the Epps-Pulley distance under a weight that vanishes at t = 0.

        T = n ∫ |φ_n(t) - exp(-t²/2)|² α³ t² φ(αt) dt,  φ_n(t) = (1/n) Σ_j exp(it (x_j - x̄)/√m_2)

    `alpha` = α is the width over which the data are smoothed. The weight peaks at |t| = √2/α.

    Reference: Lafaye de Micheaux, unpublished, after Epps and Pulley (1983), Biometrika 70, 723-726.
    """
    return ecf_distance(block[standardized], NORMAL, Bump(alpha, power=2), matched=2)


@register_stat(89, label=r"T^{LS}_3(\mu,\alpha)", **_TRAITS)
def volcano_shifted(block: Block, mu: Rim = 1.15, alpha: Width = 1.15) -> Vector:
    """Volcano test with its rim moved outwards.

        T = n ∫ |φ_n(t) - exp(-t²/2)|² w(t) dt,  φ_n(t) = (1/n) Σ_j exp(it (x_j - x̄)/√m_2)
        w(t) ∝ t² exp(-α² (|t| - μ)²/2), with mass 1

    `mu` = μ is the shift along the t axis, and `alpha` = α the sharpness of the rim. μ = 0 gives `volcano`.

    Differs from PoweR: it overflows to NaN when two standardised values are far apart for the α in use. It also
    accepts μ < 0.

    Reference: Lafaye de Micheaux, unpublished, after Epps and Pulley (1983), Biometrika 70, 723-726.
    """
    if (both := block[_rim_distances, mu, alpha]) is not None:
        return both[0]
    return ecf_distance(block[standardized], NORMAL, Bump(alpha, mu, power=2), matched=2)


@register_stat(90, label=r"T^{LS}_4(\mu,\alpha)", **_TRAITS)
def volcano_two_bump(block: Block, mu: Rim = 1.15, alpha: Width = 1.15) -> Vector:
    """Epps-Pulley distance under a weight with a Gaussian bump on each side of t = 0.

        T = n ∫ |φ_n(t) - exp(-t²/2)|² w(t) dt,  φ_n(t) = (1/n) Σ_j exp(it (x_j - x̄)/s)
        w(t) ∝ exp(-α² (|t| - μ)²/2), with mass 1

    `mu` = μ is the place of the bumps on the t axis, and `alpha` = α their sharpness. Unlike the other volcano
    tests, this one standardises with the divisor n - 1.

    Differs from PoweR: it overflows to NaN when two standardised values are far apart for the α in use. It also
    accepts μ < 0, and its label has the parameters in the other order.

    Reference: Lafaye de Micheaux, unpublished, after Epps and Pulley (1983), Biometrika 70, 723-726.
    """
    if (both := block[_rim_distances, mu, alpha]) is not None:
        return both[1]
    return ecf_distance(block[standardized] * math.sqrt(1 - 1 / block.n), NORMAL, Bump(alpha, mu), matched=1)


def _rim_distances(block: Block, mu: float, alpha: float) -> tuple[Vector, ...] | None:
    """The last two tests together, where that saves time. To scale the data is to scale t, and so ψ and w."""
    s = math.sqrt(1 - 1 / block.n)
    shifted, two_bump = (NORMAL, Bump(alpha, mu, power=2)), (Target(0.0, 1 / s), Bump(alpha / s, mu * s))
    both = joint_distances(block[standardized], shifted, two_bump)
    return None if both is None else tuple(both)


@dataclass(frozen=True)
class _VolcanoMixture(Weight):
    """The weights of `volcano` over the grid, each times its total share in the pairs that hold it."""

    width = _GRID[-1]
    high = GAUSSIAN_REACH / _GRID[0]

    def density(self, offset: Points) -> Points:
        cubes = np.array(_GRID) ** 3
        shares = 2 * (cubes / np.add.outer(cubes, cubes)).sum(axis=1)
        volcanoes = [Bump(alpha, power=2).density(offset) for alpha in _GRID]
        return np.asarray((shares[:, None] * volcanoes).sum(axis=0))


@dataclass(frozen=True)
class _GaussianOverSquare(Weight):
    """φ(t)/t²."""

    width = 1.0

    def density(self, offset: Points) -> Points:
        return Bump(1.0).density(offset) / offset**2


@kernel
def _energy_distance(z: Matrix) -> Vector:
    """The distance under the weight 1/(√(2π) t²), from the mean distances within and between sample and law."""
    n, replicates = z.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        rank = (2 * i + 1 - n) / n
        for r in range(replicates):
            x = abs(z[i, r])
            excess = 2.0 * exp_negative(-0.5 * x * x) * (1.0 - _SQRT_2PI * x * scaled_normal_tail(x))
            total[r] += _SQRT_2PI * (x - rank * z[i, r]) + excess - math.sqrt(2.0)
    return total
