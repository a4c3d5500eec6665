"""A test on the logistic law's moment generating function."""

import math

import numpy as np

from gofpower.catalog import Block, Evidence
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import horner, select
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import exp

from .. import elementwise
from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from ..term_means import mean_of
from .common import Moments, register_logistic, residuals

_SINH_SERIES = tuple(2 / math.factorial(k) for k in range(11, 0, -2))  # 2 sinh(s)/s, in s²
_LARGEST = 354.0  # exp(2y) overflows beyond it


@register_logistic(
    label=r"\mathrm{ME}",
    max_n=QUADRATIC_MAX_N,
    confirmed_by=Evidence.INTEGRAL,
    definition_unconfirmed=True,
    citation_unverified=True,
)
def logistic_meintanis(block: Block, moments: Moments = 1) -> Vector:
    """Meintanis's test on the moment generating function, which is πt/sin(πt) under the null.

        T = n ∫ (⟨exp(ty)⟩ sin(πt) - πt)² dt,  -1 < t < 1
          = π² [(4/n) ΣΣ sinh(s)/(s (4π² + s²)) - 4 Σ (cosh(y)/q - 2y sinh(y)/q²) + 2n/3],  q = π² + y²

    T is infinite if it overflows.

    Reference: Meintanis (2004), Sankhyā 66.
    """
    n, y = block.n, block[residuals, moments]
    pairs = _sum((y, elementwise.exp(y), elementwise.exp(y, -1)))
    distance = math.pi**2 * (2 / n * pairs - 2 * n * _single(y) + 2 * n / 3)
    return np.where(np.maximum(-y[0], y[-1]) > _LARGEST, np.inf, distance)


@mean_of
def _single(y: float, _: float) -> float:
    rise, inverse = exp(y), 1.0 / (math.pi**2 + y * y)
    fall = 1.0 / rise
    return inverse * (rise + fall - 2.0 * y * inverse * (rise - fall))


@inline
def _term(first: Values, second: Values, _: Values) -> float:
    (y_j, rise_j, fall_j), (y_k, rise_k, fall_k) = first, second
    s = y_j + y_k
    near = abs(s) < 0.25
    top = select(near, horner(s * s, _SINH_SERIES), rise_j * rise_k - fall_j * fall_k)
    return top / (select(near, 1.0, s) * (4 * math.pi**2 + s * s))


_sum = pair_sum(_term)
