"""Tests on the inverse Gaussian law's Laplace transform."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Block, at_least
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import exp_negative, expm1

from ..laplace_transforms import Transform, laplace_integral
from ..mean_ratios import mean_ratios
from .common import register_inverse_gaussian
from .family import shape_ratio


@register_inverse_gaussian(label=r"\mathrm{HK}^{(1)}_{a}")
def inverse_gaussian_henze_klar(block: Block, a: Annotated[float, at_least(0)] = 0) -> Vector:
    """Henze and Klar's test on the differential equation of the Laplace transform.

        T = n ∫ ⟨(1 - y √(1 + 2t/ϕ)) exp(-ty)⟩² exp(-at) dt,  t > 0

    Reference: Henze and Klar (2002), Annals of the Institute of Statistical Mathematics 54, 425-444.
    """
    phi, least = block[shape_ratio, 0], block[mean_ratios][0][0]
    return _equation(block, a + _rate(phi), 50 / (2 * least + a), phi, a)


@register_inverse_gaussian(label=r"\mathrm{HK}^{(2)}")
def inverse_gaussian_henze_klar_distance(block: Block) -> Vector:
    """Henze and Klar's distance between the empirical and the fitted Laplace transform.

        T = n ∫ (⟨exp(-ty)⟩ - exp(ϕ - ϕ √(1 + 2t/ϕ)))² dt,  t > 0

    Reference: Henze and Klar (2002), Annals of the Institute of Statistical Mathematics 54, 425-444.
    """
    phi, least = block[shape_ratio, 0], block[mean_ratios][0][0]
    return _distance(block, _rate(phi), np.maximum(25 / least, 25 + 25**2 / (2 * phi)), phi, 0.0)


def _rate(phi: Vector) -> Vector:
    """The root bends at t = ϕ, but at a tiny ϕ next to nothing of the integral lies there."""
    return np.minimum(1 / phi, 1e4)


@inline
def _root_excess(t: float, phi: float) -> float:
    """√(1 + 2t/ϕ) - 1."""
    return 2.0 * t / (phi + math.sqrt(phi) * math.sqrt(phi + 2.0 * t))


@laplace_integral
def _equation(t: float, at: Transform, phi: float, a: float) -> float:
    return (at.tilt + _root_excess(t, phi) * at.moment) ** 2 * exp_negative(-t * (2.0 * at.least + a))


@laplace_integral
def _distance(t: float, at: Transform, phi: float, a: float) -> float:
    root = _root_excess(t, phi)
    # The fitted transform is exp(-2t/(2 + root)). It is taken relative to exp(-t least), as the sample's is.
    gap = select(at.least > 0.5, root / (2.0 + root) - at.shortfall, at.least - 2.0 / (2.0 + root))
    return ((at.drop - expm1(t * gap)) * exp_negative(-t * at.least)) ** 2
