"""Maximum likelihood in the exponential family f(y) exp(Σ a_j ψ_j(y))/c(a), for one sample at a time."""

import math

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, filled_vector
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.vmath import larger, log1p, smaller

from ..constants import FALSE
from .tilted_quadrature import MOST_NODES, dot, evaluate, tilted_rule

LEADING_BOUND = -0.001
"""The greatest coefficient allowed to the polynomial of highest degree."""

_MOST_STEPS = 20_000
# The steps whose trials have their leading coefficient adjusted. Most fits end before them. One that outlasts them is
# moving a mode towards an outlier, which plain steps do more surely.
_FIRST_ADJUSTED, _LAST_ADJUSTED = 12, 300
_MOST_ADJUSTMENTS = 20
_MOST_HALVINGS = 60
_CONCENTRATED = 3.0  # a mean log-likelihood ratio far beyond any critical value


@inline
def workspace(order: int) -> Matrix:
    """Memory that `greatest_likelihood` may reuse from call to call."""
    return empty_matrix(order + 4, MOST_NODES + 8)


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


@kernel
def _spread(
    polynomial: Vector, degree: int, x: Vector, root: Vector, count: int, values: Vector
) -> tuple[float, float, float, float]:
    """Least value, mean, variance and third absolute central moment of a polynomial under the tilted law."""
    evaluate(polynomial, degree, x, count, values)
    least, mean, variance, third = math.inf, 0.0, 0.0, 0.0
    for q in range(count):
        least = smaller(least, values[q])
        mean += root[q] * root[q] * values[q]
    for q in range(count):
        square = (root[q] * (values[q] - mean)) ** 2
        variance += square
        third += square * abs(values[q] - mean)
    return least, mean, variance, third


@kernel
def _adjust_leading(
    trial: Vector, leading: Vector, moments: Vector, bound: float, floor: float, rule: Matrix, work: Matrix
) -> tuple[int, float]:
    """Move `trial` to about the best multiple of the `leading` polynomial, and return its `tilted_rule`.

    A far mode is like a curved wall, along which straight steps only creep. This brings a step back to the wall, by
    Newton's method on the logarithm of a moment, which is nearly linear while that mode dominates it. `floor` is the
    likelihood to be beaten.
    """
    degree, x, root = len(trial) - 1, work[0], work[1]
    target = _sample_mean(leading, degree, moments)
    for left in range(_MOST_ADJUSTMENTS, -1, -1):
        count, log_norm = tilted_rule(trial, degree, FALSE, math.inf, rule, x, root, work[2])
        least, mean, variance, third = _spread(leading, degree, x, root, count, work[2])
        offset, gap = larger(target - least, 0.0) + 1e-3, mean - target
        overshoot = floor - (_sample_mean(trial, degree, moments) - log_norm)
        if overshoot > 1.0:
            move = -(overshoot + log1p(gap / offset)) / (gap + variance / (gap + offset))
        else:
            move = smaller((bound - trial[degree]) / leading[degree], -log1p(gap / offset) * (gap + offset) / variance)
        if left == 0 or not (gap > 0.0 if overshoot > 1.0 else abs(move) * third > 0.2 * variance):
            break
        for k in range(1, degree + 1):
            trial[k] += move * leading[k]
    return count, log_norm


@inline
def _rounding(polynomial: Vector, degree: int, moments: Vector) -> float:
    """The rounding error to be expected in the likelihood."""
    total = 1e-12
    for k in range(1, degree + 1):
        total += 1e-15 * abs(polynomial[k] * moments[k])
    return total


@kernel
def greatest_likelihood(
    subset: int, basis: Matrix, moments: Vector, cosines: bool, rule: Matrix, work: Matrix
) -> float:
    """The supremum of the mean log-likelihood ratio, over the ψ_j whose bits j are set in `subset`.

    The basis is made orthonormal again at each step. Then Newton's step is the gradient, no ill-conditioned system is
    solved, and the bound on the leading coefficient concerns the last function alone. If the iteration does not
    settle, the result is infinite where the fit is collapsing onto a few points, and otherwise NaN.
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
    count, log_norm = tilted_rule(tilt, degree, cosines, math.inf, rule, x, root, scratch)
    likelihood, length = _sample_mean(tilt, degree, moments) - log_norm, 1.0
    adjustable = not cosines
    for steps in range(_MOST_STEPS):
        if steps > 2 * _LAST_ADJUSTED and (degree > 4 or likelihood > _CONCENTRATED):
            break
        adjusted = adjustable and _FIRST_ADJUSTED <= steps <= _LAST_ADJUSTED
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
        if slope < 1e-9:
            # A far mode of tiny mass can hide the gain that is left, but then the step changes that mass greatly.
            _, _, variance, third = _spread(step, degree, x, root, count, scratch)
            if third <= 0.01 * variance:
                return likelihood + 0.5 * slope
        length = smaller(1.0, 4.0 * length)
        for _ in range(_MOST_HALVINGS):
            for k in range(1, degree + 1):
                trial[k] = tilt[k] + length * step[k]
            trial[degree] = smaller(trial[degree], bound)
            floor = likelihood + 0.01 * length * slope - _rounding(tilt, degree, moments)
            if adjusted:
                count, log_norm = _adjust_leading(trial, basis[degree], moments, bound, floor, rule, work)
            else:
                ceiling = _sample_mean(trial, degree, moments) - floor
                count, log_norm = tilted_rule(trial, degree, cosines, ceiling, rule, x, root, scratch)
            reached = _sample_mean(trial, degree, moments) - log_norm
            if reached >= floor and _rounding(trial, degree, moments) < 1e-6:
                break
            length *= 0.5
        else:
            if not adjusted:
                break
            # Adjusting has led nowhere, so go on with plain steps.
            adjustable, length = False, 1.0
            count, log_norm = tilted_rule(tilt, degree, cosines, math.inf, rule, x, root, scratch)
            continue
        tilt, trial, likelihood = trial, tilt, reached
    return math.inf if likelihood > _CONCENTRATED else math.nan
