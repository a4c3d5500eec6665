"""The Anderson-Darling test of normality."""

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from .distances import distances


def _pvalue(statistic: Vector, n: int) -> Vector:
    a = statistic * (1 + 0.75 / n + 2.25 / n**2)
    pieces = [
        -np.expm1(-13.436 + 101.14 * a - 223.73 * a**2),
        -np.expm1(-8.318 + 42.796 * a - 59.938 * a**2),
        np.exp(0.9177 - 4.279 * a - 1.38 * a**2),
        np.exp(1.2937 - 5.709 * a + 0.0186 * a**2),
    ]
    # The last parabola turns upwards far out, hence the floor.
    return np.select([a < 0.2, a < 0.34, a < 0.6, a < 10], pieces, 3.7e-24)


@register_stat(2, label="AD^*", null="normal", alter=Alter.LARGE, min_n=8, pvalue=_pvalue, invariance=Invariance.AFFINE)
def anderson_darling(block: Block) -> Vector:
    """Anderson-Darling distance from the fitted normal law.

        A² = -n - (1/n) Σ [(2i - 1) ln u_i + (2n + 1 - 2i) ln(1 - u_i)]

    Only the p-value uses the small-sample factor 1 + 0.75/n + 2.25/n². It never goes below 3.7e-24.

    Differs from PoweR: in PoweR 1.0.5 a far outlier makes the statistic infinite, and the p-value has no floor
    and can exceed 1. PoweR returns 0 for n < 8, which is an error here.

    Reference: Anderson and Darling (1954), JASA 49, 765-769; D'Agostino and Stephens (1986),
    Goodness-of-Fit Techniques, Table 4.9.
    """
    return block[distances].anderson_darling
