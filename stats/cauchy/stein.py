"""A test on the Cauchy law's Stein identity."""

from gofpower.catalog import Block, Evidence, Positive
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import inline

from ..pair_sums import QUADRATIC_MAX_N, Values, pair_sum
from .common import register_cauchy
from .family import residuals


@register_cauchy(label=r"\mathrm{EEK}_{a}", max_n=QUADRATIC_MAX_N, confirmed_by=Evidence.INTEGRAL)
def cauchy_stein(block: Block, a: Positive = 4) -> Vector:
    """Ebner, Eid and Klar's test on a Stein identity of the Cauchy law.

        T = n ∫ |⟨(it - g) exp(ity)⟩|² exp(-a|t|) dt,  g = 2y/(1 + y²)
          = (2a/n) ΣΣ [g_j g_k/q - 2d (g_j - g_k)/q² + 2 (a² - 3d²)/q³],  q = a² + d²

    Reference: Ebner, Eid and Klar (2022), Statistical Papers, arXiv:2106.13073.
    """
    y = block[residuals]
    return 2 * a / block.n * _sum((y, 2 / (y + 1 / y)), a * a)


@inline
def _term(first: Values, second: Values, parameters: Values) -> float:
    (y_j, g_j), (y_k, g_k), (a_squared,) = first, second, parameters
    w = 1.0 / (a_squared + (y_j - y_k) ** 2)  # in powers of 1/q, a far outlier overflows nothing
    return w * (g_j * g_k + w * (8.0 * a_squared * w - 6.0 - 2.0 * (y_j - y_k) * (g_j - g_k)))


_sum = pair_sum(_term)
