"""Moran's score test against the gamma law."""

import numpy as np
import scipy

from gofpower.catalog import SIGNED, Alter, Block
from gofpower.numerics.arrays import Vector

from ..pvalues import log_spacings_chi_squared, sided_pvalue
from .common import log_scaled, register_exponentiality


def _pvalue(score: Vector, n: int, alter: Alter) -> Vector:
    chi_squared = log_spacings_chi_squared(2 * n * (np.euler_gamma - score), n)
    return sided_pvalue(scipy.special.chdtrc(n, chi_squared), scipy.special.chdtr(n, chi_squared), alter)


@register_exponentiality(label="T_{M}", alter=SIGNED, pvalue=_pvalue, confirmed_by="exptest")
def exponential_moran(block: Block) -> Vector:
    """The score for the gamma shape. An increasing hazard makes it large, and a zero makes it -∞.

        T = γ + ⟨ln y_i⟩,  γ being Euler's constant

    Bartlett's test is the same. The p-value comes from the χ² law with n degrees of freedom, moved and scaled to the
    exact null mean and variance of 2n (γ - T). Its size at level 5% is 5.0% at n = 20.

    Reference: Moran (1951), JRSS B 13, 147-150.
    """
    return np.euler_gamma + block[log_scaled].mean(axis=0)
