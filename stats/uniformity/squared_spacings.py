"""Tests on sums of squared spacings."""

from typing import Annotated

from gofpower.catalog import Block, at_least
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.jit import kernel

from .common import clamped, register_uniformity, with_ends


@register_uniformity(70, label="G(n)", tie_sensitive=True)
def greenwood(block: Block) -> Vector:
    """Greenwood's sum of squared spacings.

        G = Σ d_i²,  over i = 1, ..., N

    Its null mean is 2/(n + 2).

    Reference: Greenwood (1946).
    """
    return block[_squares, 1]


@register_uniformity(71, label="Q", tie_sensitive=True)
def quesenberry_miller(block: Block) -> Vector:
    """Quesenberry-Miller Q, which adds the products of adjacent spacings to Greenwood's G.

        Q = d_1² + ... + d_N² + Σ d_i d_(i+1)

    Reference: Quesenberry and Miller (1977).
    """
    u = block[clamped]
    # Σ (d_i + d_(i+1))² has every term of Q twice, but for the squares of the two end spacings.
    return (block[_squares, 2] + u[0] ** 2 + (1 - u[-1]) ** 2) / 2


@register_uniformity(75, label="S_{n}^{(m)}", min_n=lambda m: max(4, m), tie_sensitive=True)
def cressie_square(block: Block, m: Annotated[int, at_least(1)] = 2) -> Vector:
    """Cressie's sum of squared m-spacings.

        S = n² Σ (u_(i+m) - u_i)²,  over i = 0, ..., N - m

    `m` is the order of the spacings, from 1 to n.

    Differs from PoweR: version 1.1.4 overflows in n² for n > 46,340, and does not check the range of m.

    Reference: Cressie (1979).
    """
    return float(block.n) ** 2 * block[_squares, m]


@register_uniformity(77, label="A^{*}(n)", tie_sensitive=True)
def swartz(block: Block) -> Vector:
    """Swartz's A*, on the cell of [0, 1] that is nearest to each value.

        A* = (n/2) Σ ((w_(i+1) - w_(i-1))/2 - 1/n)²

    Here w_i = u_i, but for the mirror images w_0 = -u_1 and w_N = 2 - u_n.

    Reference: Swartz (1992).
    """
    u, mean = block[clamped], 2 / block.n
    ends = (u[0] + u[1] - mean) ** 2 + (2 - u[-1] - u[-2] - mean) ** 2
    return block.n / 8 * (squared_spacings(u, 2, mean) + ends)


def _squares(block: Block, lag: int) -> Vector:
    return squared_spacings(block[with_ends], lag, 0.0)


@kernel
def squared_spacings(u: Matrix, lag: int, center: float) -> Vector:
    """Σ (u[i + lag] - u[i] - center)² for each column."""
    n, replicates = u.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n - lag):
        for r in range(replicates):
            total[r] += (u[i + lag, r] - u[i, r] - center) ** 2
    return total
