"""Fitted probabilities under families with a location and a scale."""

import math

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import laplace_standardized, standardized
from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative, larger, smaller

from .. import tails
from ..newton import decreasing_root
from ..tails import Tails

_MOST_LOGISTIC_STEPS = 50


def logistic(block: Block) -> Tails:
    y = block[laplace_standardized]
    return tails.logistic(y, *_logistic_fit(y))


def gumbel_maximum(block: Block) -> Tails:
    z = block[standardized]
    rate, log_mean = _gumbel_fit(z, z[0])
    return tails.gumbel_maximum(z, rate, log_mean - rate * z[0])


def gumbel_minimum(block: Block) -> Tails:
    z = block[standardized]
    rate, log_mean = _gumbel_fit(z, z[-1])
    return tails.gumbel_minimum(z, rate, -log_mean - rate * z[-1])


def _gumbel_fit(z: Matrix, edge: Vector) -> tuple[Vector, Vector]:
    """The inverse scale k, and ln mean exp(-kd), where d is the distance from the end with the light tail.

    k solves k (mean d - E d) = 1, E weighting by exp(-kd). Since 0 <= k E d <= ln n, that brackets it.
    """
    n, mean = len(z), np.abs(edge)
    last = np.empty((3, mean.size))
    start = np.full(mean.shape, math.pi / math.sqrt(6))
    rate = decreasing_root(lambda k: _gumbel_score(z, edge, k, last), start, 1 / mean, (1 + math.log(n)) / mean, 1e-7)
    # One more step of Newton's method squares the error, and needs no pass over the sample.
    total, gap, step = last
    return rate + step, np.log(total / n) - (mean - gap) * step


@kernel
def _gumbel_score(z: Matrix, edge: Vector, rate: Vector, last: Matrix) -> tuple[Vector, Vector]:
    """1 - k (mean d - E d) and its derivative in k. Leaves Σ exp(-kd), mean d - E d and Newton's step in `last`."""
    n, replicates = z.shape
    total, first, second = (
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
        filled_vector(replicates, 0.0),
    )
    for i in range(n):
        for r in range(replicates):
            weight = exp_negative(-rate[r] * abs(z[i, r] - edge[r]))
            total[r] += weight
            first[r] += weight * z[i, r]
            second[r] += weight * z[i, r] * z[i, r]
    for r in range(replicates):
        gap = abs(first[r]) / total[r]  # z has mean 0
        first[r], second[r] = 1.0 - rate[r] * gap, -gap - rate[r] * (second[r] / total[r] - gap * gap)
        last[0, r], last[1, r], last[2, r] = total[r], gap, -first[r] / second[r]
    return first, second


@kernel
def _logistic_fit(y: Matrix) -> tuple[Vector, Vector]:
    """The slope and shift that make slope y + shift standard logistic, by Newton's method.

    The log-likelihood is concave in them, and as the mean of |y| is 1 the slope lies within [1/2, 2].
    """
    n, replicates = y.shape
    slope, shift, step = filled_vector(replicates, 1.4), filled_vector(replicates, 0.0), empty_vector(replicates)
    for _ in range(_MOST_LOGISTIC_STEPS):
        pull, moment = filled_vector(replicates, 0.0), filled_vector(replicates, 0.0)
        mass, cross, spread = (
            filled_vector(replicates, 0.0),
            filled_vector(replicates, 0.0),
            filled_vector(replicates, 0.0),
        )
        for i in range(n):
            for r in range(replicates):
                value = y[i, r]
                z = slope[r] * value + shift[r]
                odds = exp_negative(-abs(z))
                share = 1.0 / (1.0 + odds)
                score, weight = math.copysign((1.0 - odds) * share, z), 2.0 * odds * share * share
                pull[r] += score
                moment[r] += score * value
                mass[r] += weight
                cross[r] += weight * value
                spread[r] += weight * value * value
        moving = 0
        for r in range(replicates):
            gradient, curvature = n / slope[r] - moment[r], n / slope[r] ** 2 + spread[r]
            determinant = curvature * mass[r] - cross[r] ** 2
            stretch = (mass[r] * gradient + cross[r] * pull[r]) / determinant
            slide = -(curvature * pull[r] + cross[r] * gradient) / determinant
            slope[r] = smaller(2.0, larger(0.5, slope[r] + stretch))
            shift[r] += smaller(1.0, larger(-1.0, slide))
            step[r] = abs(stretch) + abs(slide)
            moving += step[r] > 1e-7  # the error after a step is about its square
        if moving == 0:
            break
    for r in range(replicates):
        if step[r] > 1e-7:
            slope[r] = math.nan
    return slope, shift
