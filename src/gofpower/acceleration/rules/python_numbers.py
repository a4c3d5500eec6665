"""Rules for the functions of Python on numbers: conversions, `math` and `statistics`."""

import bisect
import functools
import math
import operator
import statistics
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy

from .. import operators, reductions
from ..elementwise import as_type, elementwise, over, times
from ..formulas import apply_flat
from ..indexing import get_item
from ..lanes import NoRule, Unsupported, Value, current
from ..operators import BINARY, as_bool, binary, condition
from ..values import (
    BOOL,
    FLOAT,
    INT,
    LARGEST_INTEGER,
    Batch,
    Kind,
    OwnDict,
    OwnList,
    Ragged,
    StandIn,
    dense,
    dtype_of,
    is_rough,
    kind_of,
    lift,
    varies,
)
from .python_iterables import python, single_number, sorted_list
from .table import ALWAYS, RULES, Rule, rule

_MISSING: Any = object()


def _example(value: Value) -> Value:
    """A plain value of the type that a stand-in stands for."""
    if type(value) is Ragged:
        return [] if value.is_list else np.empty(0)
    if isinstance(value, Batch) and value.kind != Kind.EITHER:
        return np.empty(0) if value.ndim else value.data[0].item() if value.kind else value.data[0]
    if isinstance(value, StandIn):
        raise Unsupported("it asks for the type of a value that depends on the sample")
    return [] if type(value) is OwnList else {} if type(value) is OwnDict else value


def _asking_type(function: Callable[..., Any]) -> Rule:
    return lambda value, *args: function(_example(value), *args)


ALWAYS.update({function: _asking_type(function) for function in (isinstance, type, hasattr, np.isscalar)})


@rule(float)
def _float(value: Value, /) -> Batch:
    return python(as_type(single_number(value), FLOAT))


@rule(bool)
def _bool(value: Value, /) -> Value:
    return as_bool(condition(value))


def _to_integer(rounding: np.ufunc) -> Rule:
    def convert(value: Value, /) -> Batch:
        if single_number(value).dtype == FLOAT:
            value = elementwise(rounding, value)
            current().defer(~(np.abs(value.data) <= LARGEST_INTEGER), "it makes a whole number of a huge value or NaN")
        return python(as_type(value, INT))

    return convert


RULES.update({int: _to_integer(np.trunc), math.trunc: _to_integer(np.trunc)})
RULES.update({math.floor: _to_integer(np.floor), math.ceil: _to_integer(np.ceil)})


@rule(round)
def _round(number: Value, ndigits: int | None = None) -> Batch:
    """Python rounds the exact value to decimals, and NumPy a multiple of it. They differ only next to a half."""
    if ndigits is None and single_number(number).dtype != BOOL:
        return _to_integer(np.rint)(number)
    if (
        ndigits is None
        or single_number(number).dtype == BOOL
        or (number.kind and (number.dtype == INT or not 0 <= ndigits <= 15))
    ):
        raise NoRule
    if number.rough:
        current().require_exact()
    if number.kind:
        scaled = number.data * 10.0**ndigits
        current().defer(
            ~(np.abs(scaled % 1 - 0.5) > 1e-14 * np.abs(scaled)), "it rounds a value that is next to a half"
        )
    return Batch(np.round(number.data, ndigits), number.rough, number.kind)


ALWAYS[abs] = functools.partial(operators.unary, operators.ABSOLUTE)
ALWAYS[operator.neg] = functools.partial(operators.unary, operators.NEGATIVE)
ALWAYS[operator.getitem] = get_item
ALWAYS.update({op.plain: functools.partial(binary, op) for op in BINARY.values()})
RULES[pow] = lambda base, exp: binary(BINARY["**"], base, exp)
RULES[divmod] = lambda a, b: (binary(BINARY["//"], a, b), binary(BINARY["%"], a, b))
RULES[complex] = lambda real, imag=0.0: python(binary(BINARY["+"], single_number(real), times(single_number(imag), 1j)))


