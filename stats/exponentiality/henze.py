"""Henze's test by the Laplace transform."""

import math

import scipy

from gofpower.catalog import Block, Evidence
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline

from ..exponential_integral import scaled_exponential_integral
from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .common import Decay, register_exponentiality, scaled


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j,), (y_k,), (a,) = first, second, parameters
    return 1.0 / (y_j + y_k + a)


_double_sum = pair_sum(_term)


@register_exponentiality(label="HE", max_n=QUADRATIC_MAX_N, confirmed_by=Evidence.INTEGRAL)
def exponential_henze(block: Block, a: Decay = 1.0) -> Vector:
    """Henze's distance between the empirical and the exponential Laplace transform.

        H = n ∫ (⟨exp(-t y_i)⟩ - 1/(1 + t))² exp(-at) dt

    A small `a` stresses short lifetimes, and a large one the variance.

    The R package EWGoF integrates loosely, and can be off by a quarter at a = 2.5.

    Reference: Henze (1993), Communications in Statistics - Theory and Methods 22, 115-133.
    """
    n, y = block.n, block[scaled]
    constant = math.exp(a) * float(scipy.special.expn(2, a))
    return _double_sum(y, a) / n - 2 * scaled_exponential_integral(y, a).sum(axis=0) + n * constant
