"""The entropy test of the logistic family."""

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import laplace_standardized
from gofpower.numerics.arrays import Vector
from gofpower.numerics.vmath import exp_negative, log

from ..entropy import entropy, entropy_min_n
from ..entropy_windows import Window
from ..term_means import mean_of
from .common import register_logistic, residuals
from .family import likelihood_fit


@register_logistic(
    label=r"\mathrm{KL}_{m}",
    min_n=entropy_min_n,
    tie_sensitive=True,
    confirmed_by="SciPy",
    definition_unconfirmed=True,
    citation_unverified=True,
)
def logistic_kullback_leibler(block: Block, m: Window = 0) -> Vector:
    """Kullback-Leibler divergence from the logistic law fitted by maximum likelihood.

        T = -H(y) + 2 ⟨ln(2 cosh(y/2))⟩

    H is Vasicek's entropy estimate with the window `m` < n/2. The default, 0, stands for the whole number nearest √n.
    T is infinite if ties fill a window.

    Reference: Alizadeh Noughabi (2015).
    """
    slope, _ = block[likelihood_fit]  # beside a far outlier, the shift would round the other values together
    return _surprise(block[residuals, 0]) - entropy(block[laplace_standardized], m) - np.log(slope)


@mean_of
def _surprise(y: float, _: float) -> float:
    return abs(y) + 2.0 * log(1.0 + exp_negative(-abs(y)))
