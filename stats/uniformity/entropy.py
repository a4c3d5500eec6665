"""Tests on the density estimate from windows of 2m spacings."""

from typing import Annotated

from gofpower.catalog import Alter, Block, at_least
from gofpower.numerics.arrays import Matrix, Vector

from ..spacings import informational_energy, vasicek_entropy, window_spacings
from .common import clamped, register_uniformity


def _min_n(m: int) -> int:
    return max(4, 2 * m + 1)


@register_uniformity(76, label="H(m,n)", alter=Alter.SMALL, min_n=_min_n, tie_sensitive=True)
def vasicek_uniform(block: Block, m: Annotated[int, at_least(1)] = 2) -> Vector:
    """Vasicek's entropy estimate. Small values reject.

        H = (1/n) Σ ln r_i,  r_i = n (u_min(i+m, n) - u_max(i-m, 1))/(2m)

    `m` is the window, with 1 ≤ m < n/2. H is -∞ if ties fill a window.

    Reference: Vasicek (1976); Dudewicz and van der Meulen (1981).
    """
    return vasicek_entropy(block[_windows, m], m)


@register_uniformity(79, label="E_{m,n}", min_n=_min_n, tie_sensitive=True)
def pardo(block: Block, m: Annotated[int, at_least(1)] = 2) -> Vector:
    """Pardo's informational energy.

        E = (1/n) Σ 1/r_i,  r_i = n (u_min(i+m, n) - u_max(i-m, 1))/(2m)

    `m` is the window, with 1 ≤ m < n/2. E is infinite if ties fill a window.

    Reference: Pardo (2003).
    """
    return informational_energy(block[_windows, m], m)


def _windows(block: Block, m: int) -> Matrix:
    return window_spacings(block[clamped], m)
