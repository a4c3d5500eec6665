"""The test by Lin and Wong's divergence."""

from gofpower.catalog import Block, Evidence
from gofpower.numerics.arrays import Vector

from .. import elementwise
from ..entropy_windows import Window, window
from ..spacings import window_spacings
from .common import decayed, register_exponentiality, scaled


@register_exponentiality(
    label="LW",
    min_n=lambda m: max(3, 2 * m + 1),
    tie_sensitive=True,
    confirmed_by=Evidence.FORMULA,
    definition_unconfirmed=True,
)
def exponential_lin_wong(block: Block, m: Window = 0) -> Vector:
    """Lin and Wong's divergence of a spacing estimate of the density from the fitted one.

        D = -⟨ln((1 + r_i exp(-y_i))/2)⟩,  r_i = n (y_min(i+m, n) - y_max(i-m, 1))/(2m)

    `m` is the window, below n/2, and 0 stands for min(⌊√n + 1/2⌋, ⌊(n - 1)/2⌋). Against a mildly decreasing hazard
    its power is below its level.

    Reference: Abbasnejad, Arghami and Tavakoli (2012), Journal of the Iranian Statistical Society 11, 191-202.
    """
    m = window(block.n, m)
    halves = block.n / (4 * m) * window_spacings(block[scaled], m) * block[decayed, 1]
    return -elementwise.log(0.5 + halves).mean(axis=0)
