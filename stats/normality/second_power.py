"""Desgagné and Lafaye de Micheaux's tests on the second-power skewness B and kurtosis K."""

import math
from typing import NamedTuple

import numpy as np

from gofpower.catalog import SIGNED, Alter, Block, Invariance, register_stat
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import larger, log_positive

from ..pvalues import chi_squared_pvalue, normal_pvalue

_KAPPA = 2 - math.log(2) - np.euler_gamma  # the limit of 2K
_NU = 1.5 * math.pi**2 - 14  # the limit of n Var(2K)
_CALIBRATED = (10, None)


class SecondPower(NamedTuple):
    """B, the mean of z|z|, and K, the mean of z² ln|z|."""

    skewness: Vector
    kurtosis: Vector


def second_power(block: Block) -> SecondPower:
    """B and K of the `standardized` values."""
    return SecondPower(*_second_power(block[standardized]))


@kernel
def _second_power(z: Matrix) -> tuple[Vector, Vector]:
    n, replicates = z.shape
    skewness, kurtosis = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            value = z[i, r]
            skewness[r] += value * abs(value)
            kurtosis[r] += value * value * log_positive(larger(1e-300, abs(value)))
    for r in range(replicates):
        skewness[r] /= n
        kurtosis[r] = larger(0.0, kurtosis[r] / n)
    return skewness, kurtosis


def _skewness_score(s2: Vector, n: int) -> Vector:
    return s2 / math.sqrt(1 - 1.9 / n)


def _kurtosis_score(twice_k: Vector, n: int) -> Vector:
    power = 2.1 * n**-0.67 - 0.06
    box_cox = np.expm1(power * np.log(twice_k)) / power
    mean = (1 - _KAPPA**-0.06) / 0.06 - 1.32 * n**-0.95
    return (box_cox - mean) * math.sqrt(n / (_NU * _KAPPA**-2.12 - 3.78 * n**-0.733))


def _s2_pvalue(s2: Vector, n: int, alter: Alter) -> Vector:
    return normal_pvalue(_skewness_score(s2, n), alter)


def _k2_pvalue(k2: Vector, n: int, alter: Alter) -> Vector:
    return normal_pvalue(_kurtosis_score(np.maximum(_KAPPA + k2 * math.sqrt(_NU / n), 0), n), alter)


@register_stat(
    35, label="P_1", null="normal", alter=SIGNED, min_n=4, pvalue=normal_pvalue, invariance=Invariance.AFFINE
)
def desgagne_p1(block: Block) -> Vector:
    """Second-power kurtosis, standardised by its limit law. Large values point to heavy tails.

        P_1 = √(n/ν) (2K - κ),  K = (1/n) Σ z_i² ln|z_i|,  z_i = (x_i - x̄)/√m_2

    κ = 2 - ln 2 - γ, with γ Euler's constant, and ν = 3π²/2 - 14. The normal p-value is conservative (size 2.5% at
    n = 20 and 4.5% at n = 100, for a nominal 5%): prefer `pvalue_mc`.

    Reference: Desgagné, Lafaye de Micheaux and Leblanc (2009), P-kurtosis and goodness-of-fit tests for
    normality, unpublished.
    """
    return math.sqrt(block.n / _NU) * (2 * block[second_power].kurtosis - _KAPPA)


@register_stat(
    36, label="P_2", null="normal", alter=SIGNED, min_n=4, pvalue=normal_pvalue, invariance=Invariance.AFFINE
)
def desgagne_p2(block: Block) -> Vector:
    """Second-power kurtosis, with its mean and variance corrected for small samples.

        P_2 = √n (2K - κ c (1 + 0.43/n)) / √(ν c (1 - 2.67/n)),  c = (1 - 2/n)^0.9

    K, κ and ν are those of `desgagne_p1`. The one-sided normal p-values are rough (at n = 20, size 2.6% in the
    lower tail and 6.3% in the upper, for a nominal 5%): prefer `pvalue_mc`.

    Reference: Desgagné, Lafaye de Micheaux and Leblanc (2009), P-kurtosis and goodness-of-fit tests for
    normality, unpublished.
    """
    n = block.n
    c = (1 - 2 / n) ** 0.9
    return (2 * block[second_power].kurtosis - _KAPPA * c * (1 + 0.43 / n)) * math.sqrt(n / (_NU * c * (1 - 2.67 / n)))


