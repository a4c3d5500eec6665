"""Find the top of the integrand, and steps of about its width, with no use of derivatives."""

import math
from typing import NamedTuple

from ..numerics.arrays import Vector
from ..numerics.jit import inline, kernel
from .integrand import Frame, height

_BEND = 1.5
"""The second difference that is aimed at: a step of 1.2 standard deviations of a normal bump."""

_LONGEST_STEP = 1.0
"""In a logarithm. The trapezoid rule then has an error of 7e-4 on exp(s - e^s), the shape at an end of the support."""

_ROUNDS = 40


class Summit(NamedTuple):
    """A point, its height, and the steps (0, `dt`) and (`ds`, `shear`), along which the bump is about round."""

    s: float
    t: float
    top: float
    dt: float
    ds: float
    shear: float


@inline
def _bend(top: float, up: float, down: float, kinked: bool) -> float:
    """The second difference. The side of a cliff does not count in full, since no step is short enough for that."""
    gentle, steep = top - max(up, down), top - min(up, down)
    return min(gentle + (min(steep, 3 * abs(gentle) + 1.2) if kinked else steep), 1e6)


@inline
def _stretch(bend: float, most: float) -> float:
    return min(math.sqrt(_BEND / bend) if bend > _BEND / 9 else 3.0, most)


@kernel
def climb(lines: Vector, w: Vector, frame: Frame, s: float, t: float, top: float, kinked: bool) -> Summit:
    """From a point of height `top`, by Newton's steps on differences where they gain, and else to a neighbour."""
    ends, width = frame.cells.ends, math.sqrt(2 / len(w))
    dt, ds, shear = _LONGEST_STEP if ends == 2 else width, _LONGEST_STEP if ends else width, 0.0
    for _ in range(_ROUNDS):
        up, down = height(lines, w, frame, s, t + dt), height(lines, w, frame, s, t - dt)
        right = left = top - _BEND / 2
        cross = 0.0
        if frame.shifts:
            right, left = height(lines, w, frame, s + ds, t + shear), height(lines, w, frame, s - ds, t - shear)
            both = height(lines, w, frame, s + ds, t + shear + dt) + height(lines, w, frame, s - ds, t - shear - dt)
            cross = (up + down + right + left - both) / 2 - top
        bend_t, bend_s = _bend(top, up, down, kinked), _bend(top, right, left, kinked)
        if not (bend_t > 0 and cross * cross < 0.995 * bend_t * bend_s and max(bend_t, bend_s) < 1e3):
            cross = 0.0
        lean = cross / bend_t if cross else 0.0
        bend_s -= lean * cross

        best = max(up, down, right, left)
        i, j = 1.0 * (best == up) - (best == down), 1.0 * (best == right) - (best == left)
        if bend_t > 0 and bend_s > 0:
            across = (right - left - lean * (up - down)) / (2 * bend_s)
            along = (up - down) / (2 * bend_t) - lean * across
            reach = max(abs(along * dt + across * shear), abs(across * ds) * (ends > 0), 2.0) / 2
            across, along = across / reach, along / reach
            found = height(lines, w, frame, s + across * ds, t + along * dt + across * shear)
            if found > best:
                best, i, j = found, along, across
        gain, move_s, move_t = best - top, j * ds, i * dt + j * shear
        while best > top:
            s, t, top = s + move_s, t + move_t, best
            best, move_s, move_t = height(lines, w, frame, s + 2 * move_s, t + 2 * move_t), 2 * move_s, 2 * move_t

        shear -= lean * dt
        longest = _LONGEST_STEP / max(abs(shear), ds * (ends > 0), 1e-3)
        by_t, by_s = max(_stretch(bend_t, _LONGEST_STEP / dt), 0.2), max(_stretch(bend_s, longest), 0.2)
        dt, ds, shear = dt * by_t, ds * by_s, shear * by_s
        if not gain > 0.5 and 0.7 < by_t < 1.4 and 0.7 < by_s < 1.4 and lean * cross < _BEND:
            break
    return Summit(s, t, top, dt, ds, shear)
