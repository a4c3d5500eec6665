"""The Anderson-Darling test on the total time on test."""

from gofpower.catalog import Block, Evidence
from gofpower.numerics.arrays import Vector

from .. import elementwise
from ..edf import anderson_darling
from .common import register_exponentiality, time_on_test, time_remaining


@register_exponentiality(
    label="A^2_{TTT}", tie_sensitive=True, confirmed_by=Evidence.INTEGRAL, definition_unconfirmed=True
)
def exponential_ttt_anderson_darling(block: Block) -> Vector:
    """Anderson-Darling distance of τ_1, ..., τ_(n-1), which under the null are a sorted uniform sample.

        A² = -N - (1/N) Σ [(2i - 1) ln τ_i + (2N + 1 - 2i) ln(1 - τ_i)],  over i ≤ N = n - 1

    It is infinite if the least value is 0, or if the two greatest are equal.

    Reference: Stephens (1986), in Goodness-of-Fit Techniques (D'Agostino and Stephens, editors), Dekker, chapter 10.
    """
    return anderson_darling(elementwise.log(block[time_on_test][:-1]), elementwise.log(block[time_remaining][:-1]))
