"""The loop over pairs of observations that serves every symmetric double sum."""

from collections.abc import Callable
from typing import Protocol, TypeAlias

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.gather import gather
from gofpower.numerics.jit import specialized

QUADRATIC_MAX_N = 20_000
"""The `max_n` of a statistic whose cost grows as n². One such sample has 2e8 pairs."""

Values: TypeAlias = tuple[float, ...]

_LANES = 512  # long enough to hide the ends of a vector loop, and short enough for the first-level cache


class PairSum(Protocol):
    def __call__(self, observations: Matrix | tuple[Matrix, ...], /, *parameters: Vector | float) -> Vector: ...


def pair_sum(term: Callable[[Values, Values, Values], float]) -> PairSum:
    """Make `total(observations, *parameters)`, the sum of `term` over all n² pairs (j, k) of each column.

    `observations` is a matrix, or a tuple of matrices of one shape. A parameter is a number, or a vector with one
    for each column. `term(first, second, parameters)` is an `@inline` function without branches, symmetric in j and k.
    It gets three tuples of numbers: each matrix at j, each matrix at k, and the parameters.

        @inline
        def _term(first: Values, second: Values, parameters: Values) -> float:
            (y_j, g_j), (y_k, g_k), (a,) = first, second, parameters
            return g_j * g_k / (y_j + y_k + a)

        pair_sum(_term)((y, g), a)

    Work out beforehand whatever depends on one observation or on the parameters alone, and divide at most once.
    """

    def half_sum(flat: tuple[Vector, ...], parameters: tuple[Vector | float, ...], width: int, lanes: int) -> Vector:
        size = flat[0].size
        total, part = filled_vector(lanes, 0.0), filled_vector(lanes, 0.0)
        for first in range(0, size, lanes):
            for second in range(first, size, width):
                for r in range(min(lanes, size - second)):
                    part[r] += term(gather(flat, first + r), gather(flat, second + r), gather(parameters, r))
                for r in range(lanes if second == first else 0):
                    part[r] *= 0.5
            for r in range(lanes):  # short sums keep more digits than one long one
                total[r] += part[r]
                part[r] = 0.0
        return total

    loop = specialized(half_sum, term)

    def total(observations: Matrix | tuple[Matrix, ...], /, *parameters: Vector | float) -> Vector:
        matrices = observations if isinstance(observations, tuple) else (observations,)
        n, width = matrices[0].shape
        # The rows of a narrow block are laid side by side, so that one long sample vectorises too.
        abreast = max(1, min(_LANES // width, n))
        flat = tuple(np.asarray(matrix, np.float64).reshape(n * width).ravel() for matrix in matrices)
        spread = tuple(_side_by_side(value, width, abreast) for value in parameters)
        return np.asarray(2.0 * loop(flat, spread, width, abreast * width).reshape(abreast, width).sum(axis=0))

    return total


def _side_by_side(parameter: Vector | float, width: int, abreast: int) -> Vector | float:
    if np.ndim(parameter) == 0:
        return float(parameter)
    return np.tile(np.asarray(parameter, np.float64).reshape(width), abreast)
