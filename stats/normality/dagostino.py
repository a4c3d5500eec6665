"""D'Agostino's tests: the omnibus K², made with Pearson, and D."""

import math

import numpy as np

from gofpower.catalog import SIGNED, Alter, Block, Invariance, register_stat
from gofpower.catalog.features import shape, standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..pvalues import chi_squared_pvalue
from ..sums import weighted_sum


def skewness_score(block: Block) -> Vector:
    """The skewness, transformed to be nearly standard normal under the null. It needs n >= 8."""
    n = block.n
    beta = 3 * (n**2 + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    omega = math.sqrt(2 * (beta - 1)) - 1
    slope = math.sqrt((omega - 1) * (n + 1) * (n + 3) / (12 * (n - 2)))
    return np.arcsinh(slope * block[shape].skewness) / math.sqrt(math.log(omega) / 2)


def _kurtosis_score(block: Block) -> Vector:
    n = block.n
    mean = 3 * (n - 1) / (n + 1)
    variance = 24 * n * (n - 2) * (n - 3) / ((n + 1) ** 2 * (n + 3) * (n + 5))
    skew = 6 * (n**2 - 5 * n + 2) / ((n + 7) * (n + 9)) * math.sqrt(6 * (n + 3) * (n + 5) / (n * (n - 2) * (n - 3)))
    df = 6 + 8 / skew * (2 / skew + math.sqrt(1 + 4 / skew**2))
    ratio = (1 - 2 / df) / (1 + (block[shape].kurtosis - mean) * math.sqrt(2 / ((df - 4) * variance)))
    return math.sqrt(4.5 * df) * (1 - 2 / (9 * df) - np.cbrt(ratio))


@register_stat(
    6,
    label="K^2",
    null="normal",
    alter=Alter.LARGE,
    min_n=8,
    pvalue=chi_squared_pvalue(2),
    invariance=Invariance.AFFINE,
)
def dagostino_pearson(block: Block) -> Vector:
    """D'Agostino-Pearson omnibus test of skewness and kurtosis.

        K² = Z_1² + Z_2²

    Z_1 is g after Johnson's inverse hyperbolic sine transformation, and Z_2 is b after Anscombe and Glynn's
    cube-root transformation. Each is nearly standard normal under the null.

    Differs from PoweR: on strongly bimodal samples Z_2 takes the cube root of a negative number, and PoweR
    returns NaN. Here the real root is taken, as in SciPy, and the test rejects. PoweR also loses digits when
    the mean is large beside the spread.

    Reference: D'Agostino and Pearson (1973), Biometrika 60, 613-622; D'Agostino, Belanger and D'Agostino
    (1990), The American Statistician 44, 316-321.
    """
    return block[skewness_score] ** 2 + _kurtosis_score(block) ** 2


@per_n
def _downton_weights(n: int) -> Vector:
    return (np.arange(n) - (n - 1) / 2) / n**2


@register_stat(24, label="D", null="normal", alter=SIGNED, min_n=4, invariance=Invariance.AFFINE)
def dagostino_d(block: Block) -> Vector:
    """D'Agostino's D, reported in its standardised form Y. Heavy tails make it small.

        Y = √n (D - 0.28209479)/0.02998598,  D = Σ (i - (n + 1)/2) x(i) / (n² √m_2)

    The null law of Y is skewed to the left, and far from standard normal even at n = 100.

    Differs from PoweR: PoweR loses digits when the mean is large beside the spread. Here the data are
    centred first.

    Reference: D'Agostino (1971), Biometrika 58, 341-348.
    """
    d = weighted_sum(block[standardized], _downton_weights(block.n))
    return math.sqrt(block.n) / 0.02998598 * (d - 0.28209479)
