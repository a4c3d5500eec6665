"""Python's operators, with the meaning that they have for Python's own numbers as well as for NumPy's."""

import fractions
import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .elementwise import COMPARISONS, aligned, as_type, elementwise, truth
from .indexing import overwrite, overwrite_selection, own_list
from .iteration import extend, gathered
from .lanes import Flags, Impure, Unsupported, Value, current
from .linear_algebra import matmul
from .ownership import before_writing, made
from .reductions import reduce
from .values import (
    BOOL,
    FLOAT,
    INT,
    LARGEST_INTEGER,
    PYTHON_NUMBERS,
    Batch,
    Kind,
    OwnDict,
    OwnList,
    Ragged,
    StandIn,
    dense,
    kind_of,
    settled,
    varies,
)


class Operator(NamedTuple):
    plain: Callable[..., Any]
    ufunc: np.ufunc
    is_arithmetic: bool = True


BINARY = {
    "+": Operator(operator.add, np.add),
    "-": Operator(operator.sub, np.subtract),
    "*": Operator(operator.mul, np.multiply),
    "/": Operator(operator.truediv, np.divide),
    "//": Operator(operator.floordiv, np.floor_divide),
    "%": Operator(operator.mod, np.remainder),
    "**": Operator(operator.pow, np.power),
    "@": Operator(operator.matmul, np.matmul),
    "&": Operator(operator.and_, np.bitwise_and, False),
    "|": Operator(operator.or_, np.bitwise_or, False),
    "^": Operator(operator.xor, np.bitwise_xor, False),
    "<<": Operator(operator.lshift, np.left_shift),
    ">>": Operator(operator.rshift, np.right_shift),
    "<": Operator(operator.lt, np.less, False),
    "<=": Operator(operator.le, np.less_equal, False),
    ">": Operator(operator.gt, np.greater, False),
    ">=": Operator(operator.ge, np.greater_equal, False),
    "==": Operator(operator.eq, np.equal, False),
    "!=": Operator(operator.ne, np.not_equal, False),
}
NEGATIVE, POSITIVE = Operator(operator.neg, np.negative), Operator(operator.pos, np.positive)
INVERT, ABSOLUTE = Operator(operator.invert, np.invert), Operator(abs, np.absolute)

_PLAIN = frozenset((*PYTHON_NUMBERS, str, tuple, list, OwnList, dict, OwnDict, set, frozenset, range, np.ndarray))
_REAL = {int: Kind.PYTHON, float: Kind.PYTHON, np.float64: Kind.NUMPY, np.int64: Kind.NUMPY}
_NUMBERS = PYTHON_NUMBERS | _REAL.keys()
_SIMPLE = frozenset((np.add, np.subtract, np.multiply, np.divide))
_CAN_RAISE = frozenset((np.divide, np.floor_divide, np.remainder, np.power))


def check_plain(value: Value) -> None:
    known = isinstance(value, np.generic | np.dtype | type | tuple | fractions.Fraction | None)
    if type(value) not in _PLAIN and not known:
        raise Impure(f"it computes with a {type(value).__name__}", "use numbers and arrays")


def _is_bool(value: Value) -> bool:
    return type(value) is bool or (isinstance(value, Batch) and value.dtype == BOOL)


def _on_python_numbers(op: Operator, operands: tuple[Value, ...], kind: Kind) -> Batch:
    """Lanes in which Python would raise, or outgrow a machine integer, are left to the original."""
    lanes, ufunc = current(), op.ufunc
    if op.is_arithmetic and all(map(_is_bool, operands)):
        if kind != Kind.PYTHON:
            raise Unsupported("it computes with truth values that may be Python's or NumPy's", "wrap them in int()")
        operands = tuple(as_type(x, INT) for x in operands)
    if ufunc is np.power and kind == Kind.PYTHON and not varies(operands[1]) and operands[1] < 0:
        operands = as_type(operands[0], FLOAT), operands[1]
    result = elementwise(ufunc, *operands)
    if ufunc in _CAN_RAISE and ufunc is not np.power:
        lanes.defer(np.broadcast_to(aligned(operands[1]) == 0, lanes.width), "it divides by zero")
    elif ufunc is np.power:
        lanes.defer(~np.isfinite(result.data), "a power is not a finite real number")
    if result.dtype == INT and op.is_arithmetic:
        size = result.data
        if ufunc in (np.multiply, np.power):
            size = ufunc(*(np.asarray(aligned(x), float) for x in operands))
        elif ufunc is np.left_shift:
            size = aligned(operands[0]) * 2.0 ** aligned(operands[1])
        lanes.defer(np.abs(size) > LARGEST_INTEGER, "a whole number is too large for a machine word", "use floats")
    result.kind = kind
    return result


def _is_sequence(value: Value) -> bool:
    return isinstance(value, list | tuple) or (type(value) is Ragged and value.is_list)


def _on_plain(op: Operator, a: Value, b: Value) -> Value:
    check_plain(a)
    check_plain(b)
    result = op.plain(a, b)
    return OwnList(result) if type(result) is list else made(result, ())


