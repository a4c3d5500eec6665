"""A grid that is refined while an interior-point fit runs on it.

The line is cut into cells of eight Gauss-Legendre nodes. A position is an anchor plus an offset, and the outermost
observations are anchors, since the mode that a fit puts on an outlier can be narrower than the spacing of doubles.
With cosines the cells cut [0, π], and the polynomial's variable is 1 - cos y.
"""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector
from gofpower.numerics.jit import inline, kernel, per_n
from gofpower.numerics.legendre import legendre_rule
from gofpower.numerics.vmath import exp, larger, log, sinpi, smaller

POINTS, MOST_NODES = 8, 8192
ANCHOR, OFFSET, LOW, HIGH, LOG_DENSITY, LOG_WEIGHT, TILT, MASS, SLACK, FIELDS = range(10)
"""The rows of a grid, which has a column for each node. LOW and HIGH are the ends of its cell, less the anchor."""

_FURTHEST = 1e9  # times the largest observation: a mode beyond that changes the likelihood by the inverse
_OUTERMOST = 3


@per_n
def cell_rule() -> Matrix:
    """Nodes and weights, and two rows that give a function's last Legendre coefficients from its weighted values."""
    rule = legendre_rule(POINTS)
    last = np.polynomial.legendre.legvander(rule[0], POINTS - 1).T * (2 * np.arange(POINTS)[:, None] + 1)
    return np.ascontiguousarray(np.r_[rule, last[-2:]])


def first_cells(y: Vector, bulk: float, cosines: bool) -> Matrix:
    """The anchor and the ends of each cell, for a sorted sample whose central half has the size `bulk`."""
    if cosines:
        anchors, edges = np.zeros(1), np.linspace(0, math.pi, 17)
    else:
        largest, anchors = max(-y[0], y[-1], 10.0), np.unique(np.r_[0, y[:_OUTERMOST], y[-_OUTERMOST:]])
        near = bulk * 2.0 ** np.arange(math.log2(8 * largest / bulk))
        outward = np.r_[near, near[-1] * 8.0 ** np.arange(1, math.log(_FURTHEST, 8))]
        edges = np.unique(np.r_[anchors, outward, -outward])
    nearest = anchors[np.abs((edges[1:] + edges[:-1])[:, None] / 2 - anchors).argmin(axis=1)]
    return np.ascontiguousarray(np.c_[nearest, edges[:-1] - nearest, edges[1:] - nearest])


@kernel
def place_cell(grid: Matrix, first: int, anchor: float, low: float, high: float, cosines: bool, rule: Matrix) -> None:
    """Fill in the positions and the weights of a cell's nodes, from the column `first`."""
    half = 0.5 * (high - low)
    for q in range(POINTS):
        i, offset = first + q, low + half * (1.0 + rule[0, q])
        grid[ANCHOR, i], grid[LOW, i], grid[HIGH, i] = anchor, low, high
        if cosines:
            grid[OFFSET, i] = 2.0 * sinpi(offset / (2 * math.pi)) ** 2
            grid[LOG_DENSITY, i] = math.log(math.cosh(math.pi - offset) / math.sinh(math.pi))
        else:
            grid[OFFSET, i], grid[LOG_DENSITY, i] = offset, -abs(anchor + offset) - math.log(2)
        grid[LOG_WEIGHT, i] = grid[LOG_DENSITY, i] + log(half * rule[1, q])


@inline
def distance(grid: Matrix, i: int, centres: Matrix, k: int) -> float:
    """From the k-th centre of a Newton basis to the i-th node."""
    return (grid[ANCHOR, i] - centres[ANCHOR, k]) + (grid[OFFSET, i] - centres[OFFSET, k])


@inline
def _height(grid: Matrix, i: int) -> float:
    return grid[TILT, i] + grid[LOG_DENSITY, i]


@inline
def _hides_a_peak(grid: Matrix, count: int, i: int, j: int) -> bool:
    """Whether node i is a peak, and falls so far to its neighbour j that the top between them could pass its slack."""
    height, other = _height(grid, i), min(max(2 * i - j, 0), count - 1)
    return height >= _height(grid, other) and height - _height(grid, j) > 1.0 + 0.3 * grid[SLACK, i]


