"""Lockhart, O'Reilly and Stephens's test of the Weibull family."""

from gofpower.catalog import Block
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import log

from ..log_ratios import logarithms
from .common import register_weibull
from .normalized_spacings import spacings


@register_weibull(label=r"\mathrm{LOS}", tie_sensitive=True)
def weibull_lockhart_oreilly_stephens(block: Block) -> Vector:
    """Anderson-Darling distance of the normalised spacings from uniformity.

        A² = -k - (1/k) Σ [(2i - 1) ln Z_i + (2k + 1 - 2i) ln(1 - Z_i)],  i = 1, ..., k = n - 2

    It is infinite if the two least values are equal, or the two greatest.
    The means μ_i are exact. The R package EWGoF 2.2.2 approximates them, and so its values differ.

    Reference: Lockhart, O'Reilly and Stephens (1986), Naval Research Logistics Quarterly 33, 413-421.
    """
    return lockhart_oreilly_stephens(block[logarithms])


def lockhart_oreilly_stephens(logs: Block) -> Vector:
    """Of a sample from the Gumbel law for minima."""
    return _anderson_darling(logs[spacings])


@kernel
def _anderson_darling(gaps: Matrix) -> Vector:
    """Z_i is summed from the bottom and 1 - Z_(k+1-i), which has the same weight, from the top."""
    k, replicates = len(gaps) - 1, gaps.shape[1]
    below, above = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    inverse, total = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
    for i in range(k + 1):
        for r in range(replicates):
            inverse[r] += gaps[i, r]
    for r in range(replicates):
        inverse[r] = 1.0 / inverse[r]
    for i in range(k):
        for r in range(replicates):
            below[r] += gaps[i, r] * inverse[r]
            above[r] += gaps[k - i, r] * inverse[r]
            total[r] -= 1.0 + (2 * i + 1) / k * log(below[r] * above[r])
    return total
