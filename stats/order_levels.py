"""Glen, Leemis and Barr's statistic, from the level of each order statistic within its own beta law.

The level of rank a is B = I_u(a, b), with b = n + 1 - a. For u below the mean a/(a + b), with odds t = u/v,

    B = u^a v^(b - 1) S / (a Beta(a, b)),  S = a ∫₀¹ (1 - s)^(a - 1) (1 + st)^(b - 1) ds,

and above the mean the same gives 1 - B once (a, u) and (b, v) change places. S is at least 1 and of order √n
at most, so that the logarithm of the far tail never underflows.
"""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.compiler.intrinsics import select
from gofpower.numerics.jit import inline, kernel, per_n
from gofpower.numerics.legendre import panel_rule
from gofpower.numerics.sorting import sort_columns
from gofpower.numerics.vmath import exp, exp_negative, larger, log1p, log_positive, smaller

from .constants import ZERO

# The series for S needs about 9 √(ab/(a + b)) terms. Past this variance, quadrature is cheaper.
_SERIES_VARIANCE = 1500.0
_NODES = 32
_DECAY = 45.0  # quadrature stops where the integrand is near e^-45


def glen_leemis_barr(log_u: Matrix, log_v: Matrix) -> Vector:
    """P_S from ln u and ln(1 - u) of the sorted probabilities."""
    return _reversed_anderson_darling(sort_columns(level_logits(log_u, log_v)))


def level_logits(log_u: Matrix, log_v: Matrix) -> Matrix:
    """ln(B/(1 - B)) for the level B of each order statistic."""
    return _level_logits(log_u, log_v, *_rank_constants(len(log_u)), *_unit_rule())


@per_n
def _unit_rule() -> tuple[Vector, Vector]:
    return panel_rule(np.array([0.0, 1.0]), _NODES)


@per_n
@kernel
def _rank_constants(n: int) -> tuple[Vector, Vector]:
    """ln Beta(a, b) of each rank, and how many terms its series needs at worst (0 calls for quadrature)."""
    log_beta, terms = empty_vector(n), filled_vector(n, 0.0)
    for i in range((n + 1) // 2):
        a, b = i + 1.0, float(n - i)
        log_beta[i] = log_beta[n - 1 - i] = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
        if a * b < _SERIES_VARIANCE * (a + b):
            j, below, above = ZERO, 1.0, 1.0
            while below + above > 1e-16:
                below *= _term_ratio(a, b, j) * a / b
                above *= _term_ratio(b, a, j) * b / a
                j += 1
            terms[i] = terms[n - 1 - i] = j
    return log_beta, terms


@inline
def _term_ratio(a: float, b: float, j: int) -> float:
    """S = 1 + c_0 t (1 + c_1 t (1 + ...)), a binomial tail over its first term. This is c_j."""
    return larger(b - 1.0 - j, 0.0) / (a + 1.0 + j)


@kernel
def _sum_series(a: float, b: float, terms: int, side: Vector, odds: Vector, total: Vector) -> None:
    for r in range(total.size):
        total[r] = 1.0
    for j in range((terms - 1) // 4 * 4, -1, -4):  # four terms a pass keep the sum in a register
        below = _term_ratio(a, b, j + 3), _term_ratio(a, b, j + 2), _term_ratio(a, b, j + 1), _term_ratio(a, b, j)
        above = _term_ratio(b, a, j + 3), _term_ratio(b, a, j + 2), _term_ratio(b, a, j + 1), _term_ratio(b, a, j)
        for r in range(total.size):
            low, t = side[r] < 0.0, odds[r]
            value = 1.0 + select(low, below[0], above[0]) * t * total[r]
            value = 1.0 + select(low, below[1], above[1]) * t * value
            value = 1.0 + select(low, below[2], above[2]) * t * value
            total[r] = 1.0 + select(low, below[3], above[3]) * t * value


@kernel
def _integrate(a: float, b: float, t: float, nodes: Vector, weights: Vector, work: Vector) -> float:
    """S for large a and b, where the logarithm of the integrand is close to a parabola."""
    slope, curvature = (a - 1.0) - (b - 1.0) * t, (a - 1.0) + (b - 1.0) * t * t
    end = 2.0 * _DECAY / (slope + math.sqrt(slope * slope + 2.0 * _DECAY * curvature))
    for k in range(nodes.size):
        s = end * nodes[k]
        work[k] = exp((a - 1.0) * log1p(-s) + (b - 1.0) * log1p(s * t))
    total = 0.0
    for k in range(nodes.size):
        total += weights[k] * work[k]
    return a * end * total


@kernel
def _level_logits(
    log_u: Matrix, log_v: Matrix, log_beta: Vector, terms: Vector, nodes: Vector, weights: Vector
) -> Matrix:
    """ln(B/(1 - B)), which orders the levels however close they are to 0 or 1."""
    n, replicates = log_u.shape
    logits, work = empty_matrix(n, replicates), empty_vector(nodes.size)
    side, odds, total = empty_vector(replicates), empty_vector(replicates), empty_vector(replicates)
    for i in range(n):
        a, b = i + 1.0, float(n - i)
        middle, constant = log_positive(a / b), log_beta[i]
        for r in range(replicates):
            logit = log_u[i, r] - log_v[i, r]
            side[r] = logit - middle
            odds[r] = exp(larger(-100.0, select(logit < middle, logit, -logit)))  # subnormal numbers are slow
        if terms[i] > 0.0:
            _sum_series(a, b, int(terms[i]), side, odds, total)
        else:
            for r in range(replicates):
                near = select(side[r] < 0.0, a, b)
                total[r] = _integrate(near, a + b - near, odds[r], nodes, weights, work)
        over_a, over_b = 1.0 / a, 1.0 / b
        for r in range(replicates):
            low = side[r] < 0.0
            factor = total[r] * (1.0 + odds[r]) * select(low, over_a, over_b)
            far = a * log_u[i, r] + b * log_v[i, r] - constant + log_positive(factor)
            logit = far - log_positive(1.0 - exp_negative(far))
            logits[i, r] = select(low, logit, -logit)
    return logits


@kernel
def _reversed_anderson_darling(logits: Matrix) -> Vector:
    n, replicates = logits.shape
    total = filled_vector(replicates, 0.0)
    for i in range(n):
        weight = (2 * i + 1) / n
        for r in range(replicates):
            logit = logits[i, r]
            shared = log_positive(1.0 + exp_negative(-abs(logit)))
            total[r] += 2.0 * shared - 1.0 - (2.0 - weight) * smaller(0.0, logit) + weight * larger(0.0, logit)
    return total
