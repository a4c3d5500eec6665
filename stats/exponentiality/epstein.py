"""Epstein's test on the logarithms of the spacings."""

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from .. import elementwise
from ..pvalues import chi_squared_pvalue, log_spacings_chi_squared
from .common import register_exponentiality, spacings


def _correction(n: int) -> float:
    return 1 + (n + 1) / (6 * n)


def _pvalue(statistic: Vector, n: int) -> Vector:
    return chi_squared_pvalue(n)(log_spacings_chi_squared(statistic * _correction(n), n))


@register_exponentiality(label="EPS", pvalue=_pvalue, tie_sensitive=True, confirmed_by="exptest")
def exponential_epstein(block: Block) -> Vector:
    """Epstein's test that the normalised spacings have one mean, which is Bartlett's test on them.

        E = -2 Σ ln e_i / (1 + (n + 1)/(6n))

    The p-value comes from the χ² law with n degrees of freedom, moved and scaled to the exact null mean and variance.
    Its size at level 5% is 5.0% at n = 20. A tie or a zero makes E infinite: do not use it on rounded data.

    Reference: Epstein (1960), Technometrics 2.
    """
    return -2 * elementwise.log(block[spacings]).sum(axis=0) / _correction(block.n)
