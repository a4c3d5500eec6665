"""A costly function, tabulated once as a polynomial on each of a row of equal intervals."""

from collections.abc import Callable

import numpy as np

from gofpower.numerics.arrays import Vector

_NODES = 16


class Piecewise:
    """Chebyshev interpolants of `function` on `count` intervals of one `width`, the first from `start`.

    `function` is given the nodes of one interval at a time, and must be smooth inside each.
    """

    def __init__(self, function: Callable[[Vector], Vector], start: float, width: float, count: int) -> None:
        self._start, self._width = start, width
        nodes = np.polynomial.chebyshev.chebpts1(_NODES)
        values = [function(start + width * (piece + (nodes + 1) / 2)) for piece in range(count)]
        self._coefficients = np.polynomial.chebyshev.chebfit(nodes, np.transpose(values), _NODES - 1)

    @property
    def error(self) -> float:
        """An estimate of the largest error, from the last coefficients."""
        return float(np.abs(self._coefficients[-3:]).sum(axis=0).max())

    def __call__(self, x: Vector) -> Vector:
        """The function at each x, or at the nearer end for an x outside the table."""
        count = self._coefficients.shape[1]
        position = np.clip((x - self._start) / self._width, 0, count)
        piece = np.minimum(position.astype(np.intp), count - 1)
        return np.polynomial.chebyshev.chebval(2 * (position - piece) - 1, self._coefficients[:, piece], tensor=False)
