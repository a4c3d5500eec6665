"""The likelihood ratio test against the Weibull law."""

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from ..gumbel.likelihood import location_and_scale, minimum_fit
from ..log_ratios import log_ratios, logarithms
from ..pvalues import chi_squared_pvalue
from .common import register_exponentiality


@register_exponentiality(label="LR", pvalue=chi_squared_pvalue(1), confirmed_by="EWGoF")
def exponential_weibull_lr(block: Block) -> Vector:
    """Twice the log likelihood ratio of the fitted Weibull law, of shape β, to the fitted exponential.

        R = 2n (ln β - ln⟨y_i^β⟩ + (β - 1) ⟨ln y_i⟩)

    A zero makes it infinite. The p-value is from the χ² law with 1 degree of freedom. Its size at level 5% is 6.0% at
    n = 20.

    Reference: Cox and Oakes (1984), Analysis of Survival Data.
    """
    logs = block[logarithms]
    slope, shift = logs[minimum_fit]  # the shift is β ⟨ln y⟩ - ln⟨y^β⟩
    shape = 1 / location_and_scale(logs, slope, shift)[1]
    ratio = 2 * block.n * (np.log(shape) + shift - block[log_ratios].mean(axis=0))
    return np.where((block.sorted[0] == 0) | (block.sorted[0] == block.sorted[-1]), np.inf, ratio)
