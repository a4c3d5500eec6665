"""Cabaña and Cabaña's tests on transformed empirical processes."""

import math

import numpy as np

from gofpower.catalog import Alter, Block, Invariance, register_stat
from gofpower.catalog.features import standardized
from gofpower.numerics.arrays import Matrix, Vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.gaussian import scaled_normal_tail
from gofpower.numerics.jit import kernel
from gofpower.numerics.vmath import exp_negative, larger

from .hermite import hermite_scores, monic_hermite

# φ(z) H_j(z) = _NORMS[j] exp(-z²/2) He_j(z)
_NORMS = tuple((2 * math.pi * math.factorial(j)) ** -0.5 for j in range(6))


@register_stat(19, label="T_{S,5}", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.LOCATION_SCALE)
def cabana_skewness(block: Block) -> Vector:
    """Cabaña-Cabaña test, focused on skewness.

        T_S = max_i |∫ f(y) φ(y) dy|, the integral running from -∞ to z_i = (x(i) - x̄)/s
        f = S_3 H_0 + S_4 H_1 + ... + S_8 H_5,  S_j = Σ H_j(z_i) / √n

    H_j is the orthonormal Hermite polynomial of degree j. The maximum is over the n observations, as in PoweR. It is
    not the supremum over the whole line, which can be larger, so critical values made for that do not apply.

    Differs from PoweR: PoweR loses digits when the mean is large beside the spread. Here the data are
    centred first.

    Reference: Cabaña and Cabaña (2003), Methodology and Computing in Applied Probability 5, 309-335.
    """
    scores = block[hermite_scores]
    series = np.zeros_like(scores)
    series[:5] = scores[1:] / np.sqrt([[1], [2], [3], [4], [5]])
    return _largest_excursion(block[standardized], scores[0], series)


@register_stat(20, label="T_{K,5}", null="normal", alter=Alter.LARGE, min_n=4, invariance=Invariance.LOCATION_SCALE)
def cabana_kurtosis(block: Block) -> Vector:
    """Cabaña-Cabaña test, focused on kurtosis.

        T_K = max_i |∫ y f(y) φ(y) dy|, the integral running from -∞ to z_i = (x(i) - x̄)/s
        f = S_3 H_0 + S_4 H_1 + ... + S_8 H_5,  S_j = Σ H_j(z_i) / √n

    H_j is the orthonormal Hermite polynomial of degree j. The maximum is over the n observations, as in PoweR. It is
    not the supremum over the whole line, which can be larger, so critical values made for that do not apply.

    Differs from PoweR: PoweR counts the term in S_8 twice, which raises the 5% critical value at n = 20 from 1.23
    to 1.32. It also loses digits when the mean is large beside the spread.

    Reference: Cabaña and Cabaña (2003), Methodology and Computing in Applied Probability 5, 309-335.
    """
    scores = block[hermite_scores]
    series = scores.copy()
    series[:4] += scores[2:] * np.sqrt([[2 / 1], [3 / 2], [4 / 3], [5 / 4]])
    return _largest_excursion(block[standardized], scores[1], series)


@kernel
def _largest_excursion(standard: Matrix, limit: Vector, series: Matrix) -> Vector:
    """max |limit Φ(z) - φ(z) Σ series[j] H_j(z)| over the observations, for j = 0, ..., 5."""
    n, replicates = standard.shape
    factor = math.sqrt(1 - 1 / n)
    largest = filled_vector(replicates, 0.0)
    for i in range(n):
        for r in range(replicates):
            z = standard[i, r] * factor
            second, third, fourth, fifth = monic_hermite(z)
            total = _NORMS[0] * series[0, r] + _NORMS[1] * series[1, r] * z + _NORMS[2] * series[2, r] * second
            total += _NORMS[3] * series[3, r] * third + _NORMS[4] * series[4, r] * fourth
            total += _NORMS[5] * series[5, r] * fifth
            bell = exp_negative(-0.5 * z * z)
            tail = bell * scaled_normal_tail(abs(z))
            # A column of NaN stays NaN: `larger` returns its second argument.
            largest[r] = larger(largest[r], abs(limit[r] * select(z < 0.0, tail, 1.0 - tail) - bell * total))
    return largest
