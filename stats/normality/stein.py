"""Ebner, Henze and Strieder's test by Stein's equation."""

import math
from typing import Annotated

from gofpower.catalog import Block, between
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline
from gofpower.numerics.vmath import LN2, exp2_negative

from ..elementwise import exp
from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .common import register_normality


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j,), (y_k,), (rate,) = first, second, parameters
    return y_j * y_k * exp2_negative(rate * (y_j - y_k) * (y_j - y_k))


_sum = pair_sum(_term)


@register_normality(label=r"\text{EHS}", max_n=QUADRATIC_MAX_N, confirmed_by="mnt")
def normal_stein(block: Block, a: Annotated[float, between(0, 1000, "(]")] = 1.0) -> Vector:
    """Distance between the derivatives of the empirical and the normal characteristic function.

        T = n ∫ |(1/n) Σ i y_j exp(it y_j) + t exp(-t²/2)|² exp(-a t²) dt,  y = (x - x̄)/√m_2

    It is computed as a sum over pairs.

    Reference: Ebner, Henze and Strieder (2020), arXiv:2007.02596.
    """
    y, n, c = block[standardized], block.n, 2 * a + 1
    squares = y * y
    single = 2 * math.sqrt(2) * c**-1.5 * (squares * exp(squares, -0.5 / c)).sum(axis=0)
    return math.sqrt(math.pi) * (_sum(y, -0.25 / (a * LN2)) / (n * math.sqrt(a)) - single + n / (2 * (a + 1) ** 1.5))
