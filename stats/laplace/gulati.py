"""Gulati's test, from the total time on test of the absolute deviations."""

import math

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import laplace_standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n
from gofpower.numerics.sorting import sort_columns

from ..pvalues import chi_squared_pvalue
from ..sums import weighted_sum


@register_stat(
    59,
    label="Z",
    null="laplace",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(2),
    invariance=Invariance.AFFINE,
)
def laplace_gulati(block: Block) -> Vector:
    """Gulati's test: Brain and Shapiro's test of exponentiality, applied to the |y_i|.

        Z = 12 (n - 1) (A - 1/2)² + 5 (n - 1) (n - 2 + 6nA - 12B)²/((n + 2)(n - 2))
        t_i = (r_1 + ... + r_i + (n - i) r_i)/n,  r_1 ≤ ... ≤ r_n the sorted |y_i|

    A and B are the means of t_i and of i t_i over i = 1, ..., n - 1.

    Differs from PoweR: version 1.0.5 divides by (n + 1)(n - 2). The divisor here, as in version 1.1.4, comes from the
    exact variance.

    Reference: Gulati (2011), International Journal of Applied Mathematics and Statistics 24(SI-11A), 74-85.
    """
    distances = sort_columns(np.abs(block[laplace_standardized]))
    linear, quadratic = _weights(block.n)
    return weighted_sum(distances, linear) ** 2 + weighted_sum(distances, quadratic) ** 2


@per_n
def _weights(n: int) -> tuple[Vector, Vector]:
    """Both terms are squares of weighted sums of the r_j. Their constants join the weights, since Σ r_j = n."""
    j = np.arange(1.0, n + 1)
    a = 2 * (n - j) / (n * (n - 1))
    b = a * (n + 3 * j - 1) / 4
    linear = math.sqrt(12 * (n - 1)) * (a - 0.5 / n)
    return linear, math.sqrt(5 * (n - 1) / (n * n - 4)) * ((n - 2) / n + 6 * n * a - 12 * b)
