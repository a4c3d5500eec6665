"""The closed form T = (1/n) Σ_j Σ_k R_0(y_j - y_k) - 2 Σ_j R_1(y_j) + n R_2(0).

R_0, R_1 and R_2 are the cosine transforms of P² w, P ψ w and ψ² w.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import horner
from gofpower.numerics.jit import inline, specialized
from gofpower.numerics.vmath import exp_negative

from .terms import Bump, Exponential, Target, Weight

Polynomial: TypeAlias = tuple[float, ...]
Transform: TypeAlias = tuple[float, Polynomial]
"""A function of s = scale d²: the scale, and a polynomial with its highest power first."""

_WIDEST = 3.0  # beyond it the three terms cancel


def pair_cost(n: int, target: Target, weight: Weight) -> float:
    """Nanoseconds an observation, roughly, or infinity if there is no closed form that keeps its digits."""
    if weight.width > _WIDEST or weight.center:
        return math.inf
    if isinstance(weight, Exponential) and not target.spread:
        return 0.13 * n
    if isinstance(weight, Bump) and not (weight.power and target.gain):
        return 0.4 * n
    return math.inf


def by_pairs(y: Matrix, target: Target, weight: Weight) -> Vector:
    """T, where `pair_cost` is finite."""
    gain, variance = target.gain, target.spread**2
    terms = [(2 * gain, gain * gain, 0.0), (gain, 0.0, variance), (0.0, 0.0, 2 * variance)]
    if isinstance(weight, Exponential):
        return _rational_form(y, *(_exponential_transform(weight.a, p2, p4) for p2, p4, _ in terms))
    assert isinstance(weight, Bump)
    return _gaussian_form(y, *(_bump_transform(weight, *term) for term in terms))


def _exponential_transform(a: float, p2: float, p4: float) -> Transform:
    """Of (1 + p2 t² + p4 t⁴) exp(-a |t|)."""
    second, fourth = 4 * p2 / a**3, 48 * p4 / a**5
    return a**-2, (16 * fourth, -20 * fourth, 5 * fourth + 4 * second, -3 * second, 2 / a)


def _bump_transform(weight: Bump, p2: float, p4: float, variance: float) -> Transform:
    """Of (1 + p2 t² + p4 t⁴) exp(-variance t²/2) w(t)."""
    b = weight.alpha**2 + variance
    zeroth, second, fourth = (0.0, weight.alpha**2 / b, 0.0) if weight.power else (1.0, p2 / b, p4 / b**2)
    height = weight.alpha / math.sqrt(b)
    return -0.5 / b, (4 * fourth * height, (2 * second + 12 * fourth) * height, (zeroth + second + 3 * fourth) * height)


@inline
def _rational(s: float, polynomial: Polynomial) -> float:
    u = 1.0 / (1.0 + s)
    return u * horner(u, polynomial)


@inline
def _gaussian(s: float, polynomial: Polynomial) -> float:
    return exp_negative(s) * horner(s, polynomial)


def _form(value: Callable[[float, Polynomial], float]) -> Callable[..., Vector]:
    def form(y: Matrix, pair: Transform, single: Transform, constant: Transform) -> Vector:
        n, replicates = y.shape
        total, row = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
        share = value(0.0, pair[1]) / n + value(0.0, constant[1])
        for j in range(n):
            for k in range(j):
                for r in range(replicates):
                    d = y[j, r] - y[k, r]
                    row[r] += value(pair[0] * d * d, pair[1])
            for r in range(replicates):
                total[r] += 2.0 / n * row[r] - 2.0 * value(single[0] * y[j, r] * y[j, r], single[1]) + share
                row[r] = 0.0
        return total

    return specialized(form, value)


_rational_form, _gaussian_form = _form(_rational), _form(_gaussian)
