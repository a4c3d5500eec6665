"""Rules for NumPy's functions."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import reductions
from ..elementwise import as_type, elementwise, minus, over, plus, times
from ..indexing import get_item, joined, rearranged, set_item
from ..iteration import unpacked
from ..lanes import Array, NoRule, Value, current
from ..linear_algebra import array_of, dot, flattened, matmul, outer
from ..ownership import made
from ..reductions import Axis, accumulate, as_array, centred, deviation, mean, reduce
from ..values import (
    BOOL,
    COMPLEX,
    FLOAT,
    INT,
    Batch,
    OwnList,
    Ragged,
    dense,
    dtype_of,
    elements,
    is_rough,
    lift,
    varies,
    whole_number,
)
from .table import ALWAYS, RULES, Rule, rule, with_axis

# Making and converting arrays


@rule(np.array)
def _array(object: Value, dtype: Any = None, *, copy: bool | None = True) -> Value:
    a = as_array(object)
    if not copy and (dtype is None or dtype == dtype_of(a)) and (type(a) is Ragged or not a.kind):
        return a
    return as_type(a, dtype or dtype_of(a))


RULES[np.asarray] = RULES[np.asanyarray] = lambda a, dtype=None: _array(a, dtype, copy=None)
RULES[np.fromiter] = lambda iter, dtype: _array(iter, dtype)
RULES[np.copy] = lambda a: _array(a)
RULES[np.astype] = lambda x, dtype, copy=True: _array(x, dtype, copy=copy)
RULES.update({kind: functools.partial(as_type, dtype=kind) for kind in (np.float64, np.int64, np.bool_)})
RULES[np.shape] = lambda a: (RULES[np.size](a),) if type(a) is Ragged else lift(a).shape
RULES[np.ndim] = lambda a: 1 if type(a) is Ragged else lift(a).ndim
RULES[np.size] = lambda a: ALWAYS[len](a) if type(a) is Ragged else lift(a).size


def _filled(shape: Value, fill_value: Value, dtype: Any = None) -> Value:
    shape = whole_number(shape)
    if not varies(fill_value):
        return made(np.full(shape, fill_value, dtype), ())
    fill = lift(fill_value)
    return as_type(rearranged(_array(fill), lambda a: np.broadcast_to(a, shape).copy()), dtype or fill.dtype)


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
def _linspace(start: Value, stop: Value, num: Value = 50, endpoint: bool = True) -> Value:
    first, last, num = lift(start), lift(stop), whole_number(num)
    current().reserve(num * max(first.size, last.size))
    current().defer(first.data == last.data, "a grid has no width")
    if first.ndim or last.ndim or num < 2:
        raise NoRule
    grid = plus(times(np.arange(num, dtype=float), over(minus(last, first), num - endpoint)), first)
    if endpoint:
        set_item(grid, -1, last)
    return grid


# Moving elements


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


# Elementwise


@rule(np.nonzero)
def _nonzero(a: Value) -> tuple[Ragged]:
    batch = lift(a)
    if batch.ndim != 1:
        raise NoRule
    return (get_item(np.arange(batch.size), as_type(batch, BOOL)),)


RULES[np.flatnonzero] = lambda a: _nonzero(flattened(a))[0]


@rule(np.where)
def _where(condition: Value, /, *choices: Value) -> Value:
    if not choices:
        return _nonzero(condition)
    condition = as_array(condition) if varies(condition) else np.asarray(condition)
    return elementwise(np.where, condition if dtype_of(condition) == BOOL else as_type(condition, BOOL), *choices)


@rule(np.select)
def _select(condlist: Value, choicelist: Value, default: Value = 0) -> Value:
    for condition, choice in reversed(list(zip(unpacked(condlist), unpacked(choicelist), strict=True))):
        default = _where(condition, choice, default)
    return default


@rule(np.clip)
def _clip(a: Value, a_min: Value = None, a_max: Value = None, *, min: Value = None, max: Value = None) -> Value:
    a = _array(a) if all(end is None for end in (a_min, a_max, min, max)) else a
    for ufunc, end in ((np.maximum, a_min), (np.maximum, min), (np.minimum, a_max), (np.minimum, max)):
        a = a if end is None else elementwise(ufunc, a, end)
    return a


@rule(np.round, np.around)
def _round(a: Value, decimals: int = 0) -> Value:
    if is_rough(a):
        current().require_exact()
    return elementwise(lambda data: np.round(data, decimals), a)


def _each_element(function: Callable[..., Any], arrays: int = 1, jumps: bool = False) -> Rule:
    def apply(*args: Value, **options: Value) -> Value:
        if len(args) != arrays or varies(options) or "copy" in options or "out" in options:
            raise NoRule
        if jumps and is_rough(args):
            current().require_exact()
        return elementwise(lambda *data: function(*data, **options), *args)

    return apply


RULES.update({f: _each_element(f) for f in (np.nan_to_num, np.sinc, np.angle, np.i0, np.isposinf, np.isneginf)})
RULES[np.isclose] = _each_element(np.isclose, 2, jumps=True)
RULES[np.allclose] = lambda a, b, **options: ALWAYS[all](flattened(RULES[np.isclose](a, b, **options)))
RULES[np.real] = lambda val: elementwise(np.real, val) if dtype_of(as_array(val)) == COMPLEX else as_array(val)
RULES[np.imag] = lambda val: elementwise(np.imag, val)


def _series(function: Callable[..., Any]) -> Rule:
    def evaluate(x: Value, c: Value) -> Value:
        if varies(c) or np.ndim(c) != 1:
            raise NoRule
        return elementwise(lambda data: function(data, c), x)

    return evaluate


for _module, _name in (("polynomial", "poly"), ("legendre", "leg"), ("laguerre", "lag"), ("chebyshev", "cheb")):
    _function = getattr(getattr(np.polynomial, _module), f"{_name}val")
    RULES[_function] = _series(_function)
RULES.update({f: _series(f) for f in (np.polynomial.hermite.hermval, np.polynomial.hermite_e.hermeval)})
RULES[np.polyval] = lambda p, x: functools.reduce(lambda y, c: plus(times(y, x), c), unpacked(p), 0)


@rule(np.diff)
def _diff(a: Value, n: int = 1, axis: int = -1, prepend: Value = None, append: Value = None) -> Value:
    if type(a) is Ragged and (n, axis) == (1, -1) and prepend is append is None and a.full.dtype != BOOL:
        a = a.packed()
        return Ragged(_diff(a.full), a.valid[1:])
    batch = lift(a)
    if prepend is not None or append is not None:
        if batch.ndim != 1:
            raise NoRule
        batch = joined([part for part in (prepend, batch, append) if part is not None], np.hstack)
    return Batch(np.diff(batch.data, n, reductions.axes_of(batch, axis)[0]), batch.rough)


RULES[np.ediff1d] = lambda ary: _diff(flattened(ary))

# Reductions


def _reducing(ufunc: np.ufunc) -> Rule:
    def reducer(
        a: Value, axis: Axis = None, *, dtype: Any = None, keepdims: bool = False, where: Value = True
    ) -> Value:
        if where is not True:
            if axis is not None:
                raise NoRule
            a = get_item(array_of(a), where)
        return reduce(ufunc, a if dtype is None else as_type(a, dtype), axis, keepdims)

    return reducer


_REDUCTIONS: dict[Any, np.ufunc] = {np.sum: np.add, np.prod: np.multiply, np.any: np.logical_or, np.all: np.logical_and}
_REDUCTIONS |= {np.min: np.minimum, np.amin: np.minimum, np.max: np.maximum, np.amax: np.maximum}
RULES.update({function: _reducing(ufunc) for function, ufunc in _REDUCTIONS.items()})


def _in_doubles(summary: Rule) -> Rule:
    def summarize(a: Value, axis: Axis = None, dtype: Any = None, **options: Value) -> Value:
        if dtype is not None and np.dtype(dtype) != FLOAT:
            raise NoRule
        return summary(a if dtype is None else as_type(a, FLOAT), axis, **options)

    return summarize


RULES[np.mean], RULES[np.var] = _in_doubles(mean), _in_doubles(reductions.variance)
RULES[np.std] = _in_doubles(deviation)
RULES[np.median], RULES[np.quantile] = reductions.median, reductions.quantile
RULES[np.percentile] = lambda a, q, *args, **options: reductions.quantile(a, over(q, 100), *args, **options)
RULES[np.sort] = lambda a, axis=-1, kind=None: reductions.sort(a, axis)
RULES[np.cumprod] = functools.partial(accumulate, np.multiply)


@rule(np.cumsum)
def _cumsum(a: Value, axis: int | None = None) -> Value:
    if type(a) is Ragged and axis is None:
        a = a.packed()
        return Ragged(accumulate(np.add, a.full), a.valid)
    return accumulate(np.add, a, axis)


@rule(np.ptp)
def _ptp(a: Value, axis: Axis = None) -> Value:
    return minus(reduce(np.maximum, a, axis), reduce(np.minimum, a, axis))


@rule(np.count_nonzero)
def _count_nonzero(a: Value, axis: Axis = None) -> Value:
    a = as_array(a)
    return reduce(np.add, a if dtype_of(a) == BOOL else elementwise(np.not_equal, a, 0), axis)


@rule(np.average)
def _average(a: Value, axis: Axis = None, weights: Value = None) -> Value:
    if weights is None:
        return mean(a, axis)
    a, weights = lift(a), lift(weights)
    if a.shape != weights.shape:
        raise NoRule
    total = reduce(np.add, weights, axis)
    current().defer(total.data == 0, "the weights add up to zero")
    return over(reduce(np.add, times(a, weights), axis), total)


def _ignoring_nan(function: Callable[..., Any]) -> Rule:
    def without(a: Value, *args: Value, **options: Value) -> Value:
        batch = lift(a)
        if not (missing := np.isnan(batch.data)).any():
            return RULES[function](batch, *args, **options)
        if batch.ndim != 1 and (args or options):
            raise NoRule
        return RULES[function](get_item(batch, Batch(~missing)), *args, **options)

    return without


for _name in ("sum", "prod", "mean", "var", "std", "min", "max", "median", "quantile", "percentile"):
    RULES[getattr(np, f"nan{_name}")] = _ignoring_nan(getattr(np, _name))
RULES.update({f: with_axis(f, default=None, jumps=True) for f in (np.argmax, np.argmin)})
RULES.update({f: with_axis(f, default=-1, jumps=True) for f in (np.argsort, np.argpartition, np.partition)})


@rule(np.trapezoid)
def trapezoid(y: Value, x: Value = None, dx: Value = 1.0, axis: int = -1) -> Value:
    y = lift(y)
    if reductions.axes_of(y, axis) != (y.ndim - 1,):
        raise NoRule
    widths = dx if x is None else _diff(x) if varies(x) else np.diff(x)
    heights = plus(get_item(y, (..., slice(1, None))), get_item(y, (..., slice(None, -1))))
    return reduce(np.add, over(times(widths, heights), 2.0), -1)


# Products

RULES[np.dot], RULES[np.matmul] = dot, matmul
RULES[np.outer] = lambda a, b: outer(np.multiply, flattened(a), flattened(b))


@rule(np.inner, np.vdot, np.vecdot)
def _inner(a: Value, b: Value, /) -> Value:
    a, b = array_of(a), array_of(b)
    if a.ndim != 1 or b.ndim != 1 or a.dtype == COMPLEX:
        raise NoRule
    return matmul(a, b)


@rule(np.einsum)
def _einsum(subscripts: str, *operands: Value, optimize: Any = False) -> Value:
    inputs, arrow, output = subscripts.replace(" ", "").partition("->")
    letters = sorted(set(inputs) - {","})
    if "." in subscripts or any(len(set(term)) < len(term) for term in inputs.split(",")):
        raise NoRule
    output = output if arrow else "".join(letter for letter in letters if inputs.count(letter) == 1)
    order, factors = [*output, *(letter for letter in letters if letter not in output)], []
    for term, operand in zip(inputs.split(","), operands, strict=True):
        axes = np.argsort([order.index(letter) for letter in term])
        places = tuple(slice(None) if letter in term else None for letter in order)
        factors.append(rearranged(operand, lambda a, axes=axes, places=places: a.transpose(axes)[places].copy()))  # type: ignore[misc]
    if len(order) == len(output) or all(factor.dtype == BOOL for factor in factors):
        raise NoRule
    total = reduce(np.add, functools.reduce(times, factors), tuple(range(len(output), len(order))))
    return Batch(total.data, total.dtype != INT)


@rule(np.linalg.norm)
def _norm(x: Value, ord: float | None = None, axis: int | None = None) -> Value:
    size = elementwise(np.absolute, batch := lift(x))
    if ord is not None and axis is None and batch.ndim != 1:
        raise NoRule
    if ord in (None, 2):
        return Batch(np.sqrt(reduce(np.add, times(size, size), axis).data), True)
    if ord not in (1, np.inf):
        raise NoRule
    return reduce(np.add if ord == 1 else np.maximum, as_type(size, FLOAT), axis)


def _vector(value: Value) -> Batch:
    batch = lift(value)
    if batch.ndim != 1 or batch.dtype == COMPLEX:
        raise NoRule
    return batch


def cross_products(x: Value, y: Value) -> tuple[Array, Array, Array]:
    """The sums of xx, xy and yy about the means."""
    a, b = (centred(_vector(v)).data if varies(v) else np.subtract(v, np.mean(v))[:, None] for v in (x, y))
    if a.ndim != 2 or b.ndim != 2 or len(a) != len(b):
        raise NoRule
    xx, xy, yy = np.broadcast_arrays(*(np.einsum("i...,i...->...", u, v) for u, v in ((a, a), (a, b), (b, b))))
    return xx, xy, yy


@rule(np.cov)
def _cov(m: Value, y: Value = None, *, bias: bool = False, ddof: int | None = None) -> Batch:
    xx, xy, yy = cross_products(m, m if y is None else y)
    freedom = max(lift(m).size - (int(not bias) if ddof is None else ddof), 0)
    return Batch((xx if y is None else np.array([[xx, xy], [xy, yy]])) / freedom, True)


@rule(np.corrcoef)
def _corrcoef(x: Value, y: Value) -> Batch:
    xx, xy, yy = cross_products(x, y)
    r = np.clip(xy / np.sqrt(xx) / np.sqrt(yy), -1, 1)
    return Batch(np.array([[xx / xx, r], [r, yy / yy]]), True)


def _least_squares(solver: Array, y: Value) -> Batch:
    y = _vector(y)
    current().defer(~np.isfinite(y.data), "it fits values that are not finite")
    return matmul(solver, y)


@rule(np.polyfit)
def _polyfit(x: Value, y: Value, deg: int) -> Batch:
    if not varies(x):
        return _least_squares(np.polyfit(x, np.eye(len(x)), deg), y)
    if deg != 1:
        raise NoRule
    xx, xy, _ = cross_products(x, y)
    slope, middle = xy / xx, mean(x).data
    current().defer(~(np.isfinite(slope) & (xx > 1e-8 * middle**2)), "a line is fitted to values with little spread")
    return Batch(np.array([slope, mean(y).data - slope * middle]), True)


@rule(np.linalg.solve)
def _solve(a: Value, b: Value) -> Batch:
    if varies(a):
        raise NoRule
    return _least_squares(np.linalg.inv(a), b)


@rule(np.linalg.lstsq)
def _lstsq(a: Value, b: Value, rcond: float | None = None) -> tuple[Value, ...]:
    if varies(a):
        raise NoRule
    solver, _, rank, singular_values = np.linalg.lstsq(a, np.eye(len(a)), rcond)
    coefficients = _least_squares(solver, b)
    residuals = minus(b, matmul(a, coefficients))
    determined = rank == len(solver) < len(a)
    squares = reduce(np.add, times(residuals, residuals), keepdims=True) if determined else np.empty(0)
    return coefficients, squares, rank, singular_values


def _filtering(function: Callable[..., Array]) -> Rule:
    def apply(a: Value, v: Value, mode: str = "full" if function is np.convolve else "valid") -> Batch:
        if varies(v):
            raise NoRule
        batch = _vector(a)
        if batch.size > 300:
            raise NoRule
        current().defer(~np.isfinite(batch.data), "it filters values that are not finite")
        return matmul(batch, np.array([function(unit, v, mode) for unit in np.eye(batch.size, dtype=batch.dtype)]))

    return apply


RULES[np.convolve], RULES[np.correlate] = _filtering(np.convolve), _filtering(np.correlate)

# Counting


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
        edges = _linspace(low, high, bins + 1) if varies((low, high)) else np.histogram_bin_edges([], bins, range)
        data = lift(edges).data
        lanes.defer(~(data[:-1] < data[1:]) | ~np.isfinite(data[:-1]), "a histogram has no width")
    elif isinstance(bins, str) or (edges := array_of(bins)).ndim != 1:
        raise NoRule
    else:
        lanes.defer(~(lift(edges).data[:-1] <= lift(edges).data[1:]), "the edges of a histogram are not in order")
    below = reduce(np.add, outer(np.greater, get_item(edges, slice(None, -1)), values), 1)
    counts = _diff(below, append=reduce(np.add, elementwise(np.less_equal, values, get_item(edges, -1))))
    return (over(over(counts, _diff(edges)), reduce(np.add, counts)) if density else counts), edges


@rule(np.bincount)
def _bincount(x: Value, /, *, minlength: int = 0) -> Value:
    values, lanes = _vector(x), current()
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
    ordered = reductions.sort(_vector(ar))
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
