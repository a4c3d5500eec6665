"""A rule for SciPy's root finder, with which authors write maximum-likelihood fits."""

import sys
from collections.abc import Callable

from scipy import optimize

from ..interpreter import interpret
from ..lanes import Obstacle, Value, current
from ..library import Bound
from ..values import Batch
from .table import rule

_TIGHT = 1e-11


def _brent(f: Callable[..., float], a: float, b: float, args: Value, xtol: float, rtol: float, limit: int) -> float:
    """Brent's method (1973), in the variant that SciPy has, so that it settles on the same root."""
    old, new = float(a), float(b)
    f_old, f_new = float(f(old, *args)), float(f(new, *args))
    if not ((f_old < 0 < f_new) or (f_new < 0 < f_old)):
        raise ValueError
    far, f_far, last_step, step = old, f_old, 0.0, 0.0
    for _ in range(limit):
        if (f_old < 0) != (f_new < 0):
            far, f_far = old, f_old
            last_step = step = new - old
        if abs(f_far) < abs(f_new):
            old, new, far, f_old, f_new, f_far = new, far, new, f_new, f_far, f_new
        tolerance, half = (xtol + rtol * abs(new)) / 2, (far - new) / 2
        if f_new == 0 or abs(half) < tolerance:
            return new
        guess, trusted = half, False
        if abs(last_step) > tolerance and abs(f_new) < abs(f_old):
            if old == far:
                guess = -f_new * (new - old) / (f_new - f_old)
            else:
                near_slope, far_slope = (f_old - f_new) / (old - new), (f_far - f_new) / (far - new)
                guess = -f_new * (f_far * far_slope - f_old * near_slope) / (far_slope * near_slope * (f_far - f_old))
            trusted = 2 * abs(guess) < min(abs(last_step), 3 * abs(half) - tolerance)
        last_step, step = (step, guess) if trusted else (half, half)
        old, f_old = new, f_new
        new += step if abs(step) > tolerance else tolerance if half > 0 else -tolerance
        f_new = float(f(new, *args))
        if f_new != f_new:
            raise ValueError
    raise RuntimeError


def _unmarked(value: Value) -> Value:
    """The search compares values near 0 all the time, and ends at the root whichever way their last digits fall."""
    return Batch(value.data, False, value.kind) if isinstance(value, Batch) else value


@rule(optimize.brentq)
def _brentq(
    f: Value,
    a: Value,
    b: Value,
    args: Value = (),
    xtol: float = 2e-12,
    rtol: float = 4 * sys.float_info.epsilon,
    maxiter: int = 100,
) -> Value:
    lanes = current()
    if not (xtol <= _TIGHT and rtol <= _TIGHT):  # other rounding errors could end the search at another point
        lanes.require_exact()

    def smooth(*values: Value) -> Value:
        return _unmarked(lanes.call(f, values, {}))

    site, extra = lanes.site, args if isinstance(args, tuple) else (args,)
    known, root = (
        len(lanes.obstacles),
        interpret(_brent, (Bound(smooth), _unmarked(a), _unmarked(b), extra, xtol, rtol, maxiter), {}),
    )
    lanes.obstacles[known:] = [
        Obstacle(site, "brentq finds no root") if each.site and each.site.file == __file__ else each
        for each in lanes.obstacles[known:]
    ]
    return Batch(root.data, not lanes.settings.exact, root.kind) if isinstance(root, Batch) else root
