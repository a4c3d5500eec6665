"""Quadrature under the Laplace density f(y) tilted by exp(P(x)), where P is a polynomial in x = y or x = cos y.

The tilted density can have narrow modes, and small ones far out. So panels are halved until a bound on P shows that
each is negligible or that 16 Gauss-Legendre points resolve it. In cos y, the line folds onto [0, π] with the weight
cosh(π - y)/sinh π.
"""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.vmath import LN2, cospi, exp, exp_negative, larger, log_positive, sinpi, smaller

from ..constants import ZERO

POINTS = 16
MOST_NODES = 128 * POINTS
_MOST_PANELS_TRIED = 2000
_DEEPEST = 128
_NEGLIGIBLE = 28.0  # logarithms, below the density's peak
# If the integrand stays below B on the ellipse with this semi-axis, the rule's error is about B/4^32.
_ELLIPSE, _ELLIPSE_ALLOWANCE = 2.125, 22.0


@inline
def evaluate(polynomial: Vector, degree: int, x: Vector, count: int, out: Vector) -> None:
    """A polynomial, given from the constant up, at the first `count` values of x."""
    for q in range(count):
        out[q] = polynomial[degree]
    for k in range(degree - 1, -1, -1):
        coefficient = polynomial[k]
        for q in range(count):
            out[q] = out[q] * x[q] + coefficient


@inline
def dot(a: Vector, b: Vector, count: int) -> float:
    """Σ a b over the first `count` values, a multiple of four."""
    s0, s1, s2, s3 = 0.0, 0.0, 0.0, 0.0
    for q in range(count >> 2):
        s0 += a[4 * q] * b[4 * q]
        s1 += a[4 * q + 1] * b[4 * q + 1]
        s2 += a[4 * q + 2] * b[4 * q + 2]
        s3 += a[4 * q + 3] * b[4 * q + 3]
    return (s0 + s1) + (s2 + s3)


@inline
def _reach(polynomial: Vector, degree: int) -> float:
    """A distance beyond which the leading term, which is negative, outweighs the others."""
    reach = 128.0
    for _ in range(40):
        others = 0.0
        for k in range(1, degree):
            others = (others + abs(polynomial[k])) / reach
        if others <= -polynomial[degree]:
            break
        reach *= 2.0
    return reach


@inline
def _rise(taylor: Vector, degree: int, radius: float) -> float:
    """A bound on P(x + s) - P(x) for real |s| <= radius."""
    higher = 0.0
    for k in range(degree, 2, -1):
        higher = (higher + (abs(taylor[k]) if k & 1 else larger(taylor[k], 0.0))) * radius
    slope, curvature = abs(taylor[1]), taylor[2] if degree > 1 else 0.0
    s = smaller(-0.5 * slope / curvature, radius) if curvature < 0.0 else radius
    return s * (slope + curvature * s) + higher * radius * radius


@inline
def _swing(taylor: Vector, degree: int, radius: float) -> float:
    """A bound on |P(x + s) - P(x)| for complex |s| <= radius."""
    total = 0.0
    for k in range(degree, 0, -1):
        total = (total + abs(taylor[k])) * radius
    return total


@inline
def _cosine_radius(cosine: float, sine: float, radius: float) -> float:
    """A bound on |cos(y + s) - cos y| for complex |s| <= radius."""
    growth = exp(radius)
    return 0.5 * (sine * (growth - 1.0 / growth) + abs(cosine) * (growth + 1.0 / growth - 2.0))


@kernel
def tilted_rule(
    polynomial: Vector,
    degree: int,
    cosines: bool,
    ceiling: float,
    rule: Matrix,
    x: Vector,
    root: Vector,
    scratch: Vector,
) -> tuple[int, float]:
    """Fill in nodes x and the square roots of their probabilities. Returns their count and ln ∫ f exp(P).

    P has no constant term. The logarithm is given as infinite if it is plainly above `ceiling`, or out of reach.
    """
    centres, halves, taylor = scratch[:_DEEPEST], scratch[_DEEPEST : 2 * _DEEPEST], scratch[2 * _DEEPEST :]
    half = 0.5 * (math.pi if cosines else _reach(polynomial, degree))
    centres[0], halves[0], centres[1], halves[1] = half, half, -half, half
    waiting, count, peak = 1 if cosines else 2, ZERO, -math.inf if cosines else 0.0
    for _ in range(_MOST_PANELS_TRIED):
        if waiting == 0:
            break
        waiting -= 1
        centre, half = centres[waiting], halves[waiting]
        at = cospi(centre * (1 / math.pi)) if cosines else centre
        for k in range(degree + 1):
            taylor[k] = polynomial[k]
        for j in range(degree):
            carry = taylor[degree]
            for k in range(degree - 1, j - 1, -1):
                carry = taylor[np.uint64(k)] + at * carry
                taylor[np.uint64(k)] = carry
        height = taylor[0] - abs(centre)
        peak = larger(peak, height)
        if not peak < ceiling + 30.0 or count == MOST_NODES or waiting + 2 > _DEEPEST:
            return ZERO, math.inf
        if cosines:
            sine = sinpi(centre * (1 / math.pi))
            rise = half + _rise(taylor, degree, _cosine_radius(at, sine, half))
            swing = _ELLIPSE * half * degree + _swing(taylor, degree, _cosine_radius(at, sine, _ELLIPSE * half))
            uphill = -taylor[1]
        else:
            taylor[1] -= math.copysign(1.0, centre)
            moment = degree * log_positive(1.0 + 0.25 * (abs(centre) + half))  # a far mode counts in the moments
            rise, swing = (
                2.0 * moment + _rise(taylor, degree, half),
                0.5 * moment + _swing(taylor, degree, _ELLIPSE * half),
            )
            uphill = taylor[1]
        if height + rise < peak - _NEGLIGIBLE:
            continue
        if height + swing < peak + _ELLIPSE_ALLOWANCE:
            for q in range(POINTS):
                x[np.uint64(count + q)], root[np.uint64(count + q)] = centre + half * rule[0, q], half * rule[1, q]
            count += POINTS
        else:  # the higher half goes first, so that the peak is known early
            step = math.copysign(0.5 * half, uphill)
            centres[waiting], centres[waiting + 1] = centre - step, centre + step
            halves[waiting], halves[waiting + 1] = 0.5 * half, 0.5 * half
            waiting += 2
    if waiting:
        return ZERO, math.inf
    return count, _weigh(polynomial, degree, cosines, peak, count, x, root, scratch)


@kernel
def _weigh(
    polynomial: Vector, degree: int, cosines: bool, peak: float, count: int, x: Vector, root: Vector, exponent: Vector
) -> float:
    """Turn points y and their plain weights into nodes and roots of probabilities. Returns ln ∫ f exp(P)."""
    if cosines:
        for q in range(count):
            root[q] *= (exp_negative(-x[q]) + exp_negative(x[q] - 2 * math.pi)) * (2 / (1 - math.exp(-2 * math.pi)))
            x[q] = cospi(x[q] * (1 / math.pi))
    evaluate(polynomial, degree, x, count, exponent)
    decay = 0.0 if cosines else 1.0
    for q in range(count):
        root[q] = math.sqrt(root[q]) * exp(0.5 * larger(exponent[q] - decay * abs(x[q]) - peak, -400.0))
    total = dot(root, root, count)
    inverse = 1.0 / math.sqrt(total)
    for q in range(count):
        root[q] *= inverse
    return peak + log_positive(total) - LN2 if 1e-300 < total < math.inf else math.inf
