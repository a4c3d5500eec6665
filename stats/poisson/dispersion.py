"""Fisher's dispersion test."""

import numpy as np
import scipy

from gofpower.catalog import Alter, Block, register_stat
from gofpower.numerics.arrays import Vector

from ..counts import mean
from ..pvalues import sided_pvalue
from .common import TWO_SIDED


def _pvalue(statistic: Vector, n: int, alter: Alter) -> Vector:
    return sided_pvalue(scipy.special.chdtr(n - 1, statistic), scipy.special.chdtrc(n - 1, statistic), alter)


@register_stat(label=r"\text{ID}", pvalue=_pvalue, confirmed_by="SciPy", **TWO_SIDED)
def poisson_dispersion(block: Block) -> Vector:
    """Fisher's index of dispersion. Large values mean overdispersion.

        D = Σ (x_i - λ)²/λ

    The p-value is from χ² on n - 1 degrees of freedom. It is rough if the counts add up to little: use `pvalue_mc`.

    Reference: Fisher (1950).
    """
    rate = block[mean]
    squares = np.square(block.sorted - rate).sum(axis=0)
    return np.divide(squares, rate, out=np.full(rate.shape, block.n - 1.0), where=rate != 0)
