"""The five EDF tests of the Laplace law that Puig and Stephens tabulate."""

import math

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import LN2, log_positive, split_exponent

from ..edf import quadratic_distances, supremum_distances
from .fitted import laplace_cdf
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
    return _anderson_darling(block.sorted, block[laplace_cdf], block[fit].unit, block[fit].deviation)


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
    return block[_quadratic][0]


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
    return block[_quadratic][1]


@register_stat(45, label=r"\sqrt{n}D", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def laplace_kolmogorov_smirnov(block: Block) -> Vector:
    """Kolmogorov-Smirnov distance from the fitted Laplace law.

        √n max(D⁺, D⁻),  D⁺ = max_i (i/n - u_i),  D⁻ = max_i (u_i - (i - 1)/n)

    Reference: Puig and Stephens (2000), Technometrics 42, 417-424.
    """
    return math.sqrt(block.n) * block[_supremum][0]


@register_stat(46, label="V", null="laplace", alter=Alter.LARGE, min_n=4, invariance=Invariance.AFFINE)
def laplace_kuiper(block: Block) -> Vector:
    """Kuiper distance from the fitted Laplace law.

        V = √n (D⁺ + D⁻),  D⁺ = max_i (i/n - u_i),  D⁻ = max_i (u_i - (i - 1)/n)

    Reference: Puig and Stephens (2000), Technometrics 42, 417-424.
    """
    return math.sqrt(block.n) * block[_supremum][1]


def _quadratic(block: Block) -> tuple[Vector, Vector]:
    return quadratic_distances(block[laplace_cdf])


def _supremum(block: Block) -> tuple[Vector, Vector]:
    return supremum_distances(block[laplace_cdf])


@kernel
def _anderson_darling(x: Matrix, u: Matrix, unit: Vector, deviation: Vector) -> Vector:
    """A² with two logarithms a sample.

    Take the k-th values from both ends together, k = 0, 1, .... Their small tails have the weight 2k + 1 and
    the logarithm -|y| - ln 2. Their large tails have the weight 2n - 2k - 1, which falls by 2 a step, so
    that the sum of their logarithms comes from the running product and the product of the running products.
    """
    n, replicates = x.shape
    half = n // 2
    distance, product, nested = (
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 1.0),
        filled_vector(replicates, 1.0),
    )
    twos, nested_twos = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for start in range(0, half, 16):  # 16 steps cannot underflow
        stop = min(start + 16, half)
        for k in range(start, stop):
            weight = 2.0 * k + 1.0
            for r in range(replicates):
                distance[r] += weight * (x[n - 1 - k, r] * unit[r] - x[k, r] * unit[r])
                running = product[r] * ((1.0 - u[k, r]) * u[n - 1 - k, r])
                product[r] = running
                nested[r] *= running
        for r in range(replicates):
            nested[r], exponent = split_exponent(nested[r])
            nested_twos[r] += exponent + (stop - start) * twos[r]
            product[r], exponent = split_exponent(product[r])
            twos[r] += exponent
    constant = -n + LN2 * (2.0 * half * half / n + 2.0 * (n % 2))  # an odd sample's median has u = 1/2
    for r in range(replicates):
        large = (2 * (n - half) - 1) * (log_positive(product[r]) + twos[r] * LN2)
        large += 2.0 * (log_positive(nested[r]) + nested_twos[r] * LN2)
        distance[r] = constant + (distance[r] / deviation[r] - large) / n
    return distance
