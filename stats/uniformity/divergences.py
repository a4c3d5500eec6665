"""Tests on the power divergence of spacings from their null mean."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Block, Invariance, at_least
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import expm1, larger, log, log_positive

from ..spacings import log_sum
from .common import clamped, register_uniformity, with_ends
from .squared_spacings import squared_spacings


@register_uniformity(72, label=r"2nI^{\lambda}", tie_sensitive=True)
def read_cressie(block: Block, lam: float = 2 / 3) -> Vector:
    """Read-Cressie power divergence of the spacings.

        (2n/N) Σ φ_λ(N d_i),  over i = 1, ..., N

    `lam` is λ, any real number: 1 gives Greenwood's test and -1 Moran's. For λ ≤ -1 a tie, or a value at 0 or 1,
    makes the statistic infinite.

    Differs from PoweR: it gives NaN or an infinity at λ = 0 and λ = -1, and NaN for a zero spacing when λ < 0;
    here the limits are used. The default λ is that of version 1.1.4; version 1.0.5 has 1.

    Reference: Read and Cressie (1988).
    """
    count = block.n + 1
    return 2 * block.n / count * _divergence(block[with_ends], 1, float(count), lam)


@register_uniformity(78, label=r"D_{n,m}(\phi_\lambda)", min_n=lambda m: max(4, m + 1), tie_sensitive=True)
def morales(block: Block, lam: float = 0.0, m: Annotated[int, at_least(1)] = 2) -> Vector:
    """Morales-Pardo-Pardo-Vajda divergence of the m-spacings on a circle.

        D = Σ φ_λ(n (w_(i+m) - w_i)/m),  w_i = u_i and w_(n+i) = 1 + u_i

    `lam` is λ, any real number, and `m` is the order of the spacings, from 1 to n - 1. For λ ≤ -1, D is infinite
    if m + 1 values share a point of the circle, on which 0 and 1 are the same.

    Reference: Morales, Pardo, Pardo and Vajda (2003).
    """
    u, scale = block[clamped], block.n / m
    across_the_join = np.concatenate([u[-m:] - 1, u[:m]])  # 1 + u would round small values away
    return _divergence(u, m, scale, lam) + _divergence(across_the_join, m, scale, lam)


@register_uniformity(
    80, label=r"T_{n,m}^{\lambda}", min_n=lambda m: max(4, m - 1), invariance=Invariance.NONE, tie_sensitive=True
)
def marhuenda(block: Block, lam: float = 1.0, m: Annotated[int, at_least(2)] = 5) -> Vector:
    """Marhuenda-Marhuenda-Morales divergence of cells cut at sample quantiles.

        T = (2n/m) Σ φ_λ(m (c_j - c_(j-1))),  over j = 1, ..., m

    The cuts are c_0 = 0, c_m = 1 and, between them, c_j = u_k with k = ⌊jn/m⌋ + 1. `lam` is λ, any real number,
    and `m` is the number of cells, from 2 to n + 1. For λ ≤ -1, T is infinite if two cuts coincide.

    Differs from PoweR: it gives NaN or an infinity at λ = 0 and λ = -1, and NaN for an empty cell when λ < 0;
    here the limits are used. Its manual gives 2 as the default m, but its program uses 5, as here.

    Reference: Marhuenda, Marhuenda and Morales (2005).
    """
    ranks = np.arange(m + 1) * block.n // m + 1
    ranks[0] = 0
    return 2 * block.n / m * _divergence(block[with_ends][ranks], 1, float(m), lam)


def _divergence(u: Matrix, lag: int, scale: float, lam: float) -> Vector:
    """Σ φ_λ(t) over t = scale (u[i + lag] - u[i]). At λ = -1 it omits Σ (t - 1), which is 0 for a whole statistic."""
    if lam == 1:
        return scale**2 / 2 * squared_spacings(u, lag, 1 / scale)
    if lam == -1:
        return -log_sum(u, lag) - (len(u) - lag) * math.log(scale)
    if abs(lam) < 1e-100:
        return _kullback_leibler(u, lag, scale)
    return _power_divergence(u, lag, scale, lam)


@kernel
def _kullback_leibler(u: Matrix, lag: int, scale: float) -> Vector:
    n, replicates = u.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n - lag):
        for r in range(replicates):
            t = scale * (u[i + lag, r] - u[i, r])
            total[r] += t * log_positive(larger(t, 1e-300)) - (t - 1.0)
    return total


@kernel
def _power_divergence(u: Matrix, lag: int, scale: float, lam: float) -> Vector:
    """φ_λ(t) is (t B(λ) - t + 1)/(λ + 1) and also (B(λ + 1) - t + 1)/λ, with B(p) = (t^p - 1)/p.

    The first keeps its digits near λ = 0, and the second near λ = -1.
    """
    n, replicates = u.shape
    total, first_form = filled_vector(replicates, 0.0), lam > -0.5
    power, divisor = (lam, lam + 1.0) if first_form else (lam + 1.0, lam)
    floor, inverse = 1e-300 if first_form else 0.0, 1.0 / power
    logs = empty_vector(replicates)
    for i in range(n - lag):
        for r in range(replicates):  # two short loops overlap their steps better than one long one
            logs[r] = power * log(larger(scale * (u[i + lag, r] - u[i, r]), floor))
        for r in range(replicates):
            t = scale * (u[i + lag, r] - u[i, r])
            total[r] += select(first_form, t, 1.0) * expm1(logs[r]) * inverse - (t - 1.0)
    for r in range(replicates):
        total[r] /= divisor
    return total
