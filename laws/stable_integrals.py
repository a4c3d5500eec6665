"""The density and distribution function of a stable law, by the integrals of Nolan (1997)."""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import smaller

from .quadrature import gauss_legendre

_NEAR_ONE = 2e-8  # the formula for alpha != 1 loses as much to rounding here as that for alpha = 1 is off
_END = 690.0  # the logit of the angle runs over ±_END


def tangent(alpha: float) -> float:
    """tan(π alpha/2) for alpha != 1, exact to rounding near 0, 1 and 2."""
    return math.sin(math.pi / 2 * min(alpha, 2 - alpha)) / math.sin(math.pi / 2 * (1 - alpha))


def cdf_and_pdf(z: Vector, alpha: float, beta: float) -> tuple[Vector, Vector]:
    """F and f of the standard S0 law, for alpha < 2."""
    near_one = abs(alpha - 1) < _NEAR_ONE
    mirrored = np.full(z.shape, beta < 0) if near_one else z + beta * tangent(alpha) < 0
    out = np.empty((3, z.size))
    for sign, side in ((1, ~mirrored), (-1, mirrored)):
        points = sign * z[side]
        out[:, side] = _at_one(points, abs(beta)) if near_one else _off_one(points, alpha, sign * beta)
    below, above = np.where(mirrored, out[1::-1], out[:2])
    return np.where(below < above, below, 1 - above), out[2]


def _at_one(z: Vector, beta: float) -> tuple[Vector, Vector, Vector]:
    """The masses below and above z and the density, for alpha = 1 and beta >= 0."""
    cauchy = 1 / (math.pi * (1 + z * z))
    if beta < 1e-14:
        return np.arctan2(1, -z) / math.pi, np.arctan2(1, z) / math.pi, cauchy
    below, above, peak = _integrals(-math.pi / 2 * z / beta, (1.0, beta, math.pi, 0.0, 0.0), *gauss_legendre())
    # Far out, or at a tiny beta, the density's integrand is a spike too thin for floating point.
    spike = np.maximum(abs(z), 1) > 1e9 * beta
    return below, above, np.where(spike, (1 + beta * np.sign(z)) * cauchy, peak * math.pi / (2 * beta))


def _off_one(z: Vector, alpha: float, beta: float) -> tuple[Vector, Vector, Vector]:
    """The same for alpha != 1 and z >= -beta tan(π alpha/2)."""
    t, side = abs(tangent(alpha)), math.copysign(1, 1 - alpha)
    distance, log_secant = z + beta * tangent(alpha), math.log(math.hypot(1, beta * t))
    # The angle's range, and what it and alpha times it lack of π. Each can be tiny, so none is a difference.
    span = math.atan2(t * (1 + beta), side * (1 - beta * t * t)) / alpha
    gap = math.atan2(t * (1 - beta), side * (1 + beta * t * t)) / alpha
    scaled_gap = math.atan2(t * (1 + beta), side * (beta * t * t - 1))
    if span == 0:
        return np.ones(z.shape), np.zeros(z.shape), np.zeros(z.shape)
    offset = alpha / (alpha - 1) * (np.log(distance) - log_secant) + log_secant
    kept, lost, peak = _integrals(offset, (alpha, beta, span, gap, scaled_gap), *gauss_legendre())
    below, above = (kept, lost) if alpha < 1 else (lost, kept)
    at_start = np.exp(math.lgamma(1 + 1 / alpha) - log_secant / alpha + np.log(math.sin(min(span, gap)) / math.pi))
    density = np.where(distance > 1e-250, alpha / abs(alpha - 1) * peak / distance, at_start)
    return gap / math.pi + below, above, density


@kernel
def _exponent(s: float, offset: float, form: tuple[float, ...]) -> tuple[float, float]:
    """Nolan's g, and the angle's derivative over π, where the angle's place in its range has the logit s."""
    alpha, beta, span, gap, scaled_gap = form
    odds = math.exp(s)
    right = span / (1.0 + odds)
    left = right * odds
    cosine = math.sin(min(right, gap + left))
    if alpha == 1.0:
        lever = math.pi / 2 * (1.0 - beta) + beta * left
        log_v = math.log(2 / math.pi * lever / cosine) + lever / cosine * math.sin(0.5 * (left - right)) / beta
    else:
        sine = math.sin(min(alpha * left, scaled_gap + alpha * right))
        rest = gap + (1.0 - alpha) * left if alpha < 1.0 else scaled_gap + (alpha - 1.0) * right
        log_v = alpha / (alpha - 1.0) * math.log(cosine / sine)
        log_v += math.log(math.sin(min(right + alpha * left, rest)) / cosine)
    return math.exp(smaller(offset + log_v, 700.0)), left * right / (span * math.pi)


@kernel
def _crossing(level: float, offset: float, form: tuple[float, ...]) -> float:
    """Where g, which rises with the angle for alpha <= 1 and else falls, passes a level."""
    s, step = 0.0, (_END - 40.0) / 2
    for _ in range(60):
        s += step if (_exponent(s, offset, form)[0] < level) == (form[0] <= 1.0) else -step
        step /= 2
    return s


@kernel
def _integrals(offsets: Vector, form: tuple[float, ...], nodes: Vector, weights: Vector) -> Matrix:
    """The integrals of e^-g, 1 - e^-g and g e^-g over the angle, divided by π, as three rows."""
    out = np.zeros((3, offsets.size))
    for point, offset in enumerate(offsets):
        least = _exponent(40.0 - _END if form[0] <= 1.0 else _END - 40.0, offset, form)[0]
        if least > 745.0:
            out[1, point] = form[2] / math.pi
            continue
        # Panels widen on both sides of the place where e^-g drops.
        drop = _crossing(least + 1.0, offset, form)
        first_width = min(max(abs(_crossing(least + 2.0, offset, form) - drop), 1e-13), 0.5)
        for direction in (-1.0, 1.0):
            edge, width = drop, first_width
            while direction * edge < max(direction * drop, 0.0) + 37.0:
                for j in range(nodes.size):
                    g, slope = _exponent(edge + direction * width * nodes[j], offset, form)
                    weight = width * weights[j] * slope
                    kept = weight * math.exp(-g)
                    out[0, point] += kept
                    out[1, point] -= weight * math.expm1(-g)
                    out[2, point] += g * kept
                edge += direction * width
                width = min(1.5 * width, 2.0)
    return out
