"""Bontemps and Meddahi's tests on Hermite moments."""

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.numerics.arrays import Vector

from ..pvalues import chi_squared_pvalue
from .hermite import hermite_scores


@register_stat(
    14,
    label="BM_{3-4}",
    null="normal",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(2),
    invariance=Invariance.AFFINE,
)
def bontemps_meddahi_34(block: Block) -> Vector:
    """Bontemps-Meddahi test on the Hermite polynomials of orders 3 and 4.

        BM = S_3² + S_4²,  S_j = Σ H_j((x_i - x̄)/s) / √n

    H_j is the orthonormal Hermite polynomial of degree j. The chi-squared p-value is conservative (size 1.8% at
    n = 20 and 3.8% at n = 100, for a nominal 5%): prefer `pvalue_mc`.

    Differs from PoweR: PoweR loses digits when the mean is large beside the spread. Here the data are
    centred first.

    Reference: Bontemps and Meddahi (2005), Journal of Econometrics 124, 149-186.
    """
    return np.square(block[hermite_scores][:2]).sum(axis=0)


@register_stat(
    15,
    label="BM_{3-6}",
    null="normal",
    alter=Alter.LARGE,
    min_n=4,
    pvalue=chi_squared_pvalue(4),
    invariance=Invariance.AFFINE,
)
def bontemps_meddahi_36(block: Block) -> Vector:
    """Bontemps-Meddahi test on the Hermite polynomials of orders 3 to 6.

        BM = S_3² + S_4² + S_5² + S_6²,  S_j = Σ H_j((x_i - x̄)/s) / √n

    H_j is the orthonormal Hermite polynomial of degree j. The chi-squared p-value is rough (size 1.2% at n = 20,
    3.5% at n = 100 and 6.0% at n = 1000, for a nominal 5%): prefer `pvalue_mc`.

    Differs from PoweR: the p-value has 4 degrees of freedom, one for each square. PoweR's has 2, and a size of
    14% at n = 1000. PoweR also loses digits when the mean is large beside the spread.

    Reference: Bontemps and Meddahi (2005), Journal of Econometrics 124, 149-186.
    """
    return np.square(block[hermite_scores][:4]).sum(axis=0)
