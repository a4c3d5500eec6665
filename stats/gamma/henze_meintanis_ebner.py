"""Tests on the differential equation of the gamma law's Laplace transform."""

import functools
import math

import numpy as np

from gofpower.catalog import Block, Positive
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import exp_negative

from ..laplace_transforms import Transform, laplace_integral
from ..mean_ratios import mean_ratios
from .common import register_gamma
from .family import gamma_shape


@register_gamma(label="T^{(1)}_{a}", confirmed_by="gofgamma")
def gamma_henze_meintanis_ebner(block: Block, a: Positive = 1) -> Vector:
    """Henze, Meintanis and Ebner's test on the Laplace transform, with an exponential weight.

        T = n ∫ ⟨(κ - (1 + t) y) exp(-ty)⟩² exp(-at) dt,  t > 0

    Reference: Henze, Meintanis and Ebner (2012), Communications in Statistics - Theory and Methods 41, 1543-1556.
    """
    shape, least = block[gamma_shape], block[mean_ratios][0][0]
    return _exponential_weight(block, a / shape, 50 / (2 * least + a / shape), shape, a)


@register_gamma(label="T^{(2)}_{a}", confirmed_by="gofgamma")
def gamma_henze_meintanis_ebner_gauss(block: Block, a: Positive = 4) -> Vector:
    """Henze, Meintanis and Ebner's test on the Laplace transform, with a Gaussian weight.

        T = n ∫ ⟨(κ - (1 + t) y) exp(-ty)⟩² exp(-at²) dt,  t > 0

    The R package gofgamma 1.0 loses all digits when y is large, and can then be negative. There the value was
    confirmed by numerical integration.

    Reference: Henze, Meintanis and Ebner (2012), Communications in Statistics - Theory and Methods 41, 1543-1556.
    """
    shape, least = block[gamma_shape], block[mean_ratios][0][0]
    rate = math.sqrt(a) / shape
    return _gaussian_weight(block, rate, np.minimum(25 / least, 7 / rate), shape, a)


@inline
def _integrand(u: float, at: Transform, shape: float, log_weight: float) -> float:
    """In u = κt, which is the argument of the transform of x/x̄."""
    return (shape * at.tilt + u * at.moment) ** 2 * exp_negative(log_weight - 2.0 * u * at.least) / shape


@laplace_integral
def _exponential_weight(u: float, at: Transform, shape: float, a: float) -> float:
    return _integrand(u, at, shape, -a * u / shape)


@functools.partial(laplace_integral, per_octave=5)
def _gaussian_weight(u: float, at: Transform, shape: float, a: float) -> float:
    return _integrand(u, at, shape, -a * (u / shape) ** 2)
