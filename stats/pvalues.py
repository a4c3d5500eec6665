"""P-values from the limit laws that many statistics share."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from gofpower.catalog import Alter
from gofpower.numerics.arrays import Vector


def normal_pvalue(z: Vector, alter: Alter) -> Vector:
    """The p-value of a standard normal score, in the tail that rejects."""
    if alter is Alter.TWO_SIDED:
        return np.asarray(2 * scipy.special.ndtr(-np.abs(z)))
    return np.asarray(scipy.special.ndtr(z if alter.rejects_left else -z))


def chi_squared_pvalue(df: float) -> Callable[[Vector], Vector]:
    """The upper tail of the chi-squared law with `df` degrees of freedom."""
    return lambda statistic: scipy.special.chdtrc(df, np.maximum(statistic, 0))


def sided_pvalue(lower: Vector, upper: Vector, alter: Alter) -> Vector:
    """The tail probability that rejects, or twice the smaller of the two."""
    if alter is Alter.TWO_SIDED:
        return 2 * np.minimum(lower, upper)
    return lower if alter.rejects_left else upper


def log_spacings_chi_squared(moran: Vector, count: int) -> Vector:
    """Moran's sum over `count` uniform spacings, moved and scaled to the mean and variance of χ² on `count` degrees."""
    mean = 2 * count * (scipy.special.digamma(count) + np.euler_gamma - math.log(count))
    variance = 4 * count * (math.pi**2 / 6 - count * scipy.special.polygamma(1, count))
    return np.asarray(np.maximum(count + (moran - mean) * math.sqrt(2 * count / variance), 0))
