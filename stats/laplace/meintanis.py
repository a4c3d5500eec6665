"""Meintanis's tests of the Laplace law by its characteristic function, 1/(1 + t²)."""

import math
from typing import Any

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import laplace_standardized, standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import larger, smaller

from ..ecf.distance import ecf_distance
from ..ecf.terms import LAPLACE, Bump, Exponential, Width

_TRAITS: dict[str, Any] = {"null": "laplace", "alter": Alter.LARGE, "min_n": 4, "invariance": Invariance.AFFINE}


@register_stat(47, label="T_{n,a}^{(1)}-MO", **_TRAITS)
def laplace_meintanis1_mo(block: Block, a: Width = 2.0) -> Vector:
    """Meintanis's test with an exponential weight and the moment fit.

        T = n ∫ |(1 + t²) φ_n(t) - 1|² exp(-a|t|) dt,  φ_n(t) = (1/n) Σ_j exp(it w_j)

    `a` is the rate at which the weight decays: a large one stresses the low moments, and a small one fine detail.

    Reference: Meintanis (2004), Communications in Statistics - Theory and Methods 33, 925-948.
    """
    return ecf_distance(block[_moment_standardized], LAPLACE, Exponential(a), matched=2)


@register_stat(48, label="T_{n,a}^{(1)}-ML", **_TRAITS)
def laplace_meintanis1_ml(block: Block, a: Width = 2.0) -> Vector:
    """Meintanis's test with an exponential weight and the maximum likelihood fit.

        T = n ∫ |(1 + t²) φ_n(t) - 1|² exp(-a|t|) dt,  φ_n(t) = (1/n) Σ_j exp(it y_j)

    `a` is the rate at which the weight decays: a large one stresses the low moments, and a small one fine detail.

    Reference: Meintanis (2004), Communications in Statistics - Theory and Methods 33, 925-948.
    """
    return ecf_distance(block[laplace_standardized], LAPLACE, Exponential(a), matched=0)


@register_stat(49, label="T_{n,a}^{(2)}-MO", **_TRAITS)
def laplace_meintanis2_mo(block: Block, a: Width = 0.5) -> Vector:
    """Meintanis's test with a Gaussian weight and the moment fit.

        T = n ∫ |(1 + t²) φ_n(t) - 1|² exp(-at²) dt,  φ_n(t) = (1/n) Σ_j exp(it w_j)

    `a` is the rate at which the weight decays: a large one stresses the low moments, and a small one fine detail.

    Reference: Meintanis (2004), Communications in Statistics - Theory and Methods 33, 925-948.
    """
    return _gaussian_distance(block[_moment_standardized], a, matched=2)


@register_stat(50, label="T_{n,a}^{(2)}-ML", **_TRAITS)
def laplace_meintanis2_ml(block: Block, a: Width = 0.5) -> Vector:
    """Meintanis's test with a Gaussian weight and the maximum likelihood fit.

        T = n ∫ |(1 + t²) φ_n(t) - 1|² exp(-at²) dt,  φ_n(t) = (1/n) Σ_j exp(it y_j)

    `a` is the rate at which the weight decays: a large one stresses the low moments, and a small one fine detail.

    Reference: Meintanis (2004), Communications in Statistics - Theory and Methods 33, 925-948.
    """
    return _gaussian_distance(block[laplace_standardized], a, matched=0)


def _moment_standardized(block: Block) -> Matrix:
    return math.sqrt(2) * block[standardized]


def _gaussian_distance(y: Matrix, a: float, matched: int) -> Vector:
    """Under this weight distant values do not interact, so closing wide gaps changes nothing but the cost."""
    weight = Bump(math.sqrt(2 * a))
    reach = 10 * weight.width
    if (y[-1] - y[0] > 4 * reach).any():
        y = _close_gaps(y, reach)
    return math.sqrt(math.pi / a) * ecf_distance(y, LAPLACE, weight, matched)


@kernel
def _close_gaps(y: Matrix, widest: float) -> Matrix:
    """Move values towards 0 until no gap between neighbours, 0 among them, is wider than `widest`."""
    n, replicates = y.shape
    closed = empty_matrix(n, replicates)
    for side in range(2):
        sign = 1.0 - 2.0 * side
        last, place = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
        for k in range(n):
            i = n - 1 - k if side else k
            for r in range(replicates):
                distance = larger(0.0, sign * y[i, r])
                place[r] += smaller(widest, distance - last[r])
                last[r] = distance
                closed[i, r] = closed[i, r] - place[r] if side else place[r]
    return closed
