"""A `Distribution`'s functions on the whole line, at arrays of any shape. A missing one raises NotImplementedError."""

import functools
import math
from collections.abc import Callable
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..common.floats import unmasked
from ..numerics.arrays import Vector
from ..numerics.quantile_table import QuantileTable, tabulate
from ..numerics.roots import invert_increasing
from ..numerics.streams import Streams
from .distribution import Distribution, Sorted

FunctionName: TypeAlias = Literal["pdf", "logpdf", "pmf", "cdf", "logcdf", "sf", "logsf"]

_OUTSIDE = {
    "pdf": (0.0, 0.0),
    "logpdf": (-math.inf, -math.inf),
    "pmf": (0.0, 0.0),
    "cdf": (0.0, 1.0),
    "logcdf": (-math.inf, 0.0),
    "sf": (1.0, 0.0),
    "logsf": (0.0, -math.inf),
}
"""The values of each function below and above the support."""

_SMALL_TAIL = 1e-3


class SeesNearAtoms(Distribution):
    """A law whose functions take any finite x, since a value just outside its support may stand for an atom."""


def evaluate(law: Distribution, name: FunctionName, x: ArrayLike) -> Vector:
    """One of the law's functions of x."""
    points, (low, high), (below, above) = np.asarray(unmasked(x), np.float64), law.support(), _OUTSIDE[name]
    is_tail = below != above
    inside = np.isfinite(points) & (points >= low) & ((points < high) if is_tail else (points <= high))
    if isinstance(law, SeesNearAtoms) and law.has_atoms():
        inside = np.isfinite(points)
    with np.errstate(all="ignore"):
        values = getattr(law, name)(points[inside])
    if inside.all():
        out = np.empty(points.shape)
        out.reshape(-1)[:] = values
    else:
        out = np.where(np.isnan(points), np.nan, np.where(points >= high, above, below))
        out[inside] = values
    return np.clip(out, min(below, above), max(below, above), out=out) if is_tail else out


def _at_orders(function: Callable[[Vector], Vector], q: ArrayLike, ends: tuple[float, float]) -> Vector:
    orders = np.asarray(unmasked(q), np.float64)
    out = np.select([orders == 0, orders == 1], ends, math.nan)
    inside = (orders > 0) & (orders < 1)
    with np.errstate(all="ignore"):
        out[inside] = function(orders[inside])
    return out


def quantiles(law: Distribution, q: ArrayLike) -> Vector:
    """The least x with F(x) >= q; NaN for q outside [0, 1]."""

    def inverse(orders: Vector) -> Vector:
        try:
            return law.ppf(orders)
        except NotImplementedError:
            return invert_increasing(law.cdf, orders, *law.support())

    return _at_orders(inverse, q, law.support())


def upper_quantiles(law: Distribution, q: ArrayLike) -> Vector:
    """The least x with 1 - F(x) <= q, to full precision at a small q."""

    def inverse(orders: Vector) -> Vector:
        x, far = np.empty(orders.shape), (orders < _SMALL_TAIL) | law.has_atoms()
        x[~far] = quantiles(law, 1 - orders[~far])
        x[far] = invert_increasing(lambda t: -evaluate(law, "sf", t), -orders[far], *law.support())
        return x

    return _at_orders(inverse, q, law.support()[::-1])


def quantile_table(law: Distribution) -> QuantileTable:
    """A table to draw from, for a law with a distribution function."""
    cdf, sf = functools.partial(evaluate, law, "cdf"), functools.partial(evaluate, law, "sf")
    return tabulate(cdf, sf, law.support(), law.on_integers())


remembered_table = functools.lru_cache(maxsize=256)(quantile_table)
"""For a law that its parameters define wholly, as a built-in one's do."""


def by_table(law: Distribution, streams: Streams, n: int) -> Sorted:
    """The `draw` of a catalogue law that has a distribution function, but no quick formula for its inverse."""
    return Sorted(remembered_table(law).sorted_draws(streams.state, n))
