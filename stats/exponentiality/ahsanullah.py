"""Volkova and Nikitin's test by Ahsanullah's characterisation."""

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from ..pair_sums import QUADRATIC_MAX_N
from .common import register_exponentiality
from .counts import count_below, short_gaps


@register_exponentiality(label="I_{A}", alter=SIGNED, discrete=True, max_n=QUADRATIC_MAX_N, confirmed_by="exptest")
def exponential_ahsanullah(block: Block) -> Vector:
    """Compares |X - X'| with 2 min(X, X'), whose laws agree under the null. An increasing hazard makes it large.

        I = (#{|x_i - x_j| < x_k} - #{2 min(x_i, x_j) < x_k})/n³,  over all n³ triples

    Reference: Volkova and Nikitin (2013), Zapiski Nauchnykh Seminarov POMI 412, 69-87.
    """
    n = block.n
    gaps = 2 * block[short_gaps] + n * (block.sorted > 0)  # the gap is 0 where i = j
    minima = n**2 - (n - count_below(block, 2, 1, False)) ** 2
    return (gaps - minima).sum(axis=0) / n**3
