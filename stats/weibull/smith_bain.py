"""Smith and Bain's test of the Weibull family."""

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector
from gofpower.numerics.jit import per_n

from ..log_ratios import logarithms
from ..normality.fitted import correlation, unit_norm
from .common import register_weibull


@register_weibull(label=r"\mathrm{SB}")
def weibull_smith_bain(block: Block) -> Vector:
    """Smith and Bain's test on the correlation of the Weibull probability plot.

        T = n (1 - r²),  r the correlation of ln x_i with ln(-ln(1 - i/(n + 1)))

    The R package EWGoF 2.2.2 gives this value only on data that are already sorted.

    Reference: Smith and Bain (1976), Communications in Statistics - Theory and Methods 5, 119-132.
    """
    return smith_bain(block[logarithms])


def smith_bain(logs: Block) -> Vector:
    """Of a sample from the Gumbel law for minima."""
    return logs.n * (1 - correlation(logs, _scores(logs.n)) ** 2)


@per_n
def _scores(n: int) -> Vector:
    scores = np.log(-np.log1p(-np.arange(1, n + 1) / (n + 1)))
    return unit_norm(scores - scores.mean())
