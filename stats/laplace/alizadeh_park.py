"""Alizadeh Noughabi and Park's entropy tests."""

import math
from typing import Annotated

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, at_least, between, one_of, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel, per_n
from gofpower.numerics.vmath import log

from ..spacings import log_sum, window_spacings
from ..sums import weighted_sum
from .windows import rescaled, sample_windows, tabulated_window, window_min_n

_SMOOTHED = 3
_LIMITS = (8, 15, 25, 40, 60, 90, 120)


@register_stat(
    84,
    label=lambda scale_method, estimator: f"AP_{{{'veyaz'[estimator - 1]}}}" + "^{(MLE)}" * (scale_method == 2),
    null="laplace",
    alter=Alter.LARGE,
    min_n=window_min_n,
    invariance=lambda estimator: Invariance.LOCATION_SCALE if estimator == _SMOOTHED else Invariance.AFFINE,
    tie_sensitive=True,
)
def laplace_alizadeh_park(
    block: Block,
    scale_method: Annotated[int, one_of(1, 2)] = 1,
    estimator: Annotated[int, between(1, 5)] = 1,
    window: Annotated[int, at_least(0)] = 0,
) -> Vector:
    """Alizadeh Noughabi-Park test: the entropy of a Laplace law of scale θ, less an estimate H of the entropy.

        AP = 1 + ln(2θ) - H,  H = (1/n) Σ ln(n γ_i),  γ_i = Δ_i x/c_i

    Here Δ_i x = x(min(i + m, n)) - x(max(i - m, 1)) and e_i = min(i, n + 1 - i). AP is infinite if ties fill a
    window.

    `estimator` sets c_i where e_i ≤ m; elsewhere c_i = 2m. It is 2m for 1 (Vasicek), m + e_i - 1 for 2 (Ebrahimi),
    m for 4 and e_i for 5. Estimator 3 (Yousefzadeh and Arghami) smooths the distribution function instead:

        G_i = (n - 1)/(n(n + 1)) (i + 1/(n - 1) + r_i),  r_i = (x(i) - x(i-1))/(x(i+1) - x(i-1))
        H = (1/Q) Σ Δ_i G ln(Δ_i x/Δ_i G),  Q = Σ Δ_i G,  γ_i = Δ_i x/Q

    with r_1 = n/(2n - 1) and r_n = (n - 1)/(2n - 1). Ties make an r_i 0 in place of 0/0, r_1 = 0 if x(1) = x(2),
    and r_n = 0 if x(n-1) = x(n), or -1 if x(n-2) = x(n).

    `scale_method` 2 takes θ = b. Method 1 takes the mean distance from the median of the histogram with cells of
    width γ_i: θ = (1/n) Σ (e_i - 1/2) γ_i, with n/2 - 1/4 for the central weight if n is odd.

    `window` is m, at most n/2. The default, 0, stands for a rule in n:

        n up to                  8  15  25  40  60  90  120  beyond
        method 1, estimator 5    1   2   2   3   4   5    6  (ln n)^1.15, rounded
        the others               1   2   4   5   6   7    8  (ln n)^1.35, rounded

    Differs from PoweR: on a single sample with no parameters it takes m = 1, though its power studies use the
    rule; `window=1` gives that value. Its estimator 3 overflows to NaN at n = 50,000.

    Reference: Alizadeh Noughabi and Park (2016), Journal of Statistical Computation and Simulation 86, 2165-2181.
    """
    n = block.n
    if (scale_method, estimator) == (1, 5):
        m = window or tabulated_window(n, _LIMITS, (1, 2, 2, 3, 4, 5, 6), 1.15)
    else:
        m = window or tabulated_window(n, _LIMITS, (1, 2, 4, 5, 6, 7, 8), 1.35)
    spacings = block[sample_windows, m]
    weights, offset = _weights(n, m, estimator)
    if estimator == _SMOOTHED:
        weighted_logs, total = _weighted_logs(spacings, window_spacings(_smoothed_cdf(block[rescaled]), m))
        entropy = weighted_logs / total
    else:
        entropy, total = log_sum(spacings) / n + offset, np.ones(1)
    scale = block[fit].deviation if scale_method == 2 else weighted_sum(spacings, weights) / total
    return 1 + np.log(2 * scale) - entropy


@per_n
def _weights(n: int, m: int, estimator: int) -> tuple[Vector, float]:
    """The weights of the spacings in θ, and the mean of ln(n/c_i). The smoothed estimator has c_i = 1 here."""
    rank = np.arange(1.0, n + 1)
    depth = np.minimum(rank, rank[::-1])
    near_ends = {1: 2 * m, 2: m + depth - 1, _SMOOTHED: 1, 4: m, 5: depth}[estimator]
    divisors = np.where(depth <= m, near_ends, 1 if estimator == _SMOOTHED else 2 * m)
    distances = np.where(2 * depth == n + 1, n / 2 - 0.25, depth - 0.5)
    return distances / (n * divisors), float(np.log(n / divisors).mean())


@kernel
def _smoothed_cdf(x: Matrix) -> Matrix:
    """G, less a constant."""
    n, replicates = x.shape
    cdf, step = empty_matrix(n, replicates), (n - 1) / (n * (n + 1.0))
    for i in range(1, n - 1):
        for r in range(replicates):
            around = x[i + 1, r] - x[i - 1, r]
            cdf[i, r] = step * (i + select(around > 0.0, (x[i, r] - x[i - 1, r]) / around, 0.0))
    for r in range(replicates):
        cdf[0, r] = step * select(x[0, r] < x[1, r], n / (2 * n - 1), 0.0)
        tied = select(x[n - 3, r] < x[n - 1, r], 0.0, -1.0)
        cdf[n - 1, r] = step * (n - 1 + select(x[n - 2, r] < x[n - 1, r], (n - 1) / (2 * n - 1), tied))
    return cdf


@kernel
def _weighted_logs(spacings: Matrix, masses: Matrix) -> tuple[Vector, Vector]:
    """Σ q ln(d/q) and Σ q."""
    n, replicates = spacings.shape
    logs, total = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            d, q = spacings[i, r], masses[i, r]
            logs[r] += select(d > 0.0, q * log(d / q), -math.inf)
            total[r] += q
    return logs, total
