"""Kernels that draw counts, with one parameter for each replicate."""

import math

import numpy as np

from .arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from .compiler.intrinsics import select
from .generator import State, next_two_uniforms
from .jit import inline, kernel
from .variates import uniforms
from .vmath import exp_negative, larger, log1p, log_positive

_LARGEST_INVERTED = 40.0  # beyond this mean, rejection is quicker than counting the steps of the distribution function
_MOST_STEPS = 128


def poissons(state: State, n: int, means: Vector) -> Matrix:
    """Poisson draws, replicate r having the finite mean `means[r]` >= 0."""
    means = np.ascontiguousarray(means, np.float64)
    draws = uniforms(state, n)
    _invert_poisson(draws, means)
    if means.max() > _LARGEST_INVERTED:
        _reject_poisson(state, draws, means)
    return draws


def geometrics(state: State, n: int, means: Vector) -> Matrix:
    """Geometric draws on 0, 1, ..., replicate r having the finite mean `means[r]` >= 0, which is (1 - p)/p."""
    with np.errstate(divide="ignore", over="ignore"):
        scales = 1 / np.log1p(1 / (np.asarray(means, np.float64) + 0.0))
    return _floor_of_exponentials(uniforms(state, n), scales)


@kernel
def _floor_of_exponentials(u: Matrix, scales: Vector) -> Matrix:
    n, replicates = u.shape
    for i in range(n):
        for r in range(replicates):
            u[i, r] = np.floor(-log_positive(u[i, r]) * scales[r])
    return u


@kernel
def _invert_poisson(u: Matrix, means: Vector) -> None:
    """Replace each uniform by the number of values of the distribution function below it; by 0 at a large mean."""
    n, replicates = u.shape
    steps, least = empty_matrix(_MOST_STEPS, replicates), filled_vector(_MOST_STEPS, 2.0)
    mean, mass = empty_vector(replicates), empty_vector(replicates)
    for r in range(replicates):
        mean[r] = select(means[r] > _LARGEST_INVERTED, 0.0, means[r])
        steps[0, r] = mass[r] = exp_negative(-mean[r])
    for k in range(_MOST_STEPS - 1):
        lowest = 2.0
        for r in range(replicates):
            lowest = min(lowest, steps[k, r])
        least[k] = lowest
        if lowest > 1.0:
            break
        for r in range(replicates):
            mass[r] *= mean[r] * (1.0 / (k + 1))
            # The sum may round to less than a uniform, so it is closed where it stops growing.
            steps[k + 1, r] = select((mass[r] < 1e-17) & (mean[r] < k + 1), 2.0, steps[k, r] + mass[r])
    counts = empty_vector(replicates)
    for i in range(n):
        row, greatest = u[i], 0.0
        for r in range(replicates):
            counts[r] = 0.0
        for r in range(replicates):
            greatest = larger(greatest, row[r])
        k = 0
        while least[k] < greatest:
            step = steps[k]
            for r in range(replicates):
                counts[r] += select(step[r] < row[r], 1.0, 0.0)
            k += 1
        for r in range(replicates):
            row[r] = counts[r]


@inline
def _log_poisson_mass(k: float, mean: float) -> float:
    if k < 20.0:
        return k * log_positive(mean) - mean - math.lgamma(k + 1.0)
    # Stirling's series, about the mean, so that nothing large cancels.
    deviance = k * log1p((k - mean) / mean) - (k - mean)
    return -deviance - 0.5 * log_positive(2.0 * math.pi * k) - (1 / 12 - (1 / 360 - 1 / 1260 / k / k) / k / k) / k


@kernel
def _reject_poisson(state: State, out: Matrix, means: Vector) -> None:
    """Fill the columns with a large mean by Hörmann's (1993) transformed rejection."""
    for r in range(out.shape[1]):
        mean = means[r]
        if not _LARGEST_INVERTED < mean < math.inf:
            continue
        b = 0.931 + 2.53 * math.sqrt(mean)
        a, height, sure = 0.02483 * b - 0.059, 1.1239 + 1.1328 / (b - 3.4), 0.9277 - 3.6224 / (b - 2.0)
        whole = np.floor(mean)
        i = 0
        while i < out.shape[0]:
            u, v = next_two_uniforms(state, r)
            margin = 0.5 - abs(u - 0.5)
            k = whole + np.floor((2.0 * a / margin + b) * (u - 0.5) + (mean - whole) + 0.43)
            if (margin >= 0.07 and v <= sure) or (
                k >= 0.0 and log_positive(v * height / (a / (margin * margin) + b)) <= _log_poisson_mass(k, mean)
            ):
                out[i, r] = k
                i += 1
