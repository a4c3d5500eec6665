"""The entropy test of the Cauchy family."""

import math

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.vmath import log

from ..entropy import entropy, entropy_min_n
from ..entropy_windows import Window
from ..term_means import mean_of
from .common import register_cauchy
from .family import residuals


@register_cauchy(
    label=r"\mathrm{KL}_{m}",
    min_n=entropy_min_n,
    tie_sensitive=True,
    confirmed_by="SciPy",
    definition_unconfirmed=True,
    citation_unverified=True,
)
def cauchy_kullback_leibler(block: Block, m: Window = 0) -> Vector:
    """Kullback-Leibler divergence from the fitted Cauchy law.

        T = -H(y) + ⟨ln(π (1 + y²))⟩

    H is Vasicek's entropy estimate with the window `m` < n/2. The default, 0, stands for the whole number nearest √n.
    T is infinite if ties fill a window. It sees only tails that are lighter than the Cauchy law's.

    Reference: Mahdizadeh and Zamanzade, arXiv:1606.07610.
    """
    y = block[residuals]
    return math.log(math.pi) + _log_square(y) - entropy(y, m)


@mean_of
def _log_square(y: float, _: float) -> float:
    far = abs(y) > 1e100  # y² could overflow
    return select(far, 2.0, 1.0) * log(select(far, abs(y), 1.0 + y * y))
