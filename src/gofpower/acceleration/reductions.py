"""Sums, extremes, moments and order statistics of stand-ins."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.lib.array_utils import normalize_axis_index, normalize_axis_tuple

from .elementwise import as_type, elementwise, minus, over, times
from .lanes import Array, NoRule, Value, current
from .merging import choose
from .sorting import sorted_along_first
from .values import BOOL, COMPLEX, FLOAT, INT, Batch, Fused, Ragged, count_true, dtype_of, formula_of, lift, varies

Axis: TypeAlias = int | tuple[int, ...] | None

_COMPILED: dict[np.ufunc, str] = {np.add: "add", np.minimum: "minimum", np.maximum: "maximum"}
_COMPILED_ON_BOOLEANS: dict[np.ufunc, str] = {np.logical_and: "minimum", np.logical_or: "maximum"}


def axes_of(batch: Batch, axis: Axis) -> tuple[int, ...]:
    return tuple(range(batch.ndim)) if axis is None else tuple(sorted(normalize_axis_tuple(axis, batch.ndim)))


def _pairwise_sum(data: Array) -> Array:
    """Add along the first axis in the order that NumPy uses within one sample, so that the bits are the same."""
    n = len(data)
    if n < 8:
        return data.sum(axis=0)
    if n > 128:
        half = n // 2 - n // 2 % 8
        return _pairwise_sum(data[:half]) + _pairwise_sum(data[half:])
    parts = data[: n - n % 8].reshape(-1, 8, *data.shape[1:]).sum(axis=0)
    while len(parts) > 1:
        parts = parts[::2] + parts[1::2]
    total = parts[0]
    for row in data[n - n % 8 :]:
        total += row
    return total


def _gathered(batch: Batch, axes: tuple[int, ...]) -> Array:
    """The data with these axes made into one, which comes first."""
    if axes == (0,):
        return batch.data
    data = np.moveaxis(batch.data, axes, range(len(axes)))
    return data.reshape(math.prod(data.shape[: len(axes)]), *data.shape[len(axes) :])


def _with_kept(result: Batch, source: Batch, axes: tuple[int, ...], keepdims: bool) -> Batch:
    return Batch(np.expand_dims(result.data, axes), result.rough) if keepdims else result


def _check_ragged(axis: Axis, keepdims: bool) -> None:
    if axis not in (None, 0, -1) or keepdims:
        raise NoRule


def _reduce_ragged(ufunc: np.ufunc, a: Ragged) -> Batch:
    lanes, data, neutral = current(), a.full.data, ufunc.identity
    if neutral is None:
        lanes.defer(a.counts() == 0, "it takes an extreme of an empty selection")
        neutral = data.take(a.valid.argmax(axis=0) * lanes.width + np.arange(lanes.width))
    elif ufunc is np.add and data.dtype == FLOAT and lanes.settings.exact:
        counts, packed, total = a.counts(), a.packed().full.data, np.zeros(lanes.width)
        for count in np.unique(counts):
            total[counts == count] = _pairwise_sum(packed[:count, counts == count])
        return Batch(total, a.full.rough)
    filled = choose(a.valid, data, np.asarray(neutral, data.dtype))
    return reduce(ufunc, Batch(filled, a.full.rough or (ufunc is np.add and data.dtype == FLOAT)))


def reduce(ufunc: np.ufunc, a: Value, axis: Axis = None, keepdims: bool = False) -> Batch:
    """`ufunc.reduce` within each sample."""
    if type(a) is Ragged:
        _check_ragged(axis, keepdims)
        return _reduce_ragged(ufunc, a)
    batch = lift(a)
    axes, inexact = axes_of(batch, axis), batch.dtype in (FLOAT, COMPLEX)
    compiled = _COMPILED.get(ufunc) or (batch.dtype == BOOL and _COMPILED_ON_BOOLEANS.get(ufunc))
    lanes, rounds = current(), inexact and ufunc is np.add
    usable = not lanes.settings.stores_pairs if rounds else batch.dtype != COMPLEX
    if isinstance(batch, Fused) and formula_of(batch) and compiled and usable:
        lanes.summed_pairs = lanes.summed_pairs or rounds
        dtype = INT if ufunc is np.add and not inexact else batch.dtype
        result = Batch(batch.reduced(compiled, axes).astype(dtype), batch.rough or rounds)
    else:
        data = _gathered(batch, axes)
        if ufunc is np.add and batch.dtype == BOOL:
            data = count_true(data)
        elif ufunc is np.add and batch.ndim - 1 in axes:
            data = _pairwise_sum(data)
        else:
            data = ufunc.reduce(data, axis=0)
        result = Batch(data, batch.rough)
    return _with_kept(result, batch, axes, keepdims)


def count(a: Value, axis: Axis = None) -> Value:
    """How many values a reduction takes in."""
    if type(a) is Ragged:
        return Batch(a.counts())
    batch = lift(a)
    return math.prod(batch.shape[k] for k in axes_of(batch, axis))


def as_array(a: Value) -> Value:
    """A `Batch`, or a `Ragged` that is no list."""
    if type(a) is Ragged:
        return Ragged(Batch(a.full.data, a.full.rough), a.valid) if a.is_list else a
    return lift(a)


def mean(a: Value, axis: Axis = None, keepdims: bool = False) -> Batch:
    a = as_array(a)
    if type(a) is Batch and a.dtype == INT:
        a = as_type(a, FLOAT)
    return over(reduce(np.add, a, axis, keepdims), count(a, axis))


def centred(a: Value, axis: Axis = None) -> Value:
    a = as_array(a)
    return minus(a, mean(a, axis, keepdims=type(a) is not Ragged and a.ndim > 1))


def variance(a: Value, axis: Axis = None, *, ddof: float = 0, keepdims: bool = False) -> Batch:
    deviations = centred(a, axis)
    if dtype_of(deviations) == COMPLEX:
        raise NoRule
    freedom = elementwise(np.maximum, minus(count(deviations, axis), ddof), 0)
    return over(reduce(np.add, times(deviations, deviations), axis, keepdims), freedom)


def deviation(a: Value, axis: Axis = None, *, ddof: float = 0, keepdims: bool = False) -> Batch:
    return elementwise(np.sqrt, variance(a, axis, ddof=ddof, keepdims=keepdims))


def accumulate(ufunc: np.ufunc, a: Value, axis: int | None = None) -> Batch:
    """`ufunc.accumulate`, a row of lanes at a time."""
    batch = lift(a)
    data = batch.data.reshape(batch.size, current().width) if axis is None else batch.data
    axis = normalize_axis_index(axis or 0, data.ndim - 1)
    out = data.astype(ufunc.accumulate(np.ones(1, data.dtype)).dtype)
    rows = np.moveaxis(out, axis, 0)
    for k in range(1, len(rows)):
        ufunc(rows[k - 1], rows[k], out=rows[k])
    return Batch(out, batch.rough)


def sort(a: Value, axis: int | None = -1) -> Value:
    if type(a) is Ragged and a.full.dtype == FLOAT:
        _check_ragged(axis, False)
        current().defer(np.isnan(a.full.data) & a.valid, "it sorts a NaN")
        data = sorted_along_first(choose(a.valid, a.full.data, np.asarray(np.inf)))
        return Ragged(Batch(data, a.full.rough), np.arange(len(data))[:, None] < a.counts())
    batch = lift(a)
    axes = axes_of(batch, axis)
    data = sorted_along_first(_gathered(batch, axes))
    return Batch(data if axis is None else np.moveaxis(data, 0, axes[0]), batch.rough)


def _ordered(a: Value, axis: Axis, keepdims: bool) -> tuple[Array, Any, bool]:
    """The values in order along the first axis, their number, and whether they are rough."""
    if type(a) is Ragged:
        _check_ragged(axis, keepdims)
        counts, full = a.counts(), sort(as_type(a, FLOAT)).full
        current().defer(counts == 0, "it takes a quantile of an empty selection")
        return full.data, counts, full.rough
    batch = lift(a)
    if batch.dtype not in (FLOAT, INT) or not batch.size:
        raise NoRule
    axes = axes_of(batch, axis)
    data = sorted_along_first(_gathered(batch, axes))
    current().defer(np.isnan(data[-1]), "it takes a quantile of values that include NaN")
    return (np.expand_dims(data, tuple(k + 1 for k in axes)) if keepdims else data), len(data), batch.rough


def _pick(ordered: Array, rank: Any) -> Array:
    return ordered[rank] if np.ndim(rank) == 0 else ordered[rank, np.arange(len(rank))]


def median(a: Value, axis: Axis = None, *, keepdims: bool = False) -> Batch:
    ordered, n, rough = _ordered(a, axis, keepdims)
    return Batch((_pick(ordered, (n - 1) // 2) + _pick(ordered, n // 2) + 0.0) / 2, rough)


def quantile(a: Value, q: Value, axis: Axis = None, *, method: Any = "linear", keepdims: bool = False) -> Batch:
    if varies(q):
        raise NoRule
    ordered, n, rough = _ordered(a, axis, keepdims)
    levels = np.asarray(q)
    if ordered.dtype != FLOAT or method != "linear" or not np.all((levels >= 0) & (levels <= 1)):
        return Batch(
            np.quantile(ordered[: current().common(np.resize(n, ordered.shape[-1]))], q, 0, method=method), rough
        )  # type: ignore[call-overload]
    current().reserve(levels.size * math.prod(ordered.shape[1:-1]))
    found = []
    for level in levels.flat:
        position = (n - 1) * level
        below = np.floor(position).astype(int)
        low, high, share = _pick(ordered, below), _pick(ordered, np.minimum(below + 1, n - 1)), position - below
        found.append(np.where(share < 0.5, low + (high - low) * share, high - (high - low) * (1 - share)))
    return Batch(np.reshape(found, levels.shape + ordered.shape[1:]), rough)
