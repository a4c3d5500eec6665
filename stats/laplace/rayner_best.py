"""Smooth tests: the third and fourth components, under the moment fit and under maximum likelihood."""

import math

from gofpower.catalog import SIGNED, Alter, Block, Invariance, register_stat
from gofpower.catalog.features import shape
from gofpower.numerics.arrays import Vector

from ..pvalues import chi_squared_pvalue, normal_pvalue
from .orthonormal import polynomial_means

_V3_VARIANCE, _V4_VARIANCE = 7 / 6, 165 / 149


def _v3_pvalue(v: Vector, alter: Alter) -> Vector:
    return normal_pvalue(v / math.sqrt(_V3_VARIANCE), alter)


def _v4_pvalue(v: Vector, alter: Alter) -> Vector:
    return normal_pvalue(v / math.sqrt(_V4_VARIANCE), alter)


@register_stat(
    55, label="V_3", null="laplace", alter=SIGNED, min_n=4, pvalue=_v3_pvalue, invariance=Invariance.LOCATION_SCALE
)
def laplace_rayner_best_v3(block: Block) -> Vector:
    """Rayner-Best third smooth component, under the moment fit.

        V_3 = √(n/54) m_3/m_2^(3/2)

    The p-value, from a normal limit of variance 7/6, is very conservative (size 0.0% at n = 20, 2.4% at n = 100 and
    4.2% at n = 1000, for a nominal 5%): prefer `pvalue_mc`.

    Differs from PoweR: version 1.0.5 takes the variance as 1 in its p-value, by an integer division. Version 1.1.4
    gives this number to the maximum likelihood form, which is statistic 110 here.

    Reference: Rayner and Best (1989), Smooth Tests of Goodness of Fit, Oxford University Press.
    """
    return math.sqrt(block.n / 54) * block[shape].skewness


@register_stat(56, label="V_4", null="laplace", alter=SIGNED, min_n=4, pvalue=_v4_pvalue, invariance=Invariance.AFFINE)
def laplace_rayner_best_v4(block: Block) -> Vector:
    """Rayner-Best fourth smooth component, under the moment fit.

        V_4 = √(n/1072.8) (m_4/m_2² - 6)

    The p-value, from a normal limit of variance 165/149, is very conservative (size 0.0% at n = 20, 1.1% at n = 100
    and 2.9% at n = 1000, for a nominal 5%): prefer `pvalue_mc`.

    Differs from PoweR: version 1.0.5 takes the variance as 1 in its p-value, by an integer division. Version 1.1.4
    gives this number to the maximum likelihood form, which is statistic 111 here.

    Reference: Rayner and Best (1989), Smooth Tests of Goodness of Fit, Oxford University Press.
    """
    return math.sqrt(block.n / 1072.8) * (block[shape].kurtosis - 6)


@register_stat(
    104,
    label="BRT_{3,4}",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(2),
    invariance=Invariance.AFFINE,
)
def laplace_best_rayner_thas_34(block: Block) -> Vector:
    """Best-Rayner-Thas test of the third and fourth smooth components, under the moment fit.

        BRT = (n/63) m_3²/m_2³ + (n/1188) (m_4/m_2² - 6)²

    The chi-squared p-value is very conservative (size 0.0% at n = 20, 2.0% at n = 100 and 3.9% at n = 500, for a
    nominal 5%), and below n = 19 it exceeds 5% for every sample: prefer `pvalue_mc`.

    Differs from PoweR: its p-value is 0 for every sample.

    Reference: Best, Rayner and Thas (2008), Computational Statistics & Data Analysis 52, 5338-5343.
    """
    return laplace_rayner_best_v3(block) ** 2 / _V3_VARIANCE + laplace_rayner_best_v4(block) ** 2 / _V4_VARIANCE


@register_stat(105, label="RB_{3,4}", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def laplace_rayner_best_34(block: Block) -> Vector:
    """Rayner-Best test of the third and fourth smooth components, under the maximum likelihood fit.

        RB = [Σ (y_i³ - 12 y_i)]²/(432 n) + [Σ (y_i⁴ - 33.6 y_i² + 43.2)]²/(17164.8 n)

    Differs from PoweR: its p-value is 0 for every sample. Here there is none, since the limit is not chi-squared.

    Reference: Rayner and Best (1989), Smooth Tests of Goodness of Fit, Oxford University Press.
    """
    return laplace_rayner_best_v3_ml(block) ** 2 + laplace_rayner_best_v4_ml(block) ** 2


@register_stat(110, label="RB_3", null="laplace", alter=SIGNED, min_n=4, invariance=Invariance.LOCATION_SCALE)
def laplace_rayner_best_v3_ml(block: Block) -> Vector:
    """Rayner-Best third smooth component, under the maximum likelihood fit.

        RB_3 = Σ (y_i³ - 12 y_i)/√(432 n)

    Differs from PoweR: version 1.1.4 numbers it 55 and gives it the p-value of the moment fit, which does not apply.

    Reference: Rayner and Best (1989), Smooth Tests of Goodness of Fit, Oxford University Press.
    """
    return math.sqrt(block.n) * block[polynomial_means, 4][3]


@register_stat(111, label="RB_4", null="laplace", alter=SIGNED, min_n=4, invariance=Invariance.AFFINE)
def laplace_rayner_best_v4_ml(block: Block) -> Vector:
    """Rayner-Best fourth smooth component, under the maximum likelihood fit.

        RB_4 = Σ (y_i⁴ - 33.6 y_i² + 43.2)/√(17164.8 n)

    Differs from PoweR: version 1.1.4 numbers it 56 and gives it the p-value of the moment fit, which does not apply.

    Reference: Rayner and Best (1989), Smooth Tests of Goodness of Fit, Oxford University Press.
    """
    return math.sqrt(block.n) * block[polynomial_means, 4][4]
