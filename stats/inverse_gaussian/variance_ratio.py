"""A test on two estimates of the inverse Gaussian law's variance."""

import numpy as np

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from ..pvalues import normal_pvalue
from .common import register_inverse_gaussian
from .family import shape_ratio


@register_inverse_gaussian(label=r"V_{\mathrm{IG}}", alter=SIGNED, pvalue=normal_pvalue, confirmed_by="goft")
def inverse_gaussian_variance_ratio(block: Block) -> Vector:
    """Villaseñor and González-Estrada's ratio of two estimates of the variance.

        T = √(nϕ/6) (ϕ v - 1),  v the variance of y with the divisor n - 1

    The p-value is from the standard normal law. It is conservative, the more so the smaller ϕ is: at ϕ = 2 its size
    at the 5% level is 2.1% for n = 20 and 3.5% for n = 100. Prefer `pvalue_mc`.

    Reference: Villaseñor and González-Estrada (2015), Statistics and Probability Letters 105, 189-194.
    """
    n, phi = block.n, block[shape_ratio, 0]
    return np.sqrt(n * phi / 6) * (phi / block[shape_ratio, 1] * n / (n - 1) - 1)
