"""The trapezoid rule on a lattice that spreads from some seeds for as long as the integrand matters."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..numerics.arrays import Matrix, Vector
from ..numerics.jit import inline, kernel
from .integrand import Frame, height
from .summit import Summit

DEPTH = 9.0
"""A node this far below the highest, in logarithms, is on the rim."""

_MOST_NODES = 4096
_SLOTS = 4 * _MOST_NODES
_MOST_PASSES = 24


class Nodes(NamedTuple):
    """Room for a lattice: each node's two indices and its slot, its height, and a hash table of node numbers."""

    places: NDArray[np.int64]
    heights: Vector
    slots: NDArray[np.int16]


def room_for_nodes() -> Nodes:
    return Nodes(np.zeros((_MOST_NODES, 3), np.int64), np.empty(_MOST_NODES), np.full(_SLOTS, -1, np.int16))


@inline
def _entered(places: NDArray[np.int64], slots: NDArray[np.int16], count: int, i: int, j: int) -> bool:
    """Make (i, j) node number `count`, unless it is a node already."""
    slot = (i * 7 + j * 1531) & (_SLOTS - 1)
    while slots[slot] >= 0:
        if places[slots[slot], 0] == i and places[slots[slot], 1] == j:
            return False
        slot = (slot + 1) & (_SLOTS - 1)
    slots[slot], places[count, 0], places[count, 1], places[count, 2] = count, i, j, slot
    return True


@kernel
def integrate(lines: Vector, w: Vector, frame: Frame, at: Summit, seeds: Matrix, ripple: float, room: Nodes) -> float:
    """ln of the integral. `seeds` has rows (s, t, height).

    A step is halved while the sums over the odd and the even nodes differ by more than `ripple` of their total.
    """
    (places, heights, slots), (s, t, top, dt, ds, shear) = room, at
    count, known, answer = 0, 0, math.nan
    for _ in range(_MOST_PASSES):
        count += _entered(places, slots, count, 0, 0)
        for k in range(len(seeds)):
            across = np.rint((seeds[k, 0] - s) / ds)
            along = np.rint((seeds[k, 1] - t - across * shear) / dt)
            if seeds[k, 2] > top - DEPTH and abs(along) + abs(across) < 1e9 and count < _MOST_NODES:
                count += _entered(places, slots, count, int(along), int(across))
        node, starts = 0, count
        while node < count <= _MOST_NODES - 4:
            i, j = places[node, 0], places[node, 1]
            if node >= known:
                heights[node] = height(lines, w, frame, s + j * ds, t + i * dt + j * shear)
                top = max(top, heights[node])
            if heights[node] > top - DEPTH or known <= node < starts:
                for way in range(4 if frame.shifts else 2):
                    step = 2 * (way & 1) - 1
                    count += _entered(places, slots, count, i + step * (way < 2), j + step * (way >= 2))
            node += 1
        total = by_i = by_j = by_both = 0.0
        for k in range(count):
            slots[places[k, 2]] = -1
        for k in range(node):
            term = math.exp(heights[k] - top)
            odd_i, odd_j = 1 - 2 * (places[k, 0] & 1), 1 - 2 * (places[k, 1] & 1)
            total, by_i, by_j = total + term, by_i + odd_i * term, by_j + odd_j * term
            by_both += odd_i * odd_j * term
        found = top + math.log(total * dt * (ds if frame.shifts else 1.0))
        if node < count:  # out of room
            if known:
                break
            answer, count, dt, ds, shear = found, 0, 2 * dt, 2 * ds, 2 * shear
            continue
        answer, most = found, ripple * total
        halve_i, halve_j = abs(by_i) > most, frame.shifts and abs(by_j) > most
        if not (halve_i or halve_j):
            halve_i = halve_j = frame.shifts and abs(by_both) > most
        if not (halve_i or halve_j) or count * (1 + halve_i) * (1 + halve_j) > _MOST_NODES:
            break
        dt, ds, shear, known = dt / (1 + halve_i), ds / (1 + halve_j), shear / (1 + halve_j), count
        for k in range(count):
            _entered(places, slots, k, places[k, 0] * (1 + halve_i), places[k, 1] * (1 + halve_j))
    else:
        slots[:] = -1
    return answer
