"""Sums of exp(itd) over a sample, vectorised across the nodes t.

A crowded cell of the sample, short against the shortest wavelength, is first replaced by a few weighted
Chebyshev points that give the same sum for every polynomial of lower degree than their number.
"""

import math

import numpy as np

from gofpower.numerics.arrays import Matrix, Vector, empty_vector, filled_vector
from gofpower.numerics.jit import inline, kernel
from gofpower.numerics.vmath import cospi, exp_negative, sinpi, smaller

from .terms import Points

_ORDER = 16
_CELL_RADIANS = 3.0  # with that order, the error is 1e-15
_FULLEST_CELL = 4096  # longer sums would lose digits
_FULL_DAMPING = 60.0  # stopping there keeps phases small and products clear of the slow subnormal numbers


def wave_sums(y: Matrix, t: Points, top: float) -> Points:
    """Σ_j exp(it y_j), a row for each sample, with |y_j| for y_j if t is complex.

    A combination of the sums is right if it is a smooth function of y_j with no frequency above `top`.
    """
    return _sums(y, t, top, pairs=False)


def pair_wave_sums(y: Matrix, t: Points, top: float) -> Points:
    """Σ_j Σ_k exp(it |y_j - y_k|) for Im t > 0, in linear time and otherwise as `wave_sums`."""
    return _sums(y, t, top, pairs=True)


def _sums(y: Matrix, t: Points, top: float, pairs: bool) -> Points:
    farthest = np.divide(_FULL_DAMPING, t.imag, out=np.full(len(t), np.inf), where=t.imag > 0)
    nodes = t.real / np.pi, -t.imag, farthest
    chebyshev = np.cos(np.outer(np.arange(_ORDER), np.pi * (_ORDER - 0.5 - np.arange(_ORDER)) / _ORDER))
    real, imaginary = _sweep(y, _CELL_RADIANS / top, chebyshev, *nodes, np.iscomplexobj(t), pairs)
    return real + 1j * imaginary


@kernel
def _condense(y: Matrix, column: int, cell: float, chebyshev: Matrix, points: Vector, masses: Vector) -> int:
    """Fill in sorted points and masses that stand for a column, and return their number."""
    n = len(y)
    moments = empty_vector(_ORDER)
    start = count = 0
    while start < n:
        low, stop = y[start, column], start + 1
        while stop < min(n, start + _FULLEST_CELL) and y[stop, column] - low <= cell:
            stop += 1
        if stop - start <= _ORDER:
            points[count], masses[count] = low, 1.0
            start, count = start + 1, count + 1
            continue
        length = y[stop - 1, column] - low
        stretch = 2.0 / length if length > 1e-300 else 0.0
        for k in range(_ORDER):
            moments[k] = 0.0
        for i in range(start, stop):
            x = (y[i, column] - low) * stretch - 1.0
            old, new = x, 1.0
            for k in range(_ORDER):
                moments[k] += new
                old, new = new, 2.0 * x * new - old
        for m in range(_ORDER):
            mass = 0.5 * moments[0]
            for k in range(1, _ORDER):
                mass += moments[k] * chebyshev[k, m]
            points[count + m], masses[count + m] = low + 0.5 * length * (1.0 + chebyshev[1, m]), 2.0 / _ORDER * mass
        start, count = stop, count + _ORDER
    return count


@inline
def _wave(d: float, half_turns: float, damping: float, farthest: float) -> tuple[float, float]:
    d = smaller(farthest, d)
    size = exp_negative(damping * d)
    return size * cospi(half_turns * d), size * sinpi(half_turns * d)


@kernel
def _sweep(
    y: Matrix,
    cell: float,
    chebyshev: Matrix,
    half_turns: Vector,
    damping: Vector,
    farthest: Vector,
    folded: bool,
    pairs: bool,
) -> tuple[Matrix, Matrix]:
    n, replicates = y.shape
    nodes = len(half_turns)
    reals, imaginaries = np.zeros((replicates, nodes)), np.zeros((replicates, nodes))
    points, masses = empty_vector(n), empty_vector(n)
    for column in range(replicates):
        real, imaginary = reals[column], imaginaries[column]
        # The waves that reach the current point from those before it.
        arriving_real, arriving_imaginary = filled_vector(nodes, 0.0), filled_vector(nodes, 0.0)
        for j in range(_condense(y, column, cell, chebyshev, points, masses)):
            mass = masses[j]
            if pairs:
                gap = abs(points[j] - points[max(j - 1, 0)])
                for q in range(nodes):
                    cos, sin = _wave(gap, half_turns[q], damping[q], farthest[q])
                    a, b = arriving_real[q], arriving_imaginary[q]
                    a, b = a * cos - b * sin, a * sin + b * cos
                    real[q] += mass * (2.0 * a + mass)
                    imaginary[q] += mass * 2.0 * b
                    arriving_real[q], arriving_imaginary[q] = a + mass, b
            else:
                d = math.fabs(points[j]) if folded else points[j]
                for q in range(nodes):
                    cos, sin = _wave(d, half_turns[q], damping[q], farthest[q])
                    real[q] += mass * cos
                    imaginary[q] += mass * sin
    return reals, imaginaries
