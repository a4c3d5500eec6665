"""Integrals over 0 < t < 1 of the square of a mean over the counts, such as their generating function.

Their closed forms are sums over pairs that lose a factor nλ² to cancellation. With t = e^-s, the integrand is a smooth
bump on the scale of ln s, where the trapezoid rule converges geometrically, whatever the size of the counts.
"""

import math
from collections.abc import Callable

import numpy as np

from gofpower.catalog import Block
from gofpower.numerics.arrays import Matrix, Vector, empty_vector
from gofpower.numerics.jit import specialized

from ..counts import fitted_mean
from .common import LARGEST_COUNT

_STEP = 0.25
_S = 40 * np.exp(-_STEP * np.arange(256))
_U = -np.expm1(-_S)
_SPAN = 4e6  # near s = 0 the integrand is at most (sx)³, and this takes s down to 1e-5/x


def squared_integral(term: Callable[[float, float, float, float], float]) -> Callable[[Block, float], Vector]:
    """Make `integral(block, a)`, which is n ∫ (mean of term(x, λ, -ln t, 1 - t))² t^a dt. `term` is `@inline`."""

    def over_nodes(x: Matrix, means: Vector, a: float, s: Vector, u: Vector, weights: Vector) -> Vector:
        n, out, total = len(x), means.copy(), empty_vector(len(s))
        for r in range(len(means)):
            rate = means[r]
            if not rate > 0.0:
                continue
            nodes = min(len(s), 8 * math.ceil(math.log(_SPAN * (x[-1, r] + a + 1.0)) / (8 * _STEP)))
            for k in range(nodes):
                total[k] = 0.0
            start = 0
            for i in range(n):
                value = x[i, r]
                if i == n - 1 or x[i + 1, r] > value:
                    for k in range(nodes):
                        total[k] += (i + 1.0 - start) * term(value, rate, s[k], u[k])
                    start = i + 1
            integral = 0.0
            for k in range(nodes):
                integral += weights[k] * total[k] * total[k]
            out[r] = integral / n
        return out

    loop = specialized(over_nodes, term)

    def integral(block: Block, a: float) -> Vector:
        return loop(block.sorted, fitted_mean(block, LARGEST_COUNT), a, _S, _U, _STEP * _S * np.exp(-(a + 1) * _S))

    return integral
