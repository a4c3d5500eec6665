"""Rules for the functions of NumPy that summarise or sort an array."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import reductions
from ..elementwise import as_type, elementwise, minus, over, plus, times
from ..indexing import get_item
from ..lanes import NoRule, Value, current
from ..linear_algebra import array_of
from ..reductions import Axis, accumulate, as_array, deviation, mean, reduce
from ..values import (
    BOOL,
    FLOAT,
    Batch,
    Ragged,
    dtype_of,
    kind_of,
    lift,
    varies,
)
from .numpy_elementwise import differences
from .table import RULES, Rule, rule, with_axis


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
    total = reduce(np.add, a if dtype_of(a) == BOOL else elementwise(np.not_equal, a, 0), axis)
    total.kind = kind_of(np.count_nonzero([1])) if axis is None else total.kind  # it depends on NumPy's version
    return total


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
    widths = dx if x is None else differences(x) if varies(x) else np.diff(x)
    heights = plus(get_item(y, (..., slice(1, None))), get_item(y, (..., slice(None, -1))))
    return reduce(np.add, over(times(widths, heights), 2.0), -1)