def _on_numbers(op: Operator, a: Value, b: Value) -> Batch | None:
    """A short way for the inner loops of plain Python: operations on two numbers that have no special cases."""
    x: Any
    y: Any
    if type(a) is Batch and a.data.ndim == 1:
        x, rough, kind = a.data, a.rough, a.kind
    elif type(a) in _REAL:
        x, rough, kind = a, False, _REAL[type(a)]
    else:
        return None
    if type(b) is Batch and b.data.ndim == 1:
        y, rough, kind = b.data, rough or b.rough, b.kind if b.kind < kind else kind
    elif type(b) in _REAL:
        y, kind = b, kind and min(kind, _REAL[type(b)])
    else:
        return None
    ufunc = op.ufunc
    if ufunc in _SIMPLE:
        if ufunc is np.divide and kind and not (np.count_nonzero(y) == y.size if type(y) is np.ndarray else y):
            return None
        if kind and type(a) is type(b) and x.dtype is BOOL:
            return None
        data = ufunc(x, y)
        counting = type(y) is int and abs(y) < 1000 and ufunc is not np.multiply  # too slow to reach any limit
        return Batch(data, rough, kind) if not kind or counting or data.dtype is FLOAT else None
    if ufunc is np.power and type(y) is int and y == 2 and x.dtype is FLOAT:
        return Batch(x * x, rough, kind) if not kind or math.isfinite(x.dot(x)) else None
    return Batch(ufunc(x, y), False, kind) if ufunc in COMPARISONS and not rough else None


def binary(op: Operator, a: Value, b: Value) -> Value:
    """`a op b`."""
    first, second = type(a), type(b)
    if first in _NUMBERS and second in _NUMBERS:
        return op.plain(a, b)
    if (first is Batch or second is Batch) and (result := _on_numbers(op, a, b)) is not None:
        return result
    a, b = settled(a), settled(b)
    if _is_sequence(a) or _is_sequence(b):
        if not any(getattr(x, "shape", ()) or (type(x) is Ragged and not x.is_list) for x in (a, b)):
            number = b if _is_sequence(a) else a
            if op.ufunc is np.multiply and isinstance(number, Batch) and number.dtype == INT:
                count = int(current().common(number.data))
                return _on_plain(op, dense(a if number is b else b), count)
            if _is_sequence(number) or kind_of(number) or op.ufunc is np.multiply:
                return _on_plain(op, dense(a), dense(b))
    elif not (isinstance(a, StandIn) or isinstance(b, StandIn)):
        return _on_plain(op, a, b)
    if not varies((a, b)):
        return _on_plain(op, a, b)
    if op.ufunc is np.matmul:
        return matmul(a, b)
    kind = min(kind_of(a), kind_of(b))
    return _on_python_numbers(op, (a, b), kind) if kind else elementwise(op.ufunc, a, b)


def in_place(op: Operator, a: Value, b: Value) -> Value:
    """`a op= b`."""
    if type(a) in _NUMBERS or (type(a) is Batch and a.data.ndim == 1):
        return binary(op, a, b)
    if isinstance(a, Batch):
        result = dense(binary(op, a, b))
        if result.shape != a.shape or not np.can_cast(result.dtype, a.dtype, "same_kind"):
            raise Unsupported("the result does not fit the array that it is stored in")
        overwrite(a, result)
        return a
    if type(a) is np.ndarray:
        before_writing(a, varies(b))
        check_plain(b)
        return op.ufunc(a, b, out=a)
    if isinstance(a, list | set | dict):
        if own_list(a) is a and op.ufunc is not np.add:
            raise Unsupported("it repeats a list in place")
        return extend(own_list(a), b)
    if type(a) is Ragged:
        overwrite_selection(a, binary(op, a, b))
        return a
    return binary(op, a, b)


def unary(op: Operator, a: Value) -> Value:
    if not isinstance(a, StandIn):
        check_plain(a)
        return made(op.plain(a), ())
    if type(a) is Batch and a.data.dtype is FLOAT:
        return Batch(op.ufunc(a.data), a.rough, a.kind)
    return _on_python_numbers(op, (a,), kind_of(a)) if kind_of(a) else elementwise(op.ufunc, a)


def condition(value: Value) -> bool | Flags:
    """`bool(value)`, for all lanes or for each."""
    if type(value) is bool:
        return value
    if type(value) is Batch:
        return truth(value)
    value = settled(value)
    if type(value) is Ragged and value.is_list:
        return value.counts() > 0
    if isinstance(value := dense(value), Batch):
        return truth(value)
    if not callable(value):
        check_plain(value)
    return bool(value)


def as_bool(flags: bool | Flags) -> Value:
    return flags if isinstance(flags, bool) else Batch(flags, kind=Kind.PYTHON)


def negation(value: Value) -> Value:
    """`not value`."""
    flags = condition(value)
    return not flags if isinstance(flags, bool) else as_bool(~flags)


def contains(container: Value, item: Value) -> Value:
    """`item in container`."""
    container = gathered(container)
    if isinstance(container, dict) or not varies((container, item)):
        check_plain(container)
        return item in container
    if getattr(item, "shape", ()) or isinstance(item, list | tuple):
        raise Unsupported("it looks for a sequence in a container")
    return as_bool(reduce(np.logical_or, elementwise(np.equal, container, item)).data)


def identical(a: Value, b: Value) -> bool:
    """`a is b`."""
    if a is not None and b is not None and any(isinstance(x, Batch) and not x.ndim for x in (a, b)):
        raise Unsupported("it compares numbers with `is`", "use ==")
    return a is b
