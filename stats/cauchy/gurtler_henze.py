"""A test on the Cauchy law's characteristic function."""

from gofpower.catalog import Block, Evidence, Positive
from gofpower.numerics.arrays import Vector

from ..cauchy_kernel import cauchy_kernel_sum
from ..pair_sums import QUADRATIC_MAX_N
from ..term_means import mean_of
from .common import register_cauchy
from .family import residuals


@register_cauchy(
    label=r"\mathrm{GH}_{a}", max_n=QUADRATIC_MAX_N, confirmed_by=Evidence.INTEGRAL, definition_unconfirmed=True
)
def cauchy_gurtler_henze(block: Block, a: Positive = 5) -> Vector:
    """Gürtler and Henze's distance between characteristic functions, with the likelihood fit.

        T = n ∫ |⟨exp(ity)⟩ - exp(-|t|)|² exp(-a|t|) dt
          = (2/n) ΣΣ a/(a² + d²) - 4 Σ (1 + a)/((1 + a)² + y²) + 2n/(2 + a)

    Gürtler and Henze standardise by the median and the quartiles. This version is Matsui and Takemura's.

    Reference: Gürtler and Henze (2000), Annals of the Institute of Statistical Mathematics 52, 267-286; Matsui and
    Takemura (2005), the same journal, 57, 183-199.
    """
    n, y = block.n, block[residuals]
    return 2 * a / n * cauchy_kernel_sum(y, a * a) - 4 * n * _single(y, 1 + a) + 2 * n / (2 + a)


@mean_of
def _single(y: float, b: float) -> float:
    return b / (b * b + y * y)
