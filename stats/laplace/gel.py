"""Gel's robust moment test."""

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import fit, shape
from gofpower.numerics.arrays import Vector

from ..pvalues import chi_squared_pvalue


@register_stat(
    60,
    label="K",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(2),
    invariance=Invariance.AFFINE,
)
def laplace_gel(block: Block) -> Vector:
    """Gel's test of skewness and kurtosis, with a robust scale.

        K = (n/60) (m_3/s³)² + (n/1200) (m_4/s⁴ - 6)²,  s = √2 b

    The chi-squared p-value suits n near 100 only (size 1.9% at n = 20, 5.1% at n = 100, 6.8% at n = 1000 and 10.4% in
    the limit, for a nominal 5%): prefer `pvalue_mc`.

    Reference: Gel (2010), Computational Statistics & Data Analysis 54, 958-965.
    """
    skewness, kurtosis, _ = block[shape]
    ratio = (block[fit].sd / block[fit].deviation) ** 2 / 2
    return block.n / 60 * skewness**2 * ratio**2 * ratio + block.n / 1200 * (kurtosis * ratio**2 - 6) ** 2
