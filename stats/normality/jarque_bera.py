"""The Jarque-Bera test and its robust form."""

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import shape
from gofpower.numerics.arrays import Vector, empty_vector
from gofpower.numerics.jit import kernel

from ..pvalues import chi_squared_pvalue
from .fitted import sd_over_j


@register_stat(
    7, label="JB", null="normal", alter=Alter.LARGE, min_n=4, pvalue=chi_squared_pvalue(2), invariance=Invariance.AFFINE
)
def jarque_bera(block: Block) -> Vector:
    """Jarque-Bera test of skewness and kurtosis.

        JB = n (g²/6 + (b - 3)²/24)

    The chi-squared p-value is conservative (size 2.5% at n = 20 and 4.0% at n = 100, for a nominal 5%):
    prefer `pvalue_mc`.

    Reference: Jarque and Bera (1987), International Statistical Review 55, 163-172.
    """
    skewness, kurtosis, _ = block[shape]
    return _classical(block.n, skewness, kurtosis)


@register_stat(
    9,
    label="RJB",
    null="normal",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(2),
    invariance=Invariance.AFFINE,
)
def robust_jarque_bera(block: Block) -> Vector:
    """Gel-Gastwirth robust Jarque-Bera test.

        RJB = (n/6) (m_3/J³)² + (n/64) (m_4/J⁴ - 3)²,  J = √(π/2) (1/n) Σ |x_i - M|

    The chi-squared p-value is liberal (size 6.2% at n = 20 and 5.7% at n = 100, for a nominal 5%):
    prefer `pvalue_mc`.

    Reference: Gel and Gastwirth (2008), Economics Letters 99, 30-32.
    """
    skewness, kurtosis, _ = block[shape]
    return _robust(block.n, skewness, kurtosis, block[sd_over_j])


@kernel
def _classical(n: int, skewness: Vector, kurtosis: Vector) -> Vector:
    out = empty_vector(len(skewness))
    for r in range(len(out)):
        out[r] = n / 6 * skewness[r] ** 2 + n / 24 * (kurtosis[r] - 3) ** 2
    return out


@kernel
def _robust(n: int, skewness: Vector, kurtosis: Vector, ratio: Vector) -> Vector:
    out = empty_vector(len(skewness))
    for r in range(len(out)):
        out[r] = n / 6 * (skewness[r] * ratio[r] ** 3) ** 2 + n / 64 * (kurtosis[r] * ratio[r] ** 4 - 3) ** 2
    return out
