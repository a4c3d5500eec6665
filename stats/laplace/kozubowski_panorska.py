"""Kozubowski and Panorska's test of symmetry."""

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Vector

from ..pvalues import chi_squared_pvalue


def _pvalue(statistic: Vector) -> Vector:
    return chi_squared_pvalue(1)(2 * statistic)


@register_stat(
    107, label="KP", null="laplace", alter=Alter.LARGE, min_n=4, pvalue=_pvalue, invariance=Invariance.AFFINE
)
def laplace_kozubowski_panorska(block: Block) -> Vector:
    """Kozubowski-Panorska test of symmetry within the skew Laplace family. It looks for asymmetry only.

        KP = (√A - √B)²,  A = Σ max(-y_i, 0),  B = Σ max(y_i, 0)

    The p-value refers 2 KP to the chi-squared law with one degree of freedom.

    Differs from PoweR: it refers KP itself to that law, as if the centre were known, for a size of 0.5% or less at a
    nominal 5%. It also returns 1 when the deviations above the median add up to less than 1e-10.

    Reference: Kozubowski and Panorska (2004), Journal of Statistical Planning and Inference 120, 41-63.
    """
    balance = block[fit].mean / block[fit].deviation  # (B - A)/n, and A + B = n
    return block.n * balance**2 / (1 + np.sqrt((1 - balance) * (1 + balance)))
