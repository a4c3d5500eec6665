"""P-values from the limit laws that many statistics share."""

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