@kernel
def _needs_split(grid: Matrix, count: int, first: int, tolerance: float, cosines: bool, rule: Matrix) -> bool:
    if grid[HIGH, first] - grid[LOW, first] < 1e-13 * abs(grid[LOW, first]):
        return False
    for i in range(max(first - 1, 0), min(first + POINTS, count - 1)):
        # The ends of the line are not true peaks, as those of [0, π] are.
        if (cosines or i > 0) and _hides_a_peak(grid, count, i, i + 1):
            return True
        if (cosines or i < count - 2) and _hides_a_peak(grid, count, i + 1, i):
            return True
    least = math.inf
    for i in range(first, first + POINTS):
        least = smaller(least, grid[SLACK, i])
    if least > 1.0:
        return False
    total, even, odd = 0.0, 0.0, 0.0
    for q in range(POINTS):
        mass = smaller(grid[MASS, first + q], exp(grid[TILT, first + q] + grid[LOG_WEIGHT, first + q]))
        total, even, odd = total + mass, even + mass * rule[2, q], odd + mass * rule[3, q]
    return (abs(even) + abs(odd)) ** 2 > tolerance * total  # a Gauss rule's error is below the coefficients' square


@kernel
def _split(grid: Matrix, first: int, centres: Matrix, tilt: Vector, cosines: bool, rule: Matrix) -> None:
    """Halve a cell into its own columns and the next. The halves share its mass, and keep its mass times slack."""
    top, mass = first, 0.0
    for i in range(first, first + POINTS):
        top, mass = i if _height(grid, i) > _height(grid, top) else top, mass + grid[MASS, i]
    peak, slack, product = _height(grid, top), grid[SLACK, top], grid[MASS, top] * grid[SLACK, top]
    density = grid[MASS, top] / (2 * rule[1, top - first]) if slack < 1.0 else 0.0
    anchor, low, high = grid[ANCHOR, first], grid[LOW, first], grid[HIGH, first]
    place_cell(grid, first, anchor, low, 0.5 * (low + high), cosines, rule)
    place_cell(grid, first + POINTS, anchor, 0.5 * (low + high), high, cosines, rule)
    for i in range(first, first + 2 * POINTS):
        grid[TILT, i] = tilt[-1]
        for k in range(len(tilt) - 2, -1, -1):
            grid[TILT, i] = tilt[k] + distance(grid, i, centres, k) * grid[TILT, i]
        peak = larger(peak, _height(grid, i))
    total = 0.0
    for i in range(first, first + 2 * POINTS):
        depth = peak - _height(grid, i)
        grid[MASS, i] = density * rule[1, i % POINTS] * exp(-depth) + product / (slack + depth + 1.0)
        grid[SLACK, i], total = product / grid[MASS, i], total + grid[MASS, i]
    for i in range(first, first + 2 * POINTS):
        grid[MASS, i] *= mass / total


@kernel
def refine(
    grid: Matrix, count: int, centres: Matrix, tilt: Vector, tolerance: float, cosines: bool, rule: Matrix
) -> int:
    """Halve each cell that may hide a peak or integrates badly. Returns the new count of nodes, or 0 if too many."""
    halved = np.empty(count // POINTS, np.bool_)
    end = count
    for cell in range(len(halved)):
        halved[cell] = _needs_split(grid, count, cell * POINTS, tolerance, cosines, rule)
        end += POINTS * halved[cell]
    if end > MOST_NODES:
        return 0
    first = end
    for cell in range(len(halved) - 1, -1, -1):
        first -= POINTS * (1 + halved[cell])
        if first != cell * POINTS:
            for field in range(FIELDS):
                for q in range(POINTS):
                    grid[field, first + q] = grid[field, cell * POINTS + q]
        if halved[cell]:
            _split(grid, first, centres, tilt, cosines, rule)
    return end
