"""Vasicek's entropy test of normality."""

import numpy as np

from gofpower.catalog import Alter, Block
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Vector

from ..entropy import entropy
from ..entropy_windows import Window
from .common import register_normality


@register_normality(
    label="K_{mn}",
    tie_sensitive=True,
    confirmed_by="SciPy",
    alter=Alter.SMALL,
    min_n=lambda m: max(5, 2 * m + 1),
)
def normal_vasicek(block: Block, m: Window = 0) -> Vector:
    """Vasicek's entropy test. Small values reject, since no law of its variance has more entropy than the normal.

        K = exp((1/n) Σ ln r_i)/√m_2,  r_i = n (x(min(i + m, n)) - x(max(i - m, 1)))/(2m)

    `m` is the window, with m < n/2, and 0 stands for the whole number nearest √n. K is 0 if ties fill a window.

    Reference: Vasicek (1976), Journal of the Royal Statistical Society B 38, 54-59.
    """
    return np.exp(entropy(block[standardized], m))
