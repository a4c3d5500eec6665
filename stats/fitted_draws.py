"""Samples from fitted laws, where each column of a block has parameters of its own."""

import functools
import math
from collections.abc import Callable

from gofpower.catalog import Draws, Sorted
from gofpower.catalog.law import law, sampler
from gofpower.catalog.registry import builtin_names
from gofpower.catalog.sampler import Sampler
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import inline, specialized
from gofpower.numerics.streams import Streams
from gofpower.numerics.vmath import larger


def from_standard(formula: Callable[[float, float, float], float]) -> Callable[..., Draws]:
    """Turn `formula(z, p, q)`, increasing in z, into `draw(standard, streams, n, p, q)`.

    z comes from the law named `standard`, and p and q have a value for each column. Sorted draws stay sorted.
    """
    compiled = inline(formula)

    def apply(x: Matrix, p: Vector, q: Vector, ordered: bool) -> None:
        n, replicates = x.shape
        previous = filled_vector(replicates, -math.inf)
        for i in range(n):
            for r in range(replicates):
                value = larger(previous[r], compiled(x[i, r], p[r], q[r]))  # rounding must not undo the order
                previous[r] = select(ordered, value, -math.inf)
                x[i, r] = value

    loop = specialized(apply, formula)

    def draw(standard: str, streams: Streams, n: int, p: Vector, q: Vector) -> Draws:
        draws = _sampler(standard).draw(streams, n)
        loop(draws.values if isinstance(draws, Sorted) else draws, p, q, isinstance(draws, Sorted))
        return draws

    return draw


@from_standard
def shifted_and_scaled(z: float, loc: float, scale: float) -> float:
    return loc + scale * z


@functools.cache
def _sampler(name: str) -> Sampler:
    with builtin_names():
        return sampler(law(name))
