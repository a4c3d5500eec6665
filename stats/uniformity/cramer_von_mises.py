"""The Cramér-von Mises test of uniformity."""

import functools
import math

import numpy as np
import scipy

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from ..edf import quadratic_distances
from .common import clamped, register_uniformity
from .piecewise import Piecewise


def _limit_and_correction(w: Vector) -> tuple[Vector, Vector]:
    """V and ψ of the distribution function V + ψ/n."""
    k = np.arange(20)[:, None]
    weight = scipy.special.gamma(k + 0.5) / scipy.special.gamma(k + 1) / math.pi**1.5
    z = np.array([(4 * k + j) ** 2 / (16 * w) for j in (1, 3, 5)])
    quarter, three_quarters, five_quarters = (np.exp(-z) * scipy.special.kv(order, z) for order in (0.25, 0.75, 1.25))
    e = z**0.75 * (quarter + three_quarters)
    f = z**1.25 * (2 * quarter + 3 * three_quarters - five_quarters)
    limit = (weight * np.sqrt((4 * k + 1) / w) * quarter[0]).sum(axis=0)
    terms = (2 * k + 1) * (7 * e[0] + 16 * e[1] + 7 * e[2]) / (144 * w**0.75)
    terms += (f[0] + 6 * (2 * k + 1) * (2 * k + 3) * f[2]) / (72 * w**1.25)
    return limit, limit / 12 - (weight * terms).sum(axis=0)


@functools.cache
def _table(part: int) -> Piecewise:
    """V or ψ against log₂ W², from 2^-9 to 8. Below that both are under 1e-24."""
    return Piecewise(lambda x: _limit_and_correction(2**x)[part], -9.0, 1.0, 12)


def _pvalue(statistic: Vector, n: int) -> Vector:
    x = np.log2(statistic)
    pvalues = 1 - _table(0)(x) - _table(1)(x) / n
    # Below 1e-12 the difference is mostly rounding error, which would go up and down.
    return np.select([statistic <= 1 / (12 * n), (statistic >= min(n / 3, 8)) | (pvalues < 1e-12)], [1.0, 0.0], pvalues)


@register_uniformity(64, label="W_{n}^{2}", pvalue=_pvalue)
def cramer_von_mises_uniform(block: Block) -> Vector:
    """Cramér-von Mises distance from the uniform law.

        W² = 1/(12n) + Σ (u_i - (2i - 1)/(2n))²

    The p-value is the limit law with Csörgő and Faraway's term in 1/n. That term overshoots far in the tail, and
    the p-value is then 0, as at n = 10 and W² = 2. So is any p-value below 1e-12.

    Differs from PoweR: a stock Linux build of it always returns 0, because its routine has the name of the C
    library's `stat64`. It has no p-value.

    Reference: Cramér (1928); von Mises (1931); Anderson and Darling (1954), JASA 49, 765-769; Csörgő and
    Faraway (1996) for the p-value.
    """
    return quadratic_distances(block[clamped])[0]
