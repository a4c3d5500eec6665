"""The loops that apply a law's formula to a block.

The catalogue's own formulas have no branches, so they take whole packs. A user's may be any code that numba can
compile, and gets one number at a time, in a loop that LLVM vectorises where it can.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

from ..numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from ..numerics.compiler.packs import PACK, load, prefetch, spread, store
from ..numerics.jit import inline, specialized
from ..numerics.variates import sum_shares
from ..numerics.vmath import larger

Formula: TypeAlias = Callable[..., float]
Params: TypeAlias = tuple[float, ...]


def _takes_packs(formula: Formula) -> bool:
    return formula.__module__.startswith("gofpower.")


def inversion_loop(quantile: Formula) -> Callable[[Matrix, Vector, Params], None]:
    """Overwrite `exponential_sums` with quantiles. Rounding must not undo their order where the function is flat."""
    compiled = inline(quantile)

    def invert_packs(sums: Matrix, total: Vector, params: Params) -> None:
        n, replicates = sums.shape
        for r in range(0, replicates, PACK):
            whole, previous = load(total, r), spread(-math.inf)
            inverse = 1.0 / whole
            for i in range(n):
                prefetch(sums, (i, r))
                u, v = sum_shares(load(sums, (i, r)), whole, inverse)
                previous = larger(previous, compiled(u, v, *params))
                store(sums, (i, r), previous)

    def invert(sums: Matrix, total: Vector, params: Params) -> None:
        n, replicates = sums.shape
        inverse, previous = empty_vector(replicates), filled_vector(replicates, -math.inf)
        for r in range(replicates):
            inverse[r] = 1.0 / total[r]
        for i in range(n):
            for r in range(replicates):
                u, v = sum_shares(sums[i, r], total[r], inverse[r])
                sums[i, r] = previous[r] = larger(previous[r], compiled(u, v, *params))

    return specialized(invert_packs if _takes_packs(quantile) else invert, quantile)


def monotone_loop(function: Formula) -> Callable[[Matrix, Params], None]:
    """Overwrite x with a function of it that increases down each column, in spite of rounding."""
    compiled = inline(function)

    def apply_to_packs(x: Matrix, params: Params) -> None:
        n, replicates = x.shape
        for r in range(0, replicates, PACK):
            previous = spread(-math.inf)
            for i in range(n):
                prefetch(x, (i, r))
                previous = larger(previous, compiled(load(x, (i, r)), *params))
                store(x, (i, r), previous)

    def apply(x: Matrix, params: Params) -> None:
        n, replicates = x.shape
        previous = filled_vector(replicates, -math.inf)
        for i in range(n):
            for r in range(replicates):
                x[i, r] = previous[r] = larger(previous[r], compiled(x[i, r], *params))

    return specialized(apply_to_packs if _takes_packs(function) else apply, function)


def elementwise_loop(formula: Formula) -> Callable[[Matrix, Matrix, Params], None]:
    """Overwrite x with a function of x and y."""
    compiled = inline(formula)

    def apply_to_packs(x: Matrix, y: Matrix, params: Params) -> None:
        n, replicates = x.shape
        for i in range(n):
            for r in range(0, replicates, PACK):
                store(x, (i, r), compiled(load(x, (i, r)), load(y, (i, r)), *params))

    def apply(x: Matrix, y: Matrix, params: Params) -> None:
        n, replicates = x.shape
        for i in range(n):
            for r in range(replicates):
                x[i, r] = compiled(x[i, r], y[i, r], *params)

    return specialized(apply_to_packs if _takes_packs(formula) else apply, formula)
