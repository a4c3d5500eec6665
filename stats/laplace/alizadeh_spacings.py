"""Alizadeh Noughabi's tests that set a density estimate from spacings against the fitted Laplace law."""

import math
from typing import Annotated, Any

import numpy as np

from gofpower.catalog import Alter, Block, Fraction, Invariance, at_least, register_stat
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Vector

from ..spacings import informational_energy, log_sum, vasicek_entropy
from .windows import padded, probability_windows, rescaled, tabulated_window, window_min_n

_TRAITS: dict[str, Any] = {
    "null": "laplace",
    "alter": Alter.LARGE,
    "invariance": Invariance.AFFINE,
    "tie_sensitive": True,
}


@register_stat(
    99, label="A_{ratio}", min_n=4, max_n=lambda delta: int(4e9 ** (1 / (1 + delta))), can_underflow=True, **_TRAITS
)
def laplace_alizadeh_ratio(block: Block, delta: Fraction = 0.5) -> Vector:
    """Density-based empirical likelihood ratio.

        A = min_m Π 2m/(n f(y_i) Δ_i y),  Δ_i y = y_min(i+m, n) - y_max(i-m, 1)

    Here f is the standard Laplace density. A window that ties fill drops out of the minimum.

    `delta` is δ, between 0 and 1: the windows are m = 1 and all m < min(n^δ, n/2). The cost is n^(1+δ), which may
    not exceed 4e9.

    A is the ratio itself, and can overflow to +∞. Null samples leave the range of doubles too: they overflow once
    n^(1-δ) is above about 2,000, and start to underflow to 0 once n^δ is above about 450 (n = 200,000 at the
    default). A simulation that this spoils gives a warning: choose δ between those bounds.

    Differs from PoweR: it writes past the end of an array, which can crash R. Any value it returns is the same.

    Reference: Alizadeh Noughabi (2016), Communications in Mathematics and Statistics 4, 459-471.
    """
    n = block.n
    widest = max(1, math.ceil(min(n**delta * (1 - 1e-12), n / 2)) - 1)  # a whole n^δ may be rounded up
    x, least = padded(block[rescaled], widest), np.full(block.replicates, math.inf)
    for m in range(1, widest + 1):
        least = np.minimum(least, n * math.log(4 * m / n) - log_sum(x[widest - m : widest + n + m], 2 * m))
    with np.errstate(over="ignore"):
        return np.exp(least + n * (1 + np.log(block[fit].deviation)))


@register_stat(100, label="A_{entropy}", min_n=window_min_n, **_TRAITS)
def laplace_alizadeh_entropy(block: Block, window: Annotated[int, at_least(0)] = 0) -> Vector:
    """Kullback-Leibler distance from the fitted Laplace law, by Vasicek's estimator.

        A = -(1/n) Σ ln(n Δ_i u/(2m)),  Δ_i u = u_min(i+m, n) - u_max(i-m, 1)

    A is infinite if ties fill a window.

    `window` is m, at most n/2. The default, 0, stands for (n + 2)/5 rounded, and at least 2.

    Reference: Alizadeh Noughabi (2019), Journal of Statistical Computation and Simulation,
    doi:10.1080/00949655.2019.1602870.
    """
    m = window or max(2, round((block.n + 2) / 5))
    return -vasicek_entropy(block[probability_windows, m], m)


@register_stat(102, label="AJ", min_n=window_min_n, **_TRAITS)
def laplace_alizadeh_jarrahiferiz(block: Block, window: Annotated[int, at_least(0)] = 0) -> Vector:
    """Informational energy of the fitted Laplace probabilities.

        AJ = (2m/n²) Σ 1/Δ_i u,  Δ_i u = u_min(i+m, n) - u_max(i-m, 1)

    AJ is infinite if ties fill a window.

    `window` is m, at most n/2. The default, 0, stands for a rule in n:

        n up to  8  15  25  35  45  60  90  120  beyond
        m        2   3   5   6   7   8   9   10  (ln n)^1.5, rounded

    Differs from PoweR: an integer overflow there makes the value negative at n = 50,000.

    Reference: Alizadeh Noughabi and Jarrahiferiz (2019), International Journal of Information and Decision
    Sciences 11(3).
    """
    m = window or tabulated_window(block.n, (8, 15, 25, 35, 45, 60, 90, 120), (2, 3, 5, 6, 7, 8, 9, 10), 1.5)
    return informational_energy(block[probability_windows, m], m)
