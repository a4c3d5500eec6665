"""Gauss-Legendre quadrature."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Matrix
from .jit import per_n


@per_n
def legendre_rule(size: int) -> Matrix:
    """The nodes on [-1, 1] in one row, and their weights in another."""
    return np.array(np.polynomial.legendre.leggauss(size))


def panel_rule(edges: NDArray[Any], size: int = 16) -> tuple[NDArray[Any], NDArray[Any]]:
    """Nodes and weights for the panels between successive `edges`, which may be complex."""
    nodes, weights = legendre_rule(size)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + nodes)).ravel(), (half * weights).ravel()