def real_function(ufunc: np.ufunc) -> Rule:
    """A function of `math`, which raises where NumPy's gives NaN or an infinity."""

    def apply(*args: Value) -> Batch:
        if len(args) != 1 or type(x := args[0]) is not Batch or x.data.ndim != 1 or x.data.dtype is not FLOAT:
            if len(args) != ufunc.nin:
                raise NoRule
            args = tuple(as_type(single_number(x), FLOAT) if varies(x) else float(x) for x in args)
        if ufunc in (np.exp, np.log) and current().settings.exact:  # with AVX-512, NumPy's are not the C library's
            result = Batch(apply_flat(f"math.{ufunc.__name__}", args[0].data), args[0].rough)
        else:
            result = elementwise(ufunc, *args)
        if result.data.dtype.kind == "f" and not math.isfinite(result.data.dot(result.data)):
            current().defer(~np.isfinite(result.data), f"math.{ufunc.__name__} does not give a finite number")
        result.kind = Kind.PYTHON
        return result

    return apply


for _name in (
    *("exp", "expm1", "exp2", "log1p", "log2", "log10", "sqrt", "cbrt", "fabs", "sin", "cos", "tan", "sinh", "cosh"),
    *("tanh", "asin", "acos", "atan", "atan2", "asinh", "acosh", "atanh", "hypot", "copysign", "fmod", "pow"),
    *("isnan", "isinf", "isfinite", "degrees", "radians"),
):
    RULES[getattr(math, _name)] = real_function(getattr(np, _name))


def _special_function(name: str) -> Rule:
    """`scipy.special` takes half a second to import, so it waits for the first call."""
    return lambda *args: real_function(getattr(scipy.special, name))(*args)


RULES[math.erf], RULES[math.erfc] = _special_function("erf"), _special_function("erfc")
RULES[math.gamma], RULES[math.lgamma] = _special_function("gamma"), _special_function("gammaln")
_natural_log = real_function(np.log)


@rule(math.log)
def _log(x: Value, base: Value = _MISSING, /) -> Value:
    if base is _MISSING:
        return _natural_log(x)
    return binary(BINARY["/"], *(_natural_log(v) if varies(v) else math.log(v) for v in (x, base)))


def _summary(function: Callable[..., Batch], least: int = 1, **options: int) -> Rule:
    """A function of `statistics`. Those add without rounding, so ours are rough."""

    def summarize(data: Value) -> Batch:
        values = reductions.as_array(data)
        if dtype_of(values) != FLOAT or current().settings.exact:
            raise NoRule
        result = function(values, **options)
        few = lift(reductions.count(values)).data < least
        current().defer(few | ~np.isfinite(result.data), "a summary has too few values, or is not finite")
        return Batch(single_number(result).data, True, Kind.EITHER)

    return summarize


RULES[statistics.mean] = RULES[statistics.fmean] = _summary(reductions.mean)
RULES[statistics.variance], RULES[statistics.pvariance] = (
    _summary(reductions.variance, 2, ddof=1),
    _summary(reductions.variance),
)
RULES[statistics.stdev], RULES[statistics.pstdev] = (
    _summary(reductions.deviation, 2, ddof=1),
    _summary(reductions.deviation),
)


@rule(statistics.median)
def _median(data: Value) -> Value:
    ordered = dense(sorted_list(data))
    middle = len(ordered) // 2
    if len(ordered) % 2:
        return ordered[middle]
    total = binary(BINARY["+"], ordered[middle - 1], ordered[middle])
    return Batch(over(total, 2).data, is_rough(total), kind_of(total))


def _bisecting(side: str) -> Rule:
    return lambda a, x: python(RULES[np.searchsorted](a, single_number(x), side))


RULES[bisect.bisect_left], RULES[bisect.bisect_right] = _bisecting("left"), _bisecting("right")
