"""Tests on the L-skewness and L-kurtosis, plain and trimmed."""

import math
from collections.abc import Callable
from typing import Annotated, Any, TypeAlias

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import centered
from gofpower.catalog.parameters import one_of
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..pvalues import chi_squared_pvalue
from ..sums import weighted_sum

Switch: TypeAlias = Annotated[int, one_of(0, 1)]

# By trimming and n: the null mean of τ_4 and the variances of τ_3 and τ_4. Those for n >= 25 are the
# published ones, and the others come from 200,000 simulated samples.
_NULL_MOMENTS = (
    {
        4: (0.1322, 0.1419, 0.3362),
        7: (0.1280, 0.04894, 0.04637),
        25: (0.12383, 0.0088038, 0.0049295),
        50: (0.12321, 0.0040493, 0.0020802),
        100: (0.12291, 0.0019434, 0.00095785),
    },
    {
        6: (0.1128, 0.1676, 0.5125),
        9: (0.08539, 0.04819, 0.05263),
        25: (0.067077, 0.0081391, 0.0042752),
        50: (0.064456, 0.0034657, 0.0015699),
        100: (0.063424, 0.0016064, 0.00068100),
    },
    {
        8: (0.1180, 0.1809, 0.6206),
        11: (0.06968, 0.04790, 0.05343),
        25: (0.044174, 0.0086570, 0.0042066),
        50: (0.040389, 0.0033818, 0.0013301),
        100: (0.039030, 0.0015120, 0.00054207),
    },
    {
        10: (0.1218, 0.1888, 0.6958),
        13: (0.06358, 0.04824, 0.05423),
        25: (0.033180, 0.0095765, 0.0044609),
        50: (0.028224, 0.0033813, 0.0011823),
        100: (0.026645, 0.0014547, 0.00045107),
    },
)
# The limits of the mean, and of n times each variance.
_LIMITS = (
    (0.12260, 0.18657, 0.088256),
    (0.062480, 0.14964, 0.059485),
    (0.037905, 0.13632, 0.044786),
    (0.025445, 0.12687, 0.035232),
)


@per_n
def _null_moments(n: int, trim: int, interpolate: int) -> tuple[float, ...]:
    table = _NULL_MOMENTS[trim]
    if not interpolate:
        return table[25 if n <= 25 else 50 if n <= 50 else 100]
    lost = 2 * trim + 3
    knots: dict[float, tuple[float, float, float]] = {0.0: _LIMITS[trim]}
    for size, (mean, third, fourth) in reversed(table.items()):
        knots[1 / (size - lost)] = mean, third * (size - lost), fourth * (size - lost)
    mean, third, fourth = (np.interp(1 / (n - lost), list(knots), row) for row in np.transpose(list(knots.values())))
    return mean, third / (n - lost), fourth / (n - lost)


@per_n
def _weights(n: int, trim: int) -> list[Vector]:
    """The weights of the trimmed L-moments of orders 2, 3 and 4."""
    below = np.arange(n, dtype=np.float64)
    choices = [np.ones(n)]  # choices[k][i] is the number of ways to pick k of the i smaller observations
    for k in range(trim + 3):
        choices.append(choices[k] * (below - k) / (k + 1))
    weights = []
    for order in (2, 3, 4):
        total = np.zeros(n)
        for k in range(order):
            total += (-1) ** k * math.comb(order - 1, k) * choices[order + trim - 1 - k] * choices[trim + k][::-1]
        weights.append(total / float(order * math.comb(n, order + 2 * trim)))
    return weights


def _statistic(block: Block, trim: int, interpolate: int) -> Vector:
    second, third, fourth = (weighted_sum(block[centered], weights) for weights in _weights(block.n, trim))
    mean, third_variance, fourth_variance = _null_moments(block.n, trim, interpolate)
    return (third / second) ** 2 / third_variance + (fourth / second - mean) ** 2 / fourth_variance


def _register(index: int, trim: int) -> Callable[[Any], Any]:
    return register_stat(
        index,
        label=f"T_{{Lmom}}^{{({trim})}}" if trim else "T_{Lmom}",
        null="normal",
        alter=Alter.LARGE,
        min_n=2 * trim + 4,
        pvalue=chi_squared_pvalue(2),
        pvalue_n=(2 * trim + 7, None),
        invariance=Invariance.AFFINE,
    )


