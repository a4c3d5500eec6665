"""A test on the logistic law's Stein identity."""

import math

from gofpower.catalog import Block, Evidence, Positive
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import exp_negative

from .. import elementwise
from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .common import Moments, register_logistic, residuals


@register_logistic(label=r"\mathrm{AES}_{a}", max_n=QUADRATIC_MAX_N, confirmed_by=Evidence.INTEGRAL)
def logistic_stein(block: Block, a: Positive = 3, moments: Moments = 1) -> Vector:
    """Allison, Ebner and Smuts's test on a Stein identity of the logistic law.

        T = n ∫ |⟨(it - g) exp(ity)⟩|² exp(-at²) dt,  g = tanh(y/2)
          = (√(π/a)/n) ΣΣ exp(-d²/(4a)) [(2a - d²)/(4a²) + g_j g_k - d (g_j - g_k)/(2a)]

    Reference: Allison, Ebner and Smuts (2023), Statistica Neerlandica, arXiv:2108.07036.
    """
    y = block[residuals, moments]
    g = 1 - 2 / (1 + elementwise.exp(y))
    return math.sqrt(math.pi / a) / block.n * _sum((y, g), 1 / (2 * a))


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j, g_j), (y_k, g_k), (rate,) = first, second, parameters
    scaled = rate * (y_j - y_k)
    return exp_negative(-0.5 * scaled * (y_j - y_k)) * (rate + g_j * g_k - scaled * (scaled + g_j - g_k))


_sum = pair_sum(_term)
