"""The entropy test of the gamma family."""

import math

import numpy as np
import scipy

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from ..entropy import entropy, entropy_min_n
from ..entropy_windows import Window
from ..log_ratios import sample_mean
from .common import register_gamma
from .family import gamma_shape


@register_gamma(label=r"\mathrm{KL}_{m}", min_n=entropy_min_n, tie_sensitive=True, confirmed_by="vsgoftest")
def gamma_kullback_leibler(block: Block, m: Window = 0) -> Vector:
    """Kullback-Leibler divergence from the fitted gamma law, with a fixed window.

        T = -H(y) + ln Γ(κ) + κ - (κ - 1) ⟨ln y⟩

    H is Vasicek's entropy estimate with the window `m` < n/2. The default, 0, stands for the whole number nearest √n.
    T is infinite if ties fill a window. The bootstrap is conservative at small shapes: at the 5% level and n = 20,
    with 199 bootstrap samples, the size is 2% at shape 0.5 and under 1% at shape 0.25.

    Reference: Song (2002), IEEE Transactions on Information Theory 48, 1103-1117.
    """
    shape = block[gamma_shape]
    return _gamma_entropy(shape) + np.log(block[sample_mean] / shape) - entropy(block.sorted, m)


def _gamma_entropy(shape: Vector) -> Vector:
    """The terms after H(y), since ⟨ln y⟩ = ψ(κ). They cancel at a large shape, where their expansion takes over."""
    direct = scipy.special.gammaln(shape) + shape - (shape - 1) * scipy.special.digamma(shape)
    expansion = np.log(2 * math.pi * shape) / 2 + np.polyval([1 / 120, -1 / 90, -1 / 12, -1 / 3, 1 / 2], 1 / shape)
    return np.where(shape < 250, direct, expansion)
