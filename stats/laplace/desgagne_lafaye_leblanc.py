"""Score tests of the Laplace law within the asymmetric power family."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from ..pvalues import chi_squared_pvalue, normal_pvalue
from .exponential_power import power_fit

_MEAN, _VARIANCE = 1 - np.euler_gamma, math.pi**2 / 3 - 3


@register_stat(
    54,
    label=r"\hat{G}_n",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(1),
    invariance=Invariance.AFFINE,
)
def laplace_dll_g(block: Block) -> Vector:
    """Desgagné-Lafaye de Micheaux-Leblanc squared score for the tail exponent.

        Ĝ = S²
        S = √(n/κ) (δ - 1 + γ),  δ = (1/n) Σ |y_i| ln|y_i|,  κ = π²/3 - 3,  γ Euler's constant

    The chi-squared p-value is a little conservative (size 4.0% at n = 20 and 4.7% at n = 100, for a nominal 5%).

    Reference: Desgagné, Lafaye de Micheaux and Leblanc (2014), Goodness-of-fit tests for the Laplace distribution,
    unpublished.
    """
    return laplace_dll_score(block) ** 2


@register_stat(
    61, label="LM", null="laplace", alter=SIGNED, min_n=4, pvalue=normal_pvalue, invariance=Invariance.AFFINE
)
def laplace_dll_lm(block: Block) -> Vector:
    """Score for the tail exponent, Box-Cox transformed for small samples. Large values point to heavy tails.

        LM = ((δ^α - 1)/α - E)/√V,  δ = (1/n) Σ |y_i| ln|y_i|,  α = 0.142 + 3.3/n
        E = ((1 - γ)^0.142 - 1)/(0.142 (1 + 0.87/n)),  V = (π²/3 - 3) (1 - γ)^(-1.716)/(n + 8.84)

    γ is Euler's constant. The corrections suit even n best: at a nominal 5% the size is 5.2% at n = 20 and 4.0%
    at n = 21.

    Reference: Desgagné, Lafaye de Micheaux and Leblanc (2014), Goodness-of-fit tests for the Laplace distribution,
    unpublished.
    """
    n = block.n
    exponent = 0.142 + 3.3 / n
    mean = (_MEAN**0.142 - 1) / (0.142 * (1 + 0.87 / n))
    variance = _VARIANCE * _MEAN**-1.716 / (n + 8.84)
    return ((block[power_fit, 1.0].kurtosis ** exponent - 1) / exponent - mean) / math.sqrt(variance)


@register_stat(
    62, label="DLLap2", null="laplace", alter=SIGNED, min_n=4, pvalue=normal_pvalue, invariance=Invariance.AFFINE
)
def laplace_dll_score(block: Block) -> Vector:
    """Desgagné-Lafaye de Micheaux-Leblanc score for the tail exponent. Large values point to heavy tails.

        S = √(n/κ) (δ - 1 + γ),  δ = (1/n) Σ |y_i| ln|y_i|,  κ = π²/3 - 3,  γ Euler's constant

    For a nominal 5%, the two-sided p-value has the size 4.0% at n = 20. That for light tails alone is conservative
    (size 2.3% at n = 20 and 3.7% at n = 100): there, prefer `pvalue_mc`.

    Reference: Desgagné, Lafaye de Micheaux and Leblanc (2014), Goodness-of-fit tests for the Laplace distribution,
    unpublished.
    """
    return math.sqrt(block.n / _VARIANCE) * (block[power_fit, 1.0].kurtosis - _MEAN)


@register_stat(
    85,
    label="DLLap3",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(2),
    invariance=Invariance.AFFINE,
)
def laplace_dll_omnibus(block: Block) -> Vector:
    """Desgagné-Lafaye de Micheaux-Leblanc test of the tail exponent and of asymmetry together.

        DLLap3 = S² + n ((x̄ - M)/b)²
        S = √(n/κ) (δ - 1 + γ),  δ = (1/n) Σ |y_i| ln|y_i|,  κ = π²/3 - 3,  γ Euler's constant

    The chi-squared p-value is a little conservative (size 4.0% at n = 20 and 4.7% at n = 100, for a nominal 5%).

    Reference: Desgagné, Lafaye de Micheaux and Leblanc (2014), Goodness-of-fit tests for the Laplace distribution,
    unpublished.
    """
    return laplace_dll_g(block) + block.n * block[power_fit, 1.0].skewness ** 2
