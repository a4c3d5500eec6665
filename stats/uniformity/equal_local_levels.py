"""The test of uniformity by equal local levels."""

import numpy as np
import scipy

from gofpower.catalog import Alter, Block, Evidence
from gofpower.numerics.arrays import Vector

from ..order_levels import level_logits
from ..pair_sums import QUADRATIC_MAX_N
from .boundaries import Boundary
from .common import log_tails, register_uniformity


def _lower_quantiles(x: float, n: int) -> Vector:
    """At the level η/2 = exp(-e^x)."""
    rank = np.arange(1, n + 1)
    return np.asarray(scipy.special.betaincinv(rank, n + 1 - rank, np.exp(-np.exp(x))))


def _pvalue(statistic: Vector, n: int) -> Vector:
    negligible = statistic < 1e-40  # the p-value is at most nη
    x = np.where(negligible, np.inf, np.log(-np.log(statistic / 2)))
    return Boundary(_lower_quantiles, mirrored=True).pvalue(x, n)


@register_uniformity(
    label=r"\eta", alter=Alter.SMALL, min_n=5, max_n=QUADRATIC_MAX_N, pvalue=_pvalue, confirmed_by=Evidence.FORMULA
)
def uniform_equal_local_levels(block: Block) -> Vector:
    """Equal local levels, or the exact Berk-Jones test. Small values reject.

        η = 2 min_i min(G_i(u_i), 1 - G_i(u_i)),  G_i the distribution function of beta(i, n + 1 - i)

    This is the smallest two-sided p-value of any one order statistic, and a value of 0 or 1 makes it 0. The p-value
    is that of the exact law, whose cost sets the limit on n. Below 1e-16 it is 0.

    Reference: Weine, McPeek and Abney (2023), Journal of Statistical Software 106(10).
    """
    return np.asarray(2 * scipy.special.expit(-np.abs(level_logits(*block[log_tails])).max(axis=0)))
