"""Rules for the functions of NumPy that search and count."""

from typing import Any

import numpy as np

from .. import reductions
from ..elementwise import elementwise, over
from ..indexing import get_item
from ..iteration import unpacked
from ..lanes import NoRule, Value, current
from ..linear_algebra import array_of, flattened, outer
from ..reductions import accumulate, reduce
from ..values import (
    FLOAT,
    INT,
    Batch,
    Ragged,
    dense,
    is_rough,
    lift,
    varies,
    whole_number,
)
from .numpy_arrays import linspace
from .numpy_elementwise import differences
from .numpy_products import real_vector
from .table import rule


def _exactly(*values: Value) -> None:
    if is_rough(values):
        current().require_exact()


@rule(np.searchsorted)
def _searchsorted(a: Value, v: Value, side: Any = "left") -> Batch:
    _exactly(a, v)
    a, v = array_of(a), array_of(v)
    if a.ndim != 1 or side not in ("left", "right"):
        raise NoRule
    if not isinstance(a, Batch) and (a.size > 64 or not np.all(a[:-1] <= a[1:])):
        return Batch(np.searchsorted(a, v.data, side))
    if a.size > 300:
        raise NoRule
    if isinstance(a, Batch):
        current().defer(~(a.data[:-1] <= a.data[1:]), "it searches values that are not in order")
    current().defer(np.isnan(lift(v).data), "it searches for a NaN")
    return reduce(np.add, outer(np.less if side == "left" else np.less_equal, a, v), 0)


@rule(np.digitize)
def _digitize(x: Value, bins: Value, right: bool = False) -> Batch:
    if not varies(bins) and np.any(np.diff(bins) < 0):
        raise NoRule
    return _searchsorted(bins, x, "left" if right else "right")


@rule(np.histogram)
def _histogram(a: Value, bins: Value = 10, range: Value = None, density: bool = False) -> tuple[Value, Value]:
    _exactly(a, bins, range)
    values, lanes = lift(flattened(a)), current()
    lanes.defer(np.isnan(values.data), "it counts a NaN")
    if isinstance(bins := whole_number(bins), int | np.integer) and bins > 0:
        low, high = (reduce(np.minimum, values), reduce(np.maximum, values)) if range is None else unpacked(range)
        edges = linspace(low, high, bins + 1) if varies((low, high)) else np.histogram_bin_edges([], bins, range)
        data = lift(edges).data
        lanes.defer(~(data[:-1] < data[1:]) | ~np.isfinite(data[:-1]), "a histogram has no width")
    elif isinstance(bins, str) or (edges := array_of(bins)).ndim != 1:
        raise NoRule
    else:
        lanes.defer(~(lift(edges).data[:-1] <= lift(edges).data[1:]), "the edges of a histogram are not in order")
    below = reduce(np.add, outer(np.greater, get_item(edges, slice(None, -1)), values), 1)
    counts = differences(below, append=reduce(np.add, elementwise(np.less_equal, values, get_item(edges, -1))))
    return (over(over(counts, differences(edges)), reduce(np.add, counts)) if density else counts), edges


@rule(np.bincount)
def _bincount(x: Value, /, *, minlength: int = 0) -> Value:
    values, lanes = real_vector(x), current()
    if values.dtype == FLOAT:
        raise NoRule
    lanes.defer((values.data < 0) | (values.data > 1000), "it counts a negative or large number")
    data = values.data * lanes.active().astype(INT)
    lengths = np.maximum(data.max(axis=0) + 1, whole_number(minlength))
    lanes.reserve(size := int(lengths.max()))
    flat = np.bincount((data * lanes.width + np.arange(lanes.width)).ravel(), minlength=size * lanes.width)
    counts = Batch(flat.reshape(size, -1))
    return counts if lengths.min() == size else Ragged(counts, np.arange(size)[:, None] < lengths)


@rule(np.unique)
def _unique(ar: Value, *, return_counts: bool = False) -> Value:
    _exactly(ar)
    ordered = reductions.sort(real_vector(ar))
    current().defer(np.isnan(ordered.data[-1]), "it looks for distinct values among NaN")
    last = np.ones(ordered.data.shape, bool)
    last[:-1] = ordered.data[:-1] != ordered.data[1:]
    if not return_counts:
        return Ragged(ordered, last)
    seen = np.arange(1, len(last) + 1)[:, None]
    counts = np.diff(accumulate(np.maximum, Batch(seen * last)).data, axis=0, prepend=0)
    return Ragged(ordered, last), Ragged(Batch(counts), last)


@rule(np.interp)
def _interp(x: Value, xp: Value, fp: Value, left: Value = None, right: Value = None) -> Value:
    if varies((xp, fp, left, right)):
        raise NoRule
    return elementwise(lambda data: np.interp(data, xp, fp, left, right), dense(x))
