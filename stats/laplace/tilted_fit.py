"""Maximum likelihood in the exponential family f(y) exp(Σ a_j ψ_j(y))/c(a), for one sample at a time."""

import math

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.vmath import smaller

from ..constants import ZERO
from .tilted_quadrature import MOST_NODES, dot, evaluate, tilted_rule

LEADING_BOUND = -0.001
"""The greatest coefficient allowed to the polynomial of highest degree."""

_MOST_STEPS, _MOST_HALVINGS = 40, 40


@kernel
def greatest_likelihoods(
    subset: int, basis: Matrix, moments: Matrix, starts: Matrix, cosines: bool, rule: Matrix
) -> Vector:
    """For each row of moments, the greatest mean log-likelihood ratio over the ψ_j whose bits j are set in `subset`.

    A row of `starts` is a polynomial to try first, or NaN. The result is NaN where Newton's method does not settle
    soon, as when it has to move a far mode.
    """
    found, work = empty_vector(len(moments)), empty_matrix(len(basis) + 3, MOST_NODES + 8)
    for r in range(len(moments)):
        found[r] = _greatest_likelihood(subset, basis, moments[r], starts[r], cosines, rule, work)
    return found


@inline
def _sample_mean(polynomial: Vector, degree: int, moments: Vector) -> float:
    total = 0.0
    for k in range(degree + 1):
        total += polynomial[k] * moments[k]
    return total


@kernel
def _orthonormalize(functions: Matrix, degrees: Vector, x: Vector, root: Vector, count: int, values: Matrix) -> None:
    """Gram-Schmidt under the tilted law, in place."""
    for j in range(len(functions)):
        degree, row = int(degrees[j]), values[j]
        evaluate(functions[j], degree, x, count, row)
        for q in range(count):
            row[q] *= root[q]
        for earlier in range(j):
            other = values[earlier]
            overlap = dot(row, other, count)
            for q in range(count):
                row[q] -= overlap * other[q]
            for k in range(degree):
                functions[j, k] -= overlap * functions[earlier, k]
        inverse = 1.0 / math.sqrt(dot(row, row, count))
        for q in range(count):
            row[q] *= inverse
        for k in range(degree + 1):
            functions[j, k] *= inverse


@inline
def _moves_a_far_mode(step: Vector, degree: int, x: Vector, root: Vector, count: int, values: Vector) -> bool:
    """Whether a small step is large where there is little mass. Such a mode can hide the gain that is left."""
    evaluate(step, degree, x, count, values)
    mean, variance, third = 0.0, 0.0, 0.0
    for q in range(count):
        mean += root[q] * root[q] * values[q]
    for q in range(count):
        square = (root[q] * (values[q] - mean)) ** 2
        variance += square
        third += square * abs(values[q] - mean)
    return not third <= 0.01 * variance


@inline
def _rounding(polynomial: Vector, degree: int, moments: Vector) -> float:
    """The rounding error to be expected in the likelihood."""
    total = 1e-12
    for k in range(1, degree + 1):
        total += 1e-15 * abs(polynomial[k] * moments[k])
    return total


@kernel
def _greatest_likelihood(
    subset: int, basis: Matrix, moments: Vector, start: Vector, cosines: bool, rule: Matrix, work: Matrix
) -> float:
    """Newton's method, with the basis made orthonormal again at each step.

    Then the step is the gradient, no ill-conditioned system is solved, and the bound on the leading coefficient
    concerns the last function alone.
    """
    degrees, size = filled_vector(len(basis), 0.0), 1
    for j in range(1, len(basis)):
        if subset >> j & 1:
            degrees[size] = j
            size += 1
    degree = int(degrees[size - 1])
    functions = empty_matrix(size, degree + 1)
    for j in range(size):
        for k in range(degree + 1):
            functions[j, k] = basis[int(degrees[j]), k]
    tilt, trial, step = filled_vector(degree + 1, 0.0), filled_vector(degree + 1, 0.0), filled_vector(degree + 1, 0.0)
    if not cosines:
        for k in range(1, degree + 1):
            tilt[k] = LEADING_BOUND * basis[degree, k]
    bound = math.inf if cosines else tilt[degree]
    x, root, scratch, values = work[0], work[1], work[2], work[3:]
    count, likelihood, length = ZERO, -math.inf, 1.0
    if not math.isnan(start[1]):
        for k in range(1, degree + 1):
            trial[k] = start[k]
        trial[degree] = smaller(trial[degree], bound)
        floor = _sample_mean(tilt, degree, moments) - 0.01  # about the likelihood of the usual start
        ceiling = _sample_mean(trial, degree, moments) - floor
        count, log_norm = tilted_rule(trial, degree, cosines, ceiling, rule, x, root, scratch)
        if log_norm < ceiling:
            tilt, trial, likelihood = trial, tilt, _sample_mean(trial, degree, moments) - log_norm
    if likelihood == -math.inf:
        count, log_norm = tilted_rule(tilt, degree, cosines, math.inf, rule, x, root, scratch)
        likelihood = _sample_mean(tilt, degree, moments) - log_norm
    for _ in range(_MOST_STEPS):
        _orthonormalize(functions, degrees, x, root, count, values)
        slope = 0.0
        for k in range(1, degree + 1):
            step[k] = 0.0
        for j in range(1, size):
            gradient = _sample_mean(functions[j], degree, moments)
            move = smaller((bound - tilt[degree]) / functions[j, degree], gradient) if j == size - 1 else gradient
            slope += move * gradient
            for k in range(1, degree + 1):
                step[k] += move * functions[j, k]
        if slope < 1e-9 and not _moves_a_far_mode(step, degree, x, root, count, scratch):
            return likelihood + 0.5 * slope
        length = smaller(1.0, 4.0 * length)
        for _ in range(_MOST_HALVINGS):
            for k in range(1, degree + 1):
                trial[k] = tilt[k] + length * step[k]
            trial[degree] = smaller(trial[degree], bound)
            floor = likelihood + 0.01 * length * slope - _rounding(tilt, degree, moments)
            ceiling = _sample_mean(trial, degree, moments) - floor
            count, log_norm = tilted_rule(trial, degree, cosines, ceiling, rule, x, root, scratch)
            reached = _sample_mean(trial, degree, moments) - log_norm
            if reached >= floor and _rounding(trial, degree, moments) < 1e-6:
                break
            length *= 0.5
        else:
            break
        tilt, trial, likelihood = trial, tilt, reached
    return math.nan
