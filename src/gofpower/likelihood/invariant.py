"""ln I(g): the likelihood of a sample, integrated over changes of scale, or of location and scale."""

import math
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Matrix, Vector
from ..numerics.jit import kernel, per_n
from .density_table import Cells, DensityTable
from .integrand import height, standardized, through
from .lattice import Nodes, integrate, room_for_nodes
from .summit import Summit, climb


class Search(NamedTuple):
    """How many of the best starts are climbed from, the `ripple` of `integrate`, and whether the density has kinks."""

    climbs: int
    ripple: float
    kinked: bool


@per_n
def _starts(table: DensityTable, n: int) -> Matrix:
    """Rows (i, j, low, high): two ranks, and values that the law's samples have there.

    A log-concave density has one summit, which is found from the usual values. Others get a spread of random ones.
    """
    count = 2 if table.shape.concave else 16 if table.shape.unimodal and not table.shape.kinked else 96
    pairs = [(0, n - 1), (n // 4, n - 1 - n // 4), (0, max(n // 2, 1)), ((n - 1) // 2, n - 1)]
    i, j = np.resize(pairs, (count, 2)).T.clip(max=n - 1)
    gaps = np.array([i + 1, j - i, n - j], float)
    gaps[:, len(pairs) :] = np.random.default_rng(0).gamma(gaps[:, len(pairs) :])
    ranks = (gaps.cumsum(axis=0)[:2] / gaps.sum(axis=0) * (len(table.draws) - 2)).astype(int)
    return np.column_stack([i, j, table.draws[ranks[0]], table.draws[ranks[1] + 1]])


@kernel
def _log_integrals(
    x: Matrix,
    lines: Vector,
    cells: Cells,
    shifts: bool,
    origin: float,
    unit: float,
    starts: Matrix,
    search: Search,
    room: Nodes,
) -> Vector:
    replicates, n = x.shape
    out, w, seeds = np.empty(replicates), np.empty(2 * n), np.empty((len(starts) + 1, 3))
    climbed = np.empty(len(seeds), np.bool_)
    for r in range(replicates):
        frame, length = standardized(x[r], w, cells, shifts, origin)
        out[r] = -math.inf if 0 < length < math.inf else math.nan
        if not (0 < length < math.inf and frame.least < frame.greatest):
            continue
        for k in range(len(seeds)):
            # The last start is the sample as it is. So a summit that is hard to find is never missed for the law's
            # own samples, and a search that fails can raise the envelope but not lower it.
            i, j, low, high = 0, n - 1, x[r, 0] / unit - origin, x[r, n - 1] / unit - origin
            if k < len(starts):
                i, j, low, high = int(starts[k, 0]), int(starts[k, 1]), starts[k, 2], starts[k, 3]
            s, t = through(w, frame, i, j, low, high)
            seeds[k, 0], seeds[k, 1], seeds[k, 2], climbed[k] = s, t, height(lines, w, frame, s, t), False
        summit = Summit(0.0, 0.0, -math.inf, 0.0, 0.0, 0.0)
        for _ in range(search.climbs):
            best = -1
            for k in range(len(seeds)):
                if not climbed[k] and (best < 0 or seeds[k, 2] > seeds[best, 2]):
                    best = k
            found = climb(lines, w, frame, seeds[best, 0], seeds[best, 1], seeds[best, 2], search.kinked)
            seeds[best, 0], seeds[best, 1], seeds[best, 2], climbed[best] = found.s, found.t, found.top, True
            if found.top > summit.top:
                summit = found
        if summit.top > -math.inf:
            out[r] = integrate(lines, w, frame, summit, seeds, search.ripple, room) - (n - shifts) * math.log(length)
    return out


def log_integrals(table: DensityTable, ordered: Matrix, shifts: bool) -> Vector:
    """For each sorted column: over scale, and with `shifts` over location too. A sample of no spread has NaN."""
    n, (concave, unimodal, kinked) = len(ordered), table.shape
    x = np.ascontiguousarray((ordered if table.sign > 0 else -ordered[::-1]).T)
    ripple = 0.02 if kinked or not shifts else 0.25 if concave else 0.15
    search = Search(1 if concave or (unimodal and not kinked) else 3, ripple, kinked and not concave)
    origin, starts = table.origin / table.unit, _starts(table, n)
    return _log_integrals(x, table.lines, table.cells, shifts, origin, table.unit, starts, search, room_for_nodes())


def normal_log_integrals(ordered: Matrix) -> Vector:
    """`log_integrals` over location and scale for the normal law, in closed form."""
    n, length = len(ordered), ordered[-1] - ordered[0]
    squares = n * ((ordered - ordered[0]) / length).var(axis=0)
    constant = math.lgamma((n - 1) / 2) - math.log(2 * math.sqrt(n))
    return np.asarray(constant - (n - 1) * (np.log(math.pi * squares) / 2 + np.log(length)))
