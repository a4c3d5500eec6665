"""The same maximum likelihood as `tilted_fit`, by a slower method that far and narrow modes do not stop.

The fit is dual to finding the masses x on a grid that have the sample's moments and the least divergence from the
Laplace weights w. A primal-dual interior-point method solves both: ln(x/w) = P + z and xz = τ, as τ falls to 0. P is
kept in a Newton basis whose centres follow the mass (weighted Leja points), because powers of y would lose every
digit at an outlier.
"""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, empty_matrix, empty_vector, filled_vector
from gofpower.numerics.jit import inline, kernel, per_n
from gofpower.numerics.vmath import exp_negative, larger, log, log_positive, smaller

from .orthonormal import basis
from .tilted_fit import LEADING_BOUND
from .tilted_grid import (
    ANCHOR,
    FIELDS,
    LOG_DENSITY,
    LOG_WEIGHT,
    MASS,
    MOST_NODES,
    OFFSET,
    POINTS,
    SLACK,
    TILT,
    cell_rule,
    distance,
    first_cells,
    place_cell,
    refine,
)
from .tilted_quadrature import dot

_MOST_STEPS = 600
_ACCURACY = 1e-10
_TO_BOUNDARY = 0.9
_COLLAPSED = 1e-4


def barrier_likelihood(y: Vector, subset: int, cosines: bool, floor: float) -> float:
    """The greatest mean log-likelihood ratio of a sorted sample, or a bound on it if that is below `floor`.

    It is infinite if the fit can collapse onto the sample's few points, or onto clusters too tight for doubles to
    follow. It is NaN if the method fails otherwise.
    """
    degree = subset.bit_length() - 1
    x = np.sort(2 * np.sin(y / 2) ** 2) if cosines else y
    gaps, full = np.diff(x), subset == (2 << degree) - 2
    # A polynomial that is nowhere positive needs a double root at each point, but a single one at cos y = 1.
    modes = (degree + (cosines and x[0] == 0)) // 2
    if full and np.count_nonzero(gaps > 1e-14 * cosines * x[1:]) < modes:
        return math.inf
    bulk = float(np.median(np.abs(x[x != 0]))) if x.any() else 1.0
    top, limit = float(np.mean(x**degree)), math.inf if cosines else LEADING_BOUND * basis(degree, False)[-1, -1]
    # The path must start at least as steep as it ends, since it flattens much faster than it steepens.
    depth = 100 * max(1.0, top / max(bulk**degree, 1e-300), 0.0 if cosines else -limit * top)
    found = math.nan
    if depth < 1e150:
        tilt = np.zeros(degree + 1)
        tilt[0], tilt[-1] = -depth, 0.0 if cosines else -depth / top
        left_out = _projections(degree, cosines)[[j for j in range(1, degree) if not subset >> j & 1]]
        cells = first_cells(x, bulk, cosines)
        found = _follow_path(np.ascontiguousarray(x), cells, tilt, limit, left_out, floor, cosines, cell_rule())
    within_clusters = np.sort(gaps)[: max(x.size - (degree + cosines) // 2, 0)].sum()
    return math.inf if math.isnan(found) and full and within_clusters < _COLLAPSED * (x[-1] - x[0]) else found


@per_n
def _projections(degree: int, cosines: bool) -> Matrix:
    """Row j holds the coefficient of ψ_j in each power of the variable."""
    k = range(degree + 1)
    powers = np.array([[math.comb(i, j) * (-1.0) ** j for j in k] for i in k]) if cosines else np.eye(degree + 1)
    return np.ascontiguousarray(np.triu(np.linalg.solve(basis(degree, cosines).T, powers.T)))


@kernel
def _rebase(grid: Matrix, count: int, root: Vector, centres: Matrix, tilt: Vector, values: Matrix) -> Vector:
    """Choose the centres, and express the tilt in their basis. Fills in the basis, scaled by the returned factors."""
    size = len(tilt)
    scales, earlier = empty_vector(size), empty_vector(count)
    for i in range(count):
        values[0, i], earlier[i] = 1.0, 0.0
    for k in range(size):
        row, pivot, largest = values[k], 0, 0.0
        for i in range(count):
            if abs(row[i]) * root[i] > largest:
                pivot, largest = i, abs(row[i]) * root[i]
        centres[ANCHOR, k], centres[OFFSET, k] = grid[ANCHOR, pivot], grid[OFFSET, pivot]
        tilt[k], scales[k] = (grid[TILT, pivot] - earlier[pivot]) / row[pivot], 1.0 / largest
        following, coefficient, scale = values[k + 1], tilt[k], scales[k]
        anchors, offsets, anchor, offset = grid[ANCHOR], grid[OFFSET], grid[ANCHOR, pivot], grid[OFFSET, pivot]
        for i in range(count):
            following[i] = row[i] * ((anchors[i] - anchor) + (offsets[i] - offset))
        for i in range(count):
            earlier[i] += coefficient * row[i]
            row[i] *= scale * root[i]
    for i in range(count):
        grid[TILT, i] = earlier[i]
    return scales


@kernel
def _sample_means(x: Vector, centres: Matrix, size: int) -> Vector:
    means, term = filled_vector(size, 1.0), filled_vector(len(x), 1.0 / len(x))
    for k in range(1, size):
        total = 0.0
        for i in range(len(x)):
            term[i] *= (x[i] - centres[ANCHOR, k - 1]) - centres[OFFSET, k - 1]
            total += term[i]
        means[k] = total
    return means


@kernel
def _eliminate(rows: Matrix, columns: int) -> Vector:
    """Gauss-Jordan in place, pivoting on each row's largest of the first `columns`. Returns the pivots' columns."""
    pivots = empty_vector(len(rows))
    for j in range(len(rows)):
        pivot = 0
        for k in range(columns):
            pivot = k if abs(rows[j, k]) > abs(rows[j, pivot]) else pivot
        pivots[j], divisor = pivot, rows[j, pivot]
        for k in range(rows.shape[1]):
            rows[j, k] /= divisor
        for other in range(len(rows)):
            factor = rows[other, pivot] * (other != j)
            for k in range(rows.shape[1]):
                rows[other, k] -= factor * rows[j, k]
    return pivots


@kernel
def _constrained_step(system: Matrix, left_out: Matrix, centres: Matrix, tilt: Vector, scales: Vector) -> Vector:
    """Solve the Newton system in the top left of `system`, for a tilt that has none of the ψ_j left out."""
    size, last = len(tilt), len(system)
    constraints, powers = empty_matrix(len(left_out), size), filled_vector(size + 1, 0.0)
    powers[0] = 1.0
    for k in range(size):
        for j in range(len(left_out)):
            constraints[j, k] = 0.0
            for m in range(k + 1):
                constraints[j, k] += left_out[j, m] * powers[m] * scales[k]
        for m in range(k + 1, -1, -1):
            powers[m] = (powers[m - 1] if m else 0.0) - (centres[ANCHOR, k] + centres[OFFSET, k]) * powers[m]
    _eliminate(constraints, size)  # their scales differ so much that they look parallel until this is done
    for j in range(len(left_out)):
        for k in range(size):
            system[size + j, k] = system[k, size + j] = constraints[j, k]
            system[size + j, last] -= constraints[j, k] * tilt[k] / scales[k]
    pivots, step = _eliminate(system, last), filled_vector(last, math.nan)
    for j in range(last):
        step[int(pivots[j])] = system[j, last]
    return step


@kernel
def _log_norm(grid: Matrix, count: int) -> float:
    peak, total = -math.inf, 0.0
    for i in range(count):
        peak = larger(peak, grid[TILT, i] + grid[LOG_WEIGHT, i])
    for i in range(count):
        total += exp_negative(grid[TILT, i] + grid[LOG_WEIGHT, i] - peak)
    return peak + log_positive(total)


@inline
def _start(cells: Matrix, tilt: Vector, centres: Matrix, cosines: bool, rule: Matrix) -> Matrix:
    """A grid whose masses add up to 1, and have equal products with their slacks."""
    grid, total = empty_matrix(FIELDS, MOST_NODES + 8), 0.0
    for cell in range(len(cells)):
        place_cell(grid, cell * POINTS, cells[cell, 0], cells[cell, 1], cells[cell, 2], cosines, rule)
    for i in range(len(cells) * POINTS):
        grid[TILT, i] = tilt[-1]
        for k in range(len(tilt) - 2, -1, -1):
            grid[TILT, i] = tilt[k] + distance(grid, i, centres, k) * grid[TILT, i]
        grid[SLACK, i] = -grid[TILT, i] - grid[LOG_DENSITY, i]
        total += 1.0 / grid[SLACK, i]
    for i in range(len(cells) * POINTS):
        grid[MASS, i] = 1.0 / (total * grid[SLACK, i])
    return grid


@kernel
def _follow_path(
    x: Vector, cells: Matrix, tilt: Vector, limit: float, left_out: Matrix, floor: float, cosines: bool, rule: Matrix
) -> float:
    size, unknowns, count = len(tilt), len(tilt) + len(left_out), len(cells) * POINTS
    centres = filled_vector(2 * size, 0.0).reshape((2, size))
    grid, values = _start(cells, tilt, centres, cosines, rule), empty_matrix(size + 1, MOST_NODES + 8)
    mass, slack, heights, log_weights = grid[MASS], grid[SLACK], grid[TILT], grid[LOG_WEIGHT]
    root, pull, change = empty_vector(MOST_NODES), empty_vector(MOST_NODES), empty_vector(MOST_NODES)
    # The bound on the leading coefficient has a slack and a multiplier, as a node has.
    room = 1.0 if cosines else limit - tilt[-1]
    multiplier, length = 0.0 if cosines else mass[0] * slack[0] / room, 0.0
    for _ in range(_MOST_STEPS):
        before = count
        for _ in range(4):
            tolerance, coarser = larger(10 * _ACCURACY, 10 * dot(mass, slack, count) / count), count
            count = refine(grid, count, centres, tilt, tolerance, cosines, rule)
            if count == coarser:
                break
            if count == 0:
                return math.nan
        gap = dot(mass, slack, count) + multiplier * room
        target = larger(1e-15, gap / (count + 1) * larger(0.1, (1.0 - length) ** 2))
        for i in range(count):
            root[i] = math.sqrt(mass[i]) / math.sqrt(1.0 + slack[i])
        scales, means = _rebase(grid, count, root, centres, tilt, values), _sample_means(x, centres, size)
        for i in range(count):
            pull[i] = target / mass[i] - (log(mass[i]) - heights[i] - log_weights[i])
        for i in range(count):
            change[i] = root[i] * (pull[i] + 1.0 + slack[i])
        system = filled_vector(unknowns * (unknowns + 1), 0.0).reshape((unknowns, unknowns + 1))
        for j in range(size):
            system[j, unknowns] = means[j] * scales[j] - dot(values[j], change, count)
            for k in range(j + 1):
                system[j, k] = system[k, j] = dot(values[j], values[k], count)
        excess = 0.0 if cosines else limit - tilt[-1] - room
        if not cosines:
            system[size - 1, size - 1] += multiplier * scales[-1] / room * scales[-1]
            system[size - 1, unknowns] -= (target - multiplier * excess) / room * scales[-1]
        step = _constrained_step(system, left_out, centres, tilt, scales)
        for i in range(count):
            change[i] = 0.0
        for k in range(size):
            row, move = values[k], step[k]
            for i in range(count):
                change[i] += move * row[i]
        decrement = dot(change, change, count)
        if not decrement < math.inf:
            return math.nan
        if count == before and decrement < larger(gap, _ACCURACY):
            likelihood = -_log_norm(grid, count)
            for k in range(size):
                likelihood += tilt[k] * means[k]
            if gap < _ACCURACY:
                return likelihood
            if length > 0.8 and likelihood + 10 * gap < floor:
                return likelihood + 10 * gap
        room_change = 0.0 if cosines else (excess - step[size - 1] * scales[-1]) / room
        multiplier_change = 0.0 if cosines else target / (room * multiplier) - 1.0 - room_change
        primal, dual = larger(_TO_BOUNDARY, -multiplier_change), larger(_TO_BOUNDARY, -room_change)
        for i in range(count):  # `pull` and `root` become the relative changes of the mass and of the slack
            change[i] /= root[i]
            pull[i] = (change[i] + pull[i]) / (1.0 + slack[i])
            root[i] = target / (mass[i] * slack[i]) - 1.0 - pull[i]
        for i in range(count):
            primal, dual = larger(primal, -pull[i]), larger(dual, -root[i])
        primal, dual = _TO_BOUNDARY / primal, _TO_BOUNDARY / dual
        for i in range(count):
            mass[i] *= 1.0 + primal * pull[i]
            slack[i] *= 1.0 + dual * root[i]
            heights[i] += dual * change[i]
        for k in range(size):
            tilt[k] += dual * step[k] * scales[k]
        multiplier, room = multiplier * (1.0 + primal * multiplier_change), room * (1.0 + dual * room_change)
        length = smaller(primal, dual)
    return math.nan
