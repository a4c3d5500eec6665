"""Doornik and Hansen's omnibus test."""

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import shape
from gofpower.numerics.arrays import Vector

from ..pvalues import chi_squared_pvalue
from .dagostino import skewness_score


@register_stat(
    8, label="DH", null="normal", alter=Alter.LARGE, min_n=8, pvalue=chi_squared_pvalue(2), invariance=Invariance.AFFINE
)
def doornik_hansen(block: Block) -> Vector:
    """Doornik-Hansen omnibus test of skewness and kurtosis.

        DH = Z_1² + 9α [(χ/(2α))^(1/3) - 1 + 1/(9α)]²
        α = q [(n - 2)(n² + 27n - 70) + g² (n - 7)(n² + 2n - 5)]
        χ = q (n³ + 37n² + 11n - 313)(b - 1 - g²)
        q = (n + 5)(n + 7) / (6 (n - 3)(n + 1)(n² + 15n - 4))

    Z_1 is the transformed skewness of `dagostino_pearson`.

    Differs from PoweR: PoweR's integers overflow from n = 1278 on, and its values there are wrong.

    Reference: Doornik and Hansen (2008), Oxford Bulletin of Economics and Statistics 70, 927-939.
    """
    n, (skewness, kurtosis, _) = block.n, block[shape]
    squared = skewness**2
    q = (n + 5) * (n + 7) / (6 * (n - 3) * (n + 1) * (n**2 + 15 * n - 4))
    alpha = q * (n - 2) * (n**2 + 27 * n - 70) + q * (n - 7) * (n**2 + 2 * n - 5) * squared
    chi = q * (n**3 + 37 * n**2 + 11 * n - 313) * np.maximum(kurtosis - 1 - squared, 0)
    return block[skewness_score] ** 2 + 9 * alpha * (np.cbrt(chi / (2 * alpha)) - 1 + 1 / (9 * alpha)) ** 2
