"""Lilliefors's form of the Kolmogorov-Smirnov test."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from .distances import distances

_STEPHENS = {
    0.302: (1.0,),
    0.5: (2.76773, -19.828315, 80.709644, -138.55152, 81.218052),
    0.9: (-4.901232, 40.662806, -97.490286, 94.029866, -32.355711),
    1.31: (6.198765, -19.558097, 23.186922, -12.234627, 2.423045),
}


def _pvalue(d: Vector, n: int) -> Vector:
    capped = min(n, 100)
    y = d * (n / capped) ** 0.49 * math.sqrt(capped + 2.78019)
    tail = np.exp(-7.01256 * y**2 + 2.99587 * y - 0.122119 + 0.974598 / math.sqrt(capped) + 1.67997 / capped)
    k = d * (math.sqrt(n) - 0.01 + 0.85 / math.sqrt(n))
    body = np.select([k <= end for end in _STEPHENS], [polyval(k, terms) for terms in _STEPHENS.values()])
    return np.where(tail <= 0.1, tail, body)


@register_stat(
    1,
    label=r"K\text{-}S",
    null="normal",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=_pvalue,
    pvalue_n=(5, None),
    invariance=Invariance.AFFINE,
)
def lilliefors(block: Block) -> Vector:
    """Lilliefors (Kolmogorov-Smirnov) distance from the fitted normal law.

        D = max_i max(i/n - u_i, u_i - (i - 1)/n)

    Differs from PoweR: PoweR loses digits when the mean is large beside the spread. Here the data are centred
    first.

    Reference: Lilliefors (1967), JASA 62, 399-402. P-value: Dallal and Wilkinson (1986), The American
    Statistician 40, 294-296, and Stephens (1974), JASA 69, 730-737.
    """
    return block[distances].kolmogorov
