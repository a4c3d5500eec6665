"""Volkova's test by Rossberg's characterisation."""

import math

from gofpower.catalog import SIGNED, Block
from gofpower.numerics.arrays import Vector

from ..pair_sums import QUADRATIC_MAX_N
from ..sums import weighted_sum
from .common import ranks, register_exponentiality
from .counts import count_below, short_gaps


@register_exponentiality(label="R", alter=SIGNED, discrete=True, max_n=QUADRATIC_MAX_N, confirmed_by="exptest")
def exponential_rossberg(block: Block) -> Vector:
    """Compares the first gap of three values with the lesser of two. An increasing hazard makes it large.

        R = ⟨H(x_k) - G(x_k)⟩

    H(t) is the share of triples whose two least values differ by less than t, and G(t) the share of pairs whose
    lesser value is below t. Under the null they estimate the same law.

    Reference: Volkova (2010), Journal of Mathematical Sciences 167, 486-494.
    """
    n, below = block.n, count_below(block, 1, 1, False)
    triples, pairs = weighted_sum(block[short_gaps], n - ranks(n)), (below * (2 * n - 1 - below)).sum(axis=0) / 2
    # Over one denominator the counts stay whole, so that equal values of R are equal to the last bit.
    return (3 * triples - (n - 2) * pairs) / (3 * n * math.comb(n, 3))
