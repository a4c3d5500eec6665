"""The entropy test of the Pareto family."""

from gofpower.catalog import Block
from gofpower.numerics.arrays import Vector

from .. import elementwise
from ..entropy import entropy_min_n
from ..entropy_windows import Window, window
from ..spacings import vasicek_entropy, window_spacings
from .common import log_residuals, register_pareto
from .family import Bound


@register_pareto(label=r"\mathrm{KL}_{m}", min_n=lambda scale, m: entropy_min_n(m) + (scale == 0), tie_sensitive=True)
def pareto_kullback_leibler(block: Block, scale: Bound = 1, m: Window = 0) -> Vector:
    """Kullback-Leibler divergence from the fitted Pareto law.

        T = 2 - H(y)

    H is Vasicek's entropy estimate with the window `m` < n/2. The default, 0, stands for the whole number nearest √n.
    T is infinite if ties fill a window.

    Reference: Ndwandwe, Allison, Santana and Visagie (2023), arXiv:2211.10088.
    """
    logs = block[log_residuals, scale]
    n, m = len(logs), window(len(logs), m)
    # A window's width is its upper end times 1 - lower/upper.
    shares, log_uppers = -elementwise.expm1(window_spacings(logs, m), -1), logs[m:].sum(axis=0) + m * logs[-1]
    return 2 - vasicek_entropy(shares, m) - log_uppers / n
