"""Berk and Jones's test of uniformity."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.vmath import larger

from ..pair_sums import QUADRATIC_MAX_N
from .boundaries import Boundary
from .common import log_tails, register_uniformity


@inline
def _negentropy(q: float) -> float:
    return q * math.log(q) + (1.0 - q) * math.log1p(-q) if 0.0 < q < 1.0 else 0.0


@kernel
def _lower_roots(log_statistic: float, n: int) -> Vector:
    """The root of L(i/n, u) = R below i/n. L is convex in ln u, so Newton's steps rise to it from the left."""
    roots, statistic = empty_vector(n), math.exp(log_statistic)
    for i in range(n - 1):
        q = (i + 1) / n
        level = _negentropy(q) - statistic
        log_u = level / q
        for _ in range(100):
            u = math.exp(log_u)
            step = (level - q * log_u - (1.0 - q) * math.log1p(-u)) * (1.0 - u) / (q - u)
            log_u += step
            if not step > 1e-9:
                break
        roots[i] = math.exp(log_u)
    roots[n - 1] = math.exp(-statistic)
    return roots


def _pvalue(statistic: Vector, n: int) -> Vector:
    return Boundary(_lower_roots, mirrored=True).pvalue(np.log(statistic), n)


@register_uniformity(label="R_n", min_n=5, max_n=QUADRATIC_MAX_N, pvalue=_pvalue, confirmed_by="phitest")
def uniform_berk_jones(block: Block) -> Vector:
    """Berk and Jones's greatest binomial likelihood ratio.

        R = max_i max(L(i/n, u_i), L((i - 1)/n, u_i)),  L(q, u) = q ln(q/u) + (1 - q) ln((1 - q)/(1 - u))

    A value of 0 or 1 makes it infinite. The p-value is that of the exact law, whose cost sets the limit on n.
    Below 1e-16 it is 0.

    Reference: Berk and Jones (1979), Zeitschrift für Wahrscheinlichkeitstheorie und verwandte Gebiete 47.
    """
    return _greatest_ratio(*block[log_tails])


@kernel
def _greatest_ratio(log_u: Matrix, log_v: Matrix) -> Vector:
    n, replicates = log_u.shape
    greatest = filled_vector(replicates, 0.0)
    for i in range(n):
        for q in (i / n, (i + 1) / n):
            constant = _negentropy(q)
            for r in range(replicates):  # `larger` passes over the NaN of 0 ln 0
                greatest[r] = larger(constant - q * log_u[i, r] - (1.0 - q) * log_v[i, r], greatest[r])
    return greatest
