"""Student's test of a mean."""

import math

import numpy as np
import scipy

from gofpower.catalog import SIGNED, Alter, Block, Invariance, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Vector


def _pvalue(t: Vector, n: int, alter: Alter) -> Vector:
    if alter is Alter.TWO_SIDED:
        return np.asarray(2 * scipy.special.stdtr(n - 1, -np.abs(t)))
    return np.asarray(scipy.special.stdtr(n - 1, t if alter.rejects_left else -t))


def _null(mu: float) -> str:
    return f"normal({mu!r}, {max(1.0, abs(mu) * 1e-6)!r})"  # a huge mean would round a spread of 1 away


@register_stat(
    83,
    label="t",
    null=_null,
    alter=SIGNED,
    min_n=2,
    pvalue=_pvalue,
    invariance=lambda mu: Invariance.NONE if mu else Invariance.SCALE,
)
def t_test(block: Block, mu: float = 0.0) -> Vector:
    """Student's one-sample t test. Large values point to a mean above μ, and small ones to a mean below it.

        t = √n (x̄ - μ)/s

    `mu` = μ is the mean under the null hypothesis. To study the level of the test under a law that is not normal,
    set it to the mean of that law. The p-value, from Student's law on n - 1 degrees of freedom, is exact for normal
    data. In a simulation a constant sample gives an infinite t, or none if its value is μ.

    Differs from PoweR: its two-sided p-value lies between 1 and 2, so that it never rejects, and its statistic is 0
    for n ≤ 3.

    Reference: Student (1908), Biometrika 6, 1-25.
    """
    unit, median, mean, sd, _ = block[fit]
    with np.errstate(all="ignore"):
        return math.sqrt(block.n - 1) * (median - mu * unit + mean) / np.abs(sd)  # a constant sample can have -0
