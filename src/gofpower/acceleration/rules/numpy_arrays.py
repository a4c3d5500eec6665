"""Rules for the functions of NumPy that make arrays and move their elements."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..elementwise import as_type, elementwise, minus, over, plus, times
from ..indexing import get_item, joined, rearranged, set_item
from ..iteration import unpacked
from ..lanes import Array, NoRule, Value, current
from ..linear_algebra import array_of, flattened
from ..ownership import made
from ..reductions import as_array, reduce
from ..values import (
    INT,
    Batch,
    OwnList,
    Ragged,
    dtype_of,
    elements,
    lift,
    varies,
    whole_number,
)
from .table import ALWAYS, RULES, Rule, rule


@rule(np.array)
def new_array(object: Value, dtype: Any = None, *, copy: bool | None = True) -> Value:
    a = as_array(object)
    if not copy and (dtype is None or dtype == dtype_of(a)) and (type(a) is Ragged or not a.kind):
        return a
    return as_type(a, dtype or dtype_of(a))


RULES[np.asarray] = RULES[np.asanyarray] = lambda a, dtype=None: new_array(a, dtype, copy=None)
RULES[np.fromiter] = lambda iter, dtype: new_array(iter, dtype)
RULES[np.copy] = lambda a: new_array(a)
RULES[np.astype] = lambda x, dtype, copy=True: new_array(x, dtype, copy=copy)
RULES.update({kind: functools.partial(as_type, dtype=kind) for kind in (np.float64, np.int64, np.bool_)})
RULES[np.shape] = lambda a: (RULES[np.size](a),) if type(a) is Ragged else lift(a).shape
RULES[np.ndim] = lambda a: 1 if type(a) is Ragged else lift(a).ndim
RULES[np.size] = lambda a: ALWAYS[len](a) if type(a) is Ragged else lift(a).size


def _filled(shape: Value, fill_value: Value, dtype: Any = None) -> Value:
    shape = whole_number(shape)
    if not varies(fill_value):
        return made(np.full(shape, fill_value, dtype), ())
    fill = lift(fill_value)
    return as_type(rearranged(new_array(fill), lambda a: np.broadcast_to(a, shape).copy()), dtype or fill.dtype)


def _filled_like(a: Value, fill_value: Value, dtype: Any = None) -> Value:
    a = array_of(a)
    return _filled(a.shape, fill_value, dtype or a.dtype)


def _constant(value: int) -> tuple[Rule, Rule]:
    return lambda shape, dtype=float: _filled(shape, value, dtype), lambda a, dtype=None: _filled_like(a, value, dtype)


RULES[np.full], RULES[np.full_like] = _filled, _filled_like
RULES[np.zeros], RULES[np.zeros_like] = RULES[np.empty], RULES[np.empty_like] = _constant(0)
RULES[np.ones], RULES[np.ones_like] = _constant(1)


@rule(np.arange)
def _arange(*ends: Value, dtype: Any = None) -> Value:
    start, stop = (0, *ends)[-2:]
    if len(ends) > 2 or varies(start) or lift(stop).dtype != INT or np.ndim(start):
        if varies(ends := whole_number(ends)):
            raise NoRule
        return made(np.arange(*ends, dtype=dtype), ())
    stops = lift(stop).data[current().active()]
    if stops.min() == stops.max():
        return made(np.arange(start, stops[0], dtype=dtype), ())
    current().reserve(int(stops.max() - start))
    return get_item(
        np.arange(start, stops.max(), dtype=dtype), elementwise(np.less, np.arange(start, stops.max()), stop)
    )


@rule(np.linspace)
def linspace(start: Value, stop: Value, num: Value = 50, endpoint: bool = True) -> Value:
    first, last, num = lift(start), lift(stop), whole_number(num)
    current().reserve(num * max(first.size, last.size))
    current().defer(first.data == last.data, "a grid has no width")
    if first.ndim or last.ndim or num < 2:
        raise NoRule
    grid = plus(times(np.arange(num, dtype=float), over(minus(last, first), num - endpoint)), first)
    if endpoint:
        set_item(grid, -1, last)
    return grid


def _moving(function: Callable[..., Any]) -> Rule:
    def move(a: Value, *args: Value, **options: Value) -> Value:
        args = whole_number(args)
        if varies((args, options)):
            raise NoRule
        return rearranged(a, lambda positions: function(positions, *args, **options))

    return move


for _function in (
    *(np.reshape, np.ravel, np.transpose, np.flip, np.flipud, np.fliplr, np.roll, np.tile, np.repeat, np.delete),
    *(np.squeeze, np.expand_dims, np.swapaxes, np.moveaxis, np.diagonal, np.broadcast_to, np.resize),
    np.lib.stride_tricks.sliding_window_view,
):
    RULES[_function] = _moving(_function)
RULES.update({f: lambda a, f=f: rearranged(a, f) for f in (np.atleast_1d, np.atleast_2d, np.ascontiguousarray)})


def _joining(function: Callable[..., Any]) -> Rule:
    return lambda arrays, *args, **axis: joined(unpacked(arrays), lambda parts: function(parts, *args, **axis))


RULES.update({f: _joining(f) for f in (np.concatenate, np.stack, np.hstack, np.vstack, np.column_stack)})
RULES[np.append] = lambda arr, values, axis=None: joined((arr, values), lambda p: np.append(p[0], p[1], axis))


@rule(np.insert)
def _insert(arr: Value, obj: Value, values: Value, axis: int | None = None) -> Batch:
    parts = arr, as_type(values, array_of(arr).dtype)
    return joined(parts, lambda p: np.insert(p[0], whole_number(obj), p[1], axis))


@rule(np.pad)
def _pad(array: Value, pad_width: Value, mode: str = "constant", constant_values: Value = 0) -> Batch:
    if mode in ("edge", "wrap", "reflect", "symmetric"):
        return rearranged(array, lambda positions: np.pad(positions, pad_width, mode))  # type: ignore[call-overload]
    if mode != "constant":
        raise NoRule
    parts = array, as_type(constant_values, array_of(array).dtype)
    return joined(parts, lambda p: np.pad(p[0], pad_width, constant_values=p[1]))


@rule(np.take)
def _take(a: Value, indices: Value) -> Value:
    return get_item(flattened(a), array_of(indices))


@rule(np.meshgrid)
def _meshgrid(*axes: Value, indexing: Any = "xy") -> tuple[Batch, ...]:
    batches = [lift(flattened(axis)) for axis in axes]
    grids = np.meshgrid(*(np.arange(batch.size) for batch in batches), indexing=indexing)
    return tuple(get_item(batch, grid) for batch, grid in zip(batches, grids, strict=True))


@rule(np.diag)
def _diag(v: Value, k: int = 0) -> Batch:
    if lift(v).ndim != 2:
        raise NoRule
    return rearranged(v, lambda positions: np.diag(positions, k))


def _triangle(function: Callable[..., Array]) -> Rule:
    def keep(m: Value, k: int = 0) -> Batch:
        a = lift(m)
        return elementwise(np.where, function(np.ones(a.shape, bool), k), a, a.dtype.type(0))

    return keep


RULES[np.triu], RULES[np.tril] = _triangle(np.triu), _triangle(np.tril)
RULES[np.triu_indices_from] = lambda arr, k=0: np.triu_indices_from(np.empty(arr.shape, bool), k)
RULES[np.tril_indices_from] = lambda arr, k=0: np.tril_indices_from(np.empty(arr.shape, bool), k)
RULES[np.trace] = lambda a: reduce(np.add, rearranged(a, np.diagonal), -1)
ALWAYS[np.fill_diagonal] = lambda a, val: set_item(a, (np.arange(min(a.shape)),) * a.ndim, val)


def _splitting(function: Callable[..., list[Array]]) -> Rule:
    def split(ary: Value, sections: Value) -> OwnList:
        batch = lift(ary)
        parts = function(np.arange(batch.shape[0]), sections)
        return OwnList(get_item(batch, slice(p[0], p[-1] + 1) if len(p) else slice(0)) for p in parts)

    return split


RULES[np.split], RULES[np.array_split] = _splitting(np.split), _splitting(np.array_split)


@rule(np.apply_along_axis)
def _apply_along_axis(func1d: Value, axis: int, arr: Value, *args: Value) -> Batch:
    batch = lift(arr)
    if batch.ndim != 2:
        raise NoRule
    lines = elements(batch if axis in (1, -1) else rearranged(batch, np.transpose))
    results = lift([current().call(func1d, (line, *args), {}) for line in lines])
    return results if axis in (1, -1) else rearranged(results, lambda positions: positions.T.copy())
