"""A test on the inverse Gaussian law's Stein identity."""

import numpy as np

from gofpower.catalog import Block, Positive
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix
from gofpower.numerics.jit import kernel

from ..mean_ratios import mean_ratios
from ..stein_distance import stein_distance
from .common import register_inverse_gaussian
from .family import Moments, shape_ratio


@register_inverse_gaussian(label=r"\mathrm{ABEV}_{a}")
def inverse_gaussian_stein(block: Block, a: Positive = 10, moments: Moments = 1) -> Vector:
    """Allison, Betsch, Ebner and Visagie's test on a fixed point property of the inverse Gaussian law.

        T = n ∫ (⟨(ϕ + 3/y - ϕ/y²) min(y, t)⟩/2 - F_n(t))² exp(-at) dt,  t > 0

    If `moments` is 1, then ϕ = 1/⟨(y - 1)²⟩ in the statistic. The bootstrap draws from the likelihood fit all the same.
    To draw from the moment fit, pass `null="fitted(inverse_gaussian, moments=1)"`, but that test is liberal: at the 5%
    level and n = 20, with 199 bootstrap samples, its size is 13% at ϕ = 1 and 21% at ϕ = 0.25.

    Reference: Allison, Betsch, Ebner and Visagie (2022), Mathematics 10, 350.
    """
    phi, (y, excess) = block[shape_ratio, moments], block[mean_ratios]
    distance = stein_distance(y, _coefficients(y, excess, phi), a)
    return np.where(np.isnan(distance) & (phi > 0), np.inf, distance)  # where 1/y² overflows


@kernel
def _coefficients(y: Matrix, excess: Matrix, phi: Vector) -> Matrix:
    n, replicates = y.shape
    c = empty_matrix(n, replicates)
    for i in range(n):
        for r in range(replicates):
            inverse = 1.0 / y[i, r]
            c[i, r] = 0.5 * inverse * (3.0 + phi[r] * excess[i, r] * (1.0 + inverse))
    return c