@_register(10, trim=0)
def hosking(block: Block, interpolate: Switch = 1) -> Vector:
    """Hosking's test on the L-skewness τ_3 and the L-kurtosis τ_4.

        T = τ_3²/v_3 + (τ_4 - μ)²/v_4

    μ is the null mean of τ_4, and v_3 and v_4 are the null variances. They are published for n = 25, 50 and 100.

    `interpolate` = 1 carries them to every n, by a construction that is this project's own: μ, ν v_3 and ν v_4
    are piecewise linear in 1/ν, with ν = n - 3 less the number of trimmed observations, through the published
    values, simulated ones at two small sizes, and the limits. `interpolate` = 0 takes the values of n = 25 up
    to 25, those of 50 up to 50, and those of 100 beyond. The chi-squared p-value then holds at those three
    sizes alone (size 10% or more at n = 20, and 0.2% at n = 200, for a nominal 5%): prefer `pvalue_mc`.

    Differs from PoweR: PoweR's statistic is that of `interpolate` = 0, which equals the default only at n = 25,
    50 and 100. Its integers also overflow from n = 217 on, and its values there are wrong.

    Reference: Hosking (1990), JRSS B 52, 105-124; Romão, Delgado and Costa (2010), Journal of Statistical
    Computation and Simulation 80, 545-591.
    """
    return _statistic(block, 0, interpolate)


@_register(11, trim=1)
def hosking_trim1(block: Block, interpolate: Switch = 1) -> Vector:
    """Hosking's test on L-moments with trimming 1.

        T = τ_3²/v_3 + (τ_4 - μ)²/v_4

    The L-moment ratios τ_3 and τ_4 give no weight to the smallest and the largest observation.
    T is NaN if all the others are equal. `hosking` describes μ, v_3, v_4 and `interpolate`; with
    `interpolate` = 0, prefer `pvalue_mc`.

    Differs from PoweR: PoweR's statistic is that of `interpolate` = 0, which equals the default only at n = 25,
    50 and 100.

    Reference: Elamir and Seheult (2003), Computational Statistics & Data Analysis 43, 299-314; Romão, Delgado
    and Costa (2010), Journal of Statistical Computation and Simulation 80, 545-591.
    """
    return _statistic(block, 1, interpolate)


@_register(12, trim=2)
def hosking_trim2(block: Block, interpolate: Switch = 1) -> Vector:
    """Hosking's test on L-moments with trimming 2.

        T = τ_3²/v_3 + (τ_4 - μ)²/v_4

    The L-moment ratios τ_3 and τ_4 give no weight to the two smallest and two largest observations.
    T is NaN if all the others are equal. `hosking` describes μ, v_3, v_4 and `interpolate`; with
    `interpolate` = 0, prefer `pvalue_mc`.

    Differs from PoweR: PoweR's statistic is that of `interpolate` = 0, which equals the default only at n = 25,
    50 and 100.

    Reference: Elamir and Seheult (2003), Computational Statistics & Data Analysis 43, 299-314; Romão, Delgado
    and Costa (2010), Journal of Statistical Computation and Simulation 80, 545-591.
    """
    return _statistic(block, 2, interpolate)


@_register(13, trim=3)
def hosking_trim3(block: Block, interpolate: Switch = 1) -> Vector:
    """Hosking's test on L-moments with trimming 3.

        T = τ_3²/v_3 + (τ_4 - μ)²/v_4

    The L-moment ratios τ_3 and τ_4 give no weight to the three smallest and three largest observations.
    T is NaN if all the others are equal. `hosking` describes μ, v_3, v_4 and `interpolate`; with
    `interpolate` = 0, prefer `pvalue_mc`.

    Differs from PoweR: PoweR's statistic is that of `interpolate` = 0, which equals the default only at n = 25,
    50 and 100.

    Reference: Elamir and Seheult (2003), Computational Statistics & Data Analysis 43, 299-314; Romão, Delgado
    and Costa (2010), Journal of Statistical Computation and Simulation 80, 545-591.
    """
    return _statistic(block, 3, interpolate)
