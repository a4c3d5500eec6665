"""A test on two estimates of the gamma law's variance."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Alter, Block
from gofpower.numerics.arrays import Vector

from ..log_ratios import log_ratios
from ..mean_ratios import mean_ratios
from ..pvalues import normal_pvalue
from .common import register_gamma


def _pvalue(v: Vector, alter: Alter) -> Vector:
    return normal_pvalue(v / math.sqrt(2), alter)


@register_gamma(label=r"V_{\Gamma}", alter=SIGNED, pvalue=_pvalue, confirmed_by="goft")
def gamma_variance_ratio(block: Block) -> Vector:
    """Villaseñor and González-Estrada's ratio of two estimates of the variance.

        V = √(n x̄/b) (v/(x̄ b) - 1)

    v is the variance of x, and b the covariance of x and ln x, both with the divisor n - 1. The p-value is from the
    limit law, the normal with variance 2. It is very conservative: at shape 2 its size at the 5% level is 0.7% at
    n = 20 and 2.2% at n = 100. Prefer `pvalue_mc`.

    Reference: Villaseñor and González-Estrada (2015), Statistics and Probability Letters 96, 281-286.
    """
    n, excess = block.n, block[mean_ratios][1]
    variance, covariance = (np.einsum("ij,ij->j", excess, other) / (n - 1) for other in (excess, block[log_ratios]))
    return np.sqrt(n / covariance) * (variance / covariance - 1)