@register_stat(
    37,
    label="S_2",
    null="normal",
    alter=SIGNED,
    min_n=4,
    pvalue=_s2_pvalue,
    pvalue_n=_CALIBRATED,
    invariance=Invariance.LOCATION_SCALE,
)
def desgagne_s2(block: Block) -> Vector:
    """Second-power skewness. Large values point to a long right tail.

        S_2 = B √(n/(3 - 8/π)),  B = (1/n) Σ z_i |z_i|,  z_i = (x_i - x̄)/√m_2

    The p-value refers Z_B = S_2/√(1 - 1.9/n) to the standard normal law.

    Differs from PoweR: the p-value is that of the article. The two-sided one of PoweR 1.0.5 depends on the
    location of the data and can exceed 1.

    Reference: Desgagné and Lafaye de Micheaux (2018), Journal of Applied Statistics 45, 2307-2327.
    """
    return math.sqrt(block.n / (3 - 8 / math.pi)) * block[second_power].skewness


@register_stat(
    38,
    label="K_2",
    null="normal",
    alter=SIGNED,
    min_n=4,
    pvalue=_k2_pvalue,
    pvalue_n=_CALIBRATED,
    invariance=Invariance.AFFINE,
)
def desgagne_k2(block: Block) -> Vector:
    """Second-power kurtosis, with a p-value calibrated for small samples.

        K_2 = √(n/ν) (2K - κ)

    The value is that of `desgagne_p1`, and the p-value that of `z_epd`. With simulated critical values, these
    three and `desgagne_p2` are the same test.

    Differs from PoweR: the p-value is that of the article. The two-sided one of PoweR 1.0.5 depends on the
    location of the data and can exceed 1.

    Reference: Desgagné and Lafaye de Micheaux (2018), Journal of Applied Statistics 45, 2307-2327.
    """
    return desgagne_p1(block)


@register_stat(
    39,
    label="X_{APD}",
    null="normal",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(2),
    pvalue_n=_CALIBRATED,
    invariance=Invariance.AFFINE,
)
def x_apd(block: Block) -> Vector:
    """Desgagné-Lafaye de Micheaux omnibus test of second-power skewness and kurtosis.

        X_APD = Z_B² + Z_N²
        Z_N = √n [(K - B²)^(1/3) - (κ/2)^(1/3) (1 - 1.026/n)] / √((ν/36) (κ/2)^(-4/3) (1 - 2.25 n^-0.8))

    B and Z_B are those of `desgagne_s2`, and K, κ and ν those of `desgagne_p1`.

    Reference: Desgagné and Lafaye de Micheaux (2018), Journal of Applied Statistics 45, 2307-2327.
    """
    n, (skewness, kurtosis) = block.n, block[second_power]
    net = np.cbrt(kurtosis - skewness**2) - (_KAPPA / 2) ** (1 / 3) * (1 - 1.026 / n)
    variance = _NU / 36 * (_KAPPA / 2) ** (-4 / 3) * (1 - 2.25 * n**-0.8) / n
    return _skewness_score(desgagne_s2(block), n) ** 2 + net**2 / variance


@register_stat(
    112,
    label="Z_{EPD}",
    null="normal",
    alter=SIGNED,
    min_n=4,
    pvalue=normal_pvalue,
    pvalue_n=_CALIBRATED,
    invariance=Invariance.AFFINE,
)
def z_epd(block: Block) -> Vector:
    """Desgagné-Lafaye de Micheaux directional test of kurtosis. Large values point to heavy tails.

        Z_EPD = √n [((2K)^λ - 1)/λ - (1 - κ^-0.06)/0.06 + 1.32 n^-0.95] / √(ν κ^-2.12 - 3.78 n^-0.733)
        λ = 2.1 n^-0.67 - 0.06

    K, κ and ν are those of `desgagne_p1`. From n = 202 on, K = 0 gives -∞.

    Reference: Desgagné and Lafaye de Micheaux (2018), Journal of Applied Statistics 45, 2307-2327.
    """
    return _kurtosis_score(2 * block[second_power].kurtosis, block.n)
