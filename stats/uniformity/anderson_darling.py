"""The Anderson-Darling test of uniformity."""

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from ..edf import anderson_darling
from .common import log_tails, register_uniformity


def _pvalue(a: Vector, n: int) -> Vector:
    near = np.polyval([0.00168691, -0.011672, 0.0347962, -0.0649821, 0.247105, 2.00012], a)
    far = np.polyval([-0.0003146, 0.008056, -0.082433, 0.43424, -2.30695, 1.0776], a)
    limit = np.where(a < 2, np.exp(-1.2337141 / a) / np.sqrt(a) * near, np.exp(-np.exp(far)))
    knee = 0.01265 + 0.1757 / n
    s, t = limit / knee, (limit - knee) / (0.8 - knee)
    low = (0.00006 / n + 0.00078 / n**2 + 0.0037 / n**3) * np.sqrt(s) * (1 - s) * (49 * s - 102)
    middle = (0.04213 / n + 0.01365 / n**2) * np.polyval([1.91864, -8.259, 14.458, -14.6538, 6.54034, -0.00022633], t)
    high = np.polyval([255.7844, -1116.360, 1950.646, -1705.091, 745.2337, -130.2137], limit) / n
    return np.where(np.isinf(a), 0.0, 1 - limit - np.select([limit < knee, limit <= 0.8], [low, middle], high))


@register_uniformity(65, label="A_{n}^{2}", pvalue=_pvalue)
def anderson_darling_uniform(block: Block) -> Vector:
    """Anderson-Darling distance from the uniform law.

        A² = -n - (1/n) Σ [(2i - 1) ln u_i + (2n + 1 - 2i) ln(1 - u_i)]

    A value at 0 or 1 makes A² infinite and the p-value 0. Otherwise the p-value is Marsaglia and Marsaglia's fit
    for finite n, which never falls below 0.0006/n.

    Differs from PoweR: it has no p-value for this test.

    Reference: Anderson and Darling (1954), JASA 49, 765-769; Marsaglia and Marsaglia (2004) for the p-value.
    """
    return anderson_darling(*block[log_tails])
