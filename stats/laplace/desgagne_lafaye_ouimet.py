"""Desgagné, Lafaye de Micheaux and Ouimet's tests of λ-th power skewness and kurtosis."""

import math
from typing import Annotated

import numpy as np
import scipy

from gofpower.catalog import SIGNED, Alter, Block, Invariance, between, register_stat
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..pvalues import chi_squared_pvalue, normal_pvalue
from .exponential_power import Power, asymmetric_power_law, half_power_fit, power_fit

_OMNIBUS, _NET_KURTOSIS, _ASYMPTOTIC_OMNIBUS, _SKEWNESS, _ASYMPTOTIC_KURTOSIS, _HALF_LAW = range(1, 7)

# For each power, the (c, α) of the four corrections c/n^α. The power 1 has another row for odd n.
_CORRECTIONS = {
    1.0: ((-1.856, 1.06), (-0.422, 1.01), (-1.950, 0.92), (39.349, 2.3)),
    1.5: ((-0.952, 0.99), (-0.637, 0.99), (-3.488, 0.55), (2.434, 0.5)),
    2.0: ((-1.890, 0.99), (-0.788, 1.00), (-9.327, 1.05), (14.208, 1.4)),
    2.5: ((-2.981, 0.99), (-0.844, 0.99), (-23.104, 1.10), (30.028, 1.3)),
    3.0: ((-3.855, 0.97), (-0.880, 0.98), (-95.743, 1.14), (103.871, 1.2)),
}
_ODD_LAPLACE_CORRECTIONS = ((-0.281, 1.03), (-0.198, 0.86), (-3.827, 1.04), (0.0, 1.0))


def _check(power: float, variant: int) -> None:
    if variant in (_OMNIBUS, _NET_KURTOSIS, _SKEWNESS) and power not in _CORRECTIONS:
        raise ValueError(f"variant {variant} needs a power of 1, 1.5, 2, 2.5 or 3; variants 3, 5 and 6 take any power")


def _null(power: float, variant: int) -> str:
    if variant != _HALF_LAW:
        return asymmetric_power_law(0.5, power)
    return "exponential" if power == 1 else f"half_generalized_error(shape={power!r})"


def _pvalue(statistic: Vector, alter: Alter) -> Vector:
    return chi_squared_pvalue(2)(statistic) if alter is Alter.LARGE else normal_pvalue(statistic, alter)


@register_stat(
    106,
    label=r"DLO(\lambda,version)",
    null=_null,
    alter=lambda variant: Alter.LARGE if variant in (_OMNIBUS, _ASYMPTOTIC_OMNIBUS) else SIGNED,
    min_n=lambda power, variant: 5 if power == 3 and variant in (_OMNIBUS, _SKEWNESS) else 4,
    pvalue=_pvalue,
    invariance=lambda variant: Invariance.LOCATION_SCALE if variant in (_SKEWNESS, _HALF_LAW) else Invariance.AFFINE,
    check=_check,
)
def laplace_desgagne_lafaye_ouimet(
    block: Block, power: Power = 1, variant: Annotated[int, between(1, 6)] = 1
) -> Vector:
    """Desgagné-Lafaye de Micheaux-Ouimet tests of λ-th power skewness and kurtosis.

    The null density is proportional to exp(-|y|^λ/λ) with λ = `power`: Laplace for 1 and normal for 2. The y_i come
    from its maximum likelihood fit, and ψ is the digamma function.

        S = (1/n) Σ sign(y_i) |y_i|^λ,  V_S = 1 + λ - λ²/(Γ(2 - 1/λ) Γ(1/λ))
        K = (1/n) Σ |y_i|^λ ln|y_i|,  K_0 = 1 + (ln λ + ψ(1/λ))/λ,  V_K = ((1 + 1/λ) ψ'(1 + 1/λ) - 1)/λ

    Z_S and Z_K are S and max(0, K - λS²/2)^(1/4), standardised with the authors' corrections for finite n. These exist
    for λ = 1, 1.5, 2, 2.5 and 3 only. `variant` chooses the statistic:

        1  Z_S² + Z_K²
        2  Z_K
        3  n S²/V_S + n (K - K_0)²/V_K
        4  Z_S
        5  √(n/V_K) (K - K_0)
        6  as 5, for the right half of the law: the location is x(1)

    The p-values of variants 3, 5 and 6 are conservative in small samples (sizes 2.9%, 2.6% and 3.4% at λ = 2 and
    n = 20, for a nominal 5%), and the one-sided ones are rough (for variant 6 at λ = 1 and n = 20, 0.8% in the lower
    tail and 7.7% in the upper): there, prefer `pvalue_mc`.

    Differs from PoweR: it swaps the limit laws of variants 3 and 4, takes one-sided p-values from the absolute value,
    and by default also rejects small values of variants 1 and 3.

    Reference: Desgagné, Lafaye de Micheaux and Ouimet, Goodness-of-fit tests for Laplace, Gaussian and exponential
    power distributions based on λ-th power skewness and kurtosis, Statistics, doi:10.1080/02331888.2022.2144859.
    """
    _, _, skewness, kurtosis = block[half_power_fit if variant == _HALF_LAW else power_fit, float(power)]
    n, (mean, skewness_variance, kurtosis_variance) = block.n, _limits(power)
    if variant in (_ASYMPTOTIC_OMNIBUS, _ASYMPTOTIC_KURTOSIS, _HALF_LAW):
        score = math.sqrt(n / kurtosis_variance) * (kurtosis - mean)
        return n / skewness_variance * skewness**2 + score**2 if variant == _ASYMPTOTIC_OMNIBUS else score
    row = _ODD_LAPLACE_CORRECTIONS if power == 1 and n % 2 else _CORRECTIONS[power]
    c1, c2, c3, c4 = (c * n**-exponent for c, exponent in row)
    net = np.sqrt(np.sqrt(np.maximum(kurtosis - power / 2 * skewness**2, 0)))
    z_k = (net - mean**0.25 * (1 + c2)) * math.sqrt(16 * n * mean**1.5 / (kurtosis_variance * (1 + c3 + c4)))
    if variant == _NET_KURTOSIS:
        return z_k
    z_s = skewness * math.sqrt(n / (skewness_variance * (1 + c1)))
    return z_s if variant == _SKEWNESS else z_s**2 + z_k**2


@per_n
def _limits(power: float) -> tuple[float, float, float]:
    """K_0, V_S and V_K."""
    inverse = 1 / power
    return (
        float(math.log(power) + scipy.special.digamma(1 + inverse)) / power,
        1 + power - power / (math.gamma(2 - inverse) * math.gamma(1 + inverse)),
        float((1 + inverse) * scipy.special.polygamma(1, 1 + inverse) - 1) / power,
    )
