"""Ebrahimi, Habibullah and Soofi's test by the entropy."""

import numpy as np

from gofpower.catalog import Alter, Block
from gofpower.numerics.arrays import Vector

from ..entropy_windows import Window, window
from ..spacings import vasicek_entropy, window_spacings
from .common import register_exponentiality, rescaled, rescaled_mean


@register_exponentiality(
    label="KL_{mn}",
    alter=Alter.SMALL,
    min_n=lambda m: max(3, 2 * m + 1),
    tie_sensitive=True,
    confirmed_by="SciPy",
    citation_unverified=True,
)
def exponential_ebrahimi(block: Block, m: Window = 0) -> Vector:
    """Vasicek's entropy against the exponential's, which is the greatest for a given mean. Small values reject.

        K = exp(⟨ln r_i⟩ - 1),  r_i = n (y_min(i+m, n) - y_max(i-m, 1))/(2m)

    `m` is the window, below n/2, and 0 stands for min(⌊√n + 1/2⌋, ⌊(n - 1)/2⌋). K is 0 if ties make an r_i zero.

    Reference: Ebrahimi, Habibullah and Soofi (1992), JRSS B 54.
    """
    m = window(block.n, m)
    return np.exp(vasicek_entropy(window_spacings(block[rescaled], m), m) - 1) / block[rescaled_mean]
