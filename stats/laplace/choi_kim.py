"""Choi and Kim's tests: for a given mean absolute deviation, the Laplace law has the greatest entropy."""

import math
from typing import Annotated, Any, TypeAlias

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, at_least, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import kernel, per_n

from ..spacings import log_sum, vasicek_entropy
from .windows import rescaled, sample_windows, tabulated_window

Window: TypeAlias = Annotated[int | None, at_least(1)]

_TRAITS: dict[str, Any] = {
    "null": "laplace",
    "alter": Alter.SMALL,
    "min_n": lambda m: max(4, 2 * (m or 0) + 1),
    "invariance": Invariance.AFFINE,
    "tie_sensitive": True,
}
_LIFT = 2.0**450  # keeps the squares of tiny spacings from underflowing


@register_stat(51, label="T_{m,n}^{V}", **_TRAITS)
def laplace_choi_kim_vasicek(block: Block, m: Window = None) -> Vector:
    """Choi-Kim entropy test with Vasicek's estimator. Small values reject.

        T = exp(H),  H = (1/n) Σ ln(n (y_(i+m) - y_(i-m))/(2m))

    An index below 1 stands for 1, and one above n for n. T is 0 if ties fill a window.

    `m` is the window, with 1 ≤ m < n/2. By default it is 1 at n = 4, 2 up to n = 6, 3 up to 23, 4 up to 33, 5 up
    to 46 and then 6. The authors' table ends at n = 50; beyond it, m = ⌈n/10⌉ is a sound choice.

    Differs from PoweR: version 1.0.5 underflows to 0 on large samples. Version 1.1.4 takes m = ⌈n/10⌉ for n > 50,
    and returns 0 at m = (n - 1)/2.

    Reference: Choi and Kim (2006), Statistics 40, 517-531.
    """
    m = m or tabulated_window(block.n, (4, 6, 23, 33, 46), (1, 2, 3, 4, 5, 6))
    return np.exp(vasicek_entropy(block[sample_windows, m], m)) / block[fit].deviation


@register_stat(52, label="T_{m,n}^{E}", **_TRAITS)
def laplace_choi_kim_van_es(block: Block, m: Window = None) -> Vector:
    """Choi-Kim entropy test with van Es's estimator. Small values reject.

        T = exp(H),  H = (1/(n - m)) Σ ln(y_(i+m) - y_i) + 1/m + 1/(m + 1) + ... + 1/n,  over i = 1, ..., n - m

    T is 0 if m + 1 values are tied.

    `m` is the window, with 1 ≤ m < n/2. By default it is the largest possible up to n = 11, and then 2.

    Differs from PoweR: version 1.0.5 uses y_(i+m) - y_(i-m), and version 1.1.4 a form that changes with the scale
    of the data. This is van Es's estimator, which also gives back the windows that Choi and Kim tabulate.

    Reference: Choi and Kim (2006), Statistics 40, 517-531; van Es (1992), Scandinavian Journal of Statistics 19,
    61-72.
    """
    n = block.n
    m = m or ((n - 1) // 2 if n <= 11 else 2)
    return np.exp(log_sum(block[rescaled], m) / (n - m) + _harmonic_sum(m, n)) / block[fit].deviation


@register_stat(53, label="T_{m,n}^{C}", **_TRAITS)
def laplace_choi_kim_correa(block: Block, m: Window = None) -> Vector:
    """Choi-Kim entropy test with Correa's estimator. Small values reject.

        T = exp(H),  H = (1/n) Σ ln(n Σ_j (y_(i+j) - ȳ_i)² / Σ_j j (y_(i+j) - ȳ_i))

    Here j runs from -m to m, and ȳ_i is the mean of those y_(i+j). An index below 1 stands for 1, and one above n
    for n. T is 0 if ties fill a window.

    `m` is the window, with 1 ≤ m < n/2. By default it is the largest possible up to n = 10, 3 at n = 11, 2 at 12,
    3 up to 25, 4 up to 37, 5 up to 50 and then 6.

    Reference: Choi and Kim (2006), Statistics 40, 517-531; Correa (1995), Communications in Statistics - Theory and
    Methods 24, 2439-2449.
    """
    m = m or tabulated_window(block.n, (4, 6, 8, 10, 11, 12, 25, 37, 50), (1, 2, 3, 4, 3, 2, 3, 4, 5, 6))
    return np.exp(log_sum(_local_slopes(block[rescaled], m)) / block.n + math.log(block.n)) / block[fit].deviation


@per_n
def _harmonic_sum(first: int, last: int) -> float:
    return float(np.sum(1 / np.arange(first, last + 1)))


@kernel
def _local_slopes(x: Matrix, m: int) -> Matrix:
    """Σ (x - x̄)² / Σ j (x - x̄) in each window, at a cost that does not grow with m.

    2m + 1 successive windows share one row, the pivot. Sums of distances from it grow outwards on either side, so
    that nothing is ever taken off a running sum, and each window is a left part plus a right part.
    """
    n, replicates = x.shape
    size = 2 * m + 1
    slopes, share = empty_matrix(n, replicates), 1.0 / size
    left_sum, left_square = empty_matrix(size, replicates), empty_matrix(size, replicates)
    left_moment = empty_matrix(size, replicates)
    right_sum, right_square = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    right_moment = filled_vector(replicates, 0.0)
    for start in range(0, n, size):
        pivot = min(start + m, n - 1)
        for r in range(replicates):
            right_sum[r] = right_square[r] = right_moment[r] = 0.0
            left_sum[0, r] = left_square[0, r] = left_moment[0, r] = 0.0
        for k in range(1, size):
            row = min(max(start + m - k, 0), n - 1)
            for r in range(replicates):
                d = (x[row, r] - x[pivot, r]) * _LIFT
                right_sum[r] += d
                right_square[r] += d * d
                right_moment[r] -= k * d
                left_sum[k, r], left_square[k, r], left_moment[k, r] = right_sum[r], right_square[r], right_moment[r]
        for r in range(replicates):
            right_sum[r] = right_square[r] = right_moment[r] = 0.0
        for k in range(min(size, n - start)):
            row, reach = min(start + m + k, n - 1), 2 * m - k
            for r in range(replicates):
                d = (x[row, r] - x[pivot, r]) * _LIFT
                right_sum[r] += d
                right_square[r] += d * d
                right_moment[r] += k * d
            for r in range(replicates):
                total = left_sum[reach, r] + right_sum[r]
                spread = left_square[reach, r] + right_square[r] - total * total * share
                trend = left_moment[reach, r] + right_moment[r] + (m - k) * total
                slopes[start + k, r] = select(spread > 0.0, spread / (trend * _LIFT), 0.0)
    return slopes
