"""The five EDF tests of the Laplace law that Puig and Stephens tabulate."""

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from .distances import distances
from .limit_laws import anderson_darling_spectrum, cramer_von_mises_spectrum, limit_pvalue, watson_spectrum


@register_stat(
    42,
    label="A^2",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=limit_pvalue(anderson_darling_spectrum),
    invariance=Invariance.AFFINE,
)
def laplace_anderson_darling(block: Block) -> Vector:
    """Anderson-Darling distance from the fitted Laplace law.

        A² = -n - (1/n) Σ [(2i - 1) ln u_i + (2n + 1 - 2i) ln(1 - u_i)]

    The p-value is that of the limit law (size 4.0% at n = 20 and 4.8% at n = 100, for a nominal 5%).

    Differs from PoweR: its p-value rests on 200 stored weights of the limit law, some inexact, and is off by as
    much as 0.01. Its statistic is infinite once a y_i exceeds about 37, where this one stays finite.

    Reference: Yen and Moore (1988), Communications in Statistics - Simulation and Computation 17, 275-281;
    Puig and Stephens (2000), Technometrics 42, 417-424.
    """
    return block[distances].anderson_darling


@register_stat(
    43,
    label="W^2",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=limit_pvalue(cramer_von_mises_spectrum),
    invariance=Invariance.AFFINE,
)
def laplace_cramer_von_mises(block: Block) -> Vector:
    """Cramér-von Mises distance from the fitted Laplace law.

        W² = 1/(12n) + Σ (u_i - (2i - 1)/(2n))²

    The p-value is that of the limit law. It is conservative in small samples (size 3.5% at n = 20 and 4.8% at
    n = 100, for a nominal 5%): there, prefer `pvalue_mc`.

    Differs from PoweR: its p-value rests on 200 stored weights of the limit law, some inexact, and is off by as
    much as 0.012.

    Reference: Yen and Moore (1988), Communications in Statistics - Simulation and Computation 17, 275-281;
    Puig and Stephens (2000), Technometrics 42, 417-424.
    """
    return block[distances].cramer_von_mises


@register_stat(
    44,
    label="U^2",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=limit_pvalue(watson_spectrum),
    invariance=Invariance.AFFINE,
)
def laplace_watson(block: Block) -> Vector:
    """Watson distance from the fitted Laplace law.

        U² = W² - n (ū - 1/2)²,  ū the mean of the u_i

    The p-value is that of the limit law. It is conservative in small samples (size 3.9% at n = 20 and 4.5% at
    n = 100, for a nominal 5%): there, prefer `pvalue_mc`.

    Differs from PoweR: its p-value rests on 200 stored weights of the limit law, some inexact, and is off by as
    much as 0.019.

    Reference: Puig and Stephens (2000), Technometrics 42, 417-424.
    """
    return block[distances].watson


@register_stat(45, label=r"\sqrt{n}D", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def laplace_kolmogorov_smirnov(block: Block) -> Vector:
    """Kolmogorov-Smirnov distance from the fitted Laplace law.

        √n max(D⁺, D⁻),  D⁺ = max_i (i/n - u_i),  D⁻ = max_i (u_i - (i - 1)/n)

    Reference: Puig and Stephens (2000), Technometrics 42, 417-424.
    """
    return block[distances].kolmogorov


@register_stat(46, label="V", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def laplace_kuiper(block: Block) -> Vector:
    """Kuiper distance from the fitted Laplace law.

        V = √n (D⁺ + D⁻),  D⁺ = max_i (i/n - u_i),  D⁻ = max_i (u_i - (i - 1)/n)

    Reference: Puig and Stephens (2000), Technometrics 42, 417-424.
    """
    return block[distances].kuiper
