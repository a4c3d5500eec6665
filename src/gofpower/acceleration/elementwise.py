"""Ufuncs on stand-ins: at once on small arrays, and as a formula on large ones."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..numerics.compiler import vector_ir
from .formulas import Formula, apply_flat
from .lanes import Array, NoRule, Value, current
from .merging import choose
from .values import (
    BOOL,
    COMPLEX,
    DTYPES,
    FLOAT,
    INT,
    Batch,
    Fused,
    Ragged,
    complex_from,
    dense,
    formula_of,
    lift,
    plain_array,
    settled,
    varies,
)

_LEAST_FUSED = 200
_MOST_STEPS = 48
_JUMPS = frozenset(("sign", "floor", "ceil", "rint", "trunc", "floor_divide", "remainder", "fmod", "heaviside"))
_ON_BOOLEANS = {
    "add": "logical_or",
    "multiply": "logical_and",
    "bitwise_and": "logical_and",
    "bitwise_or": "logical_or",
    "bitwise_xor": "logical_xor",
    "invert": "logical_not",
}
_SMOOTH = frozenset((np.exp, np.log, np.sqrt, np.absolute, np.fabs, np.sin, np.cos, np.square, np.log1p, np.expm1))
COMPARISONS = frozenset((np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal))
_NAMED = (np.where, np.real, np.imag)
_KEEP_INTEGERS_SMALL = frozenset(("where", "add", "subtract", "negative", "absolute", "sign", "minimum", "maximum"))


def worth_fusing(size: int, largest_input: int) -> bool:
    """Whether an array is large, and far larger than those that it is made from."""
    return size >= _LEAST_FUSED and size >= 4 * largest_input


def _operand(value: Value) -> Value:
    value = settled(value)
    if isinstance(value, Batch | Ragged | int | float | complex):
        return value
    return lift(value) if varies(value) else plain_array(value)


def aligned(value: Value) -> Any:
    """An operand's numbers, in a shape that broadcasts against the lanes."""
    if isinstance(value, Batch):
        return value.data
    return value[..., None] if isinstance(value, np.ndarray) else value


def as_formula(value: Value) -> Formula:
    formula = formula_of(value)
    if formula is not None and len(formula.steps()) < _MOST_STEPS:
        return formula
    return Formula.of(value.data, True) if isinstance(value, Batch) else Formula.of(value, False)


def _operation(function: Any, operands: list[Value]) -> tuple[str | float, list[Value]]:
    """The name of the compiled operation, and its operands. A power is taken apart by its exponent."""
    if function is np.power and not isinstance(operands[1], Batch) and not np.ndim(operands[1]):
        base, exponent = operands
        if exponent == 2 and (base.dtype in (FLOAT, COMPLEX)):
            return "square", [base]
        if base.dtype == FLOAT and np.isrealobj(exponent) and 0 < abs(exponent) < 100:
            if 2 * exponent % 1:
                return "fractional_power", operands
            return ("sqrt" if exponent == 0.5 else float(exponent)), [base]
    named = (isinstance(function, np.ufunc) and function is not np.power) or function in _NAMED
    return (function.__name__ if named else ""), operands


def _approximates(operation: str | float) -> bool:
    return operation in vector_ir.ROUGH or (isinstance(operation, float) and abs(operation) != 1)


def _small_integers(value: Value) -> bool:
    if formula_of(value) is not None or np.result_type(getattr(value, "dtype", value)) != INT:
        return True
    return bool(np.all(np.abs(aligned(value), dtype=float) < 2**20))


def _fused(function: Any, operands: list[Value], shape: tuple[int, ...], rough: bool) -> Fused | None:
    dtypes = [np.result_type(getattr(x, "dtype", x)) for x in operands]
    dtype = function(*(np.ones(1, each) for each in dtypes)).dtype
    operation, inputs = _operation(function, operands)
    if dtype == BOOL and isinstance(operation, str):
        operation = _ON_BOOLEANS.get(operation, operation)
    if COMPLEX in dtypes:
        known, rough = operation in vector_ir.COMPLEX, True
    elif dtype == INT:
        known = operation in _KEEP_INTEGERS_SMALL or (operation == "multiply" and BOOL in dtypes)
        known = known and all(map(_small_integers, inputs))
    else:
        known = operation == "where" or isinstance(operation, float)
        known = known or any(operation in table for table in (vector_ir.EXACT, vector_ir.LOGICAL, vector_ir.ROUGH))
    if not known or dtype not in DTYPES or (_approximates(operation) and current().settings.exact):
        return None
    return Fused(Formula(operation, tuple(map(as_formula, inputs))), shape, dtype, rough or _approximates(operation))


def _at_once(function: Any, operands: list[Value], rough: bool) -> Batch:
    operation, inputs = _operation(function, operands)
    if _approximates(operation) and not current().settings.exact:
        data = inputs[0].data
        if data.dtype == FLOAT:
            return Batch(apply_flat(operation, data, *map(float, inputs[1:])), True)
        if data.dtype == COMPLEX and operation == "exp":
            size, angle = apply_flat("exp", data.real), data.imag.copy()
            return Batch(complex_from(size * apply_flat("cos", angle), size * apply_flat("sin", angle)), True)
    if operation in ("square", "sqrt"):
        data = getattr(np, str(operation))(inputs[0].data)
    elif operation == "where":
        condition, a, b = (np.asarray(aligned(x)) for x in operands)
        data = choose(condition.astype(bool, copy=False), a, b)
    else:
        data = function(*map(aligned, operands))
    if type(data) is not np.ndarray or data.dtype not in DTYPES:
        raise NoRule
    return Batch(data, rough and data.dtype.kind in "fc")


def _ragged(function: Any, operands: list[Value]) -> Value:
    ragged, active = [x for x in operands if type(x) is Ragged], current().active()
    if any(getattr(x, "shape", ()) for x in operands):
        return elementwise(function, *map(dense, operands))
    if not all(np.array_equal(x.valid, ragged[0].valid) for x in ragged[1:]):
        if any(((x.counts() != ragged[0].counts()) & active).any() for x in ragged[1:]):
            return elementwise(function, *map(dense, operands))
        length = min(len(x.valid) for x in ragged)
        operands = [x.packed().part(slice(length)) if type(x) is Ragged else x for x in operands]
    valid = next(x.valid for x in operands if type(x) is Ragged)
    return Ragged(elementwise(function, *(x.full if type(x) is Ragged else x for x in operands)), valid)


def _guard_jump(operands: list[Value]) -> None:
    """A step function of a rough value is safe only for numbers that are clearly to one side of the step."""
    lanes = current()
    if len(operands) == 2 and not any(getattr(x, "shape", ()) for x in operands):
        a, b = map(aligned, operands)
        # A difference that should be 0 has no size of its own to go by, but a threshold of convergence has.
        floor = 0.0 if any(isinstance(x, float) and x for x in (a, b)) else 1e-10
        near = lanes.active() & (np.abs(a - b) <= 1e-10 * np.abs(a) + floor) & np.isfinite(a)
        if np.count_nonzero(near) > lanes.width // 500:
            lanes.require_exact()
        lanes.defer(near, "it compares numbers that are nearly equal")
    else:
        lanes.require_exact()


def _has_logarithm(base: Value, exponent: Value) -> bool:
    """Whether a power with varying real exponents may be taken as exp(exponent × ln base)."""
    several = isinstance(exponent, Batch) or np.size(exponent) > 1
    if not several or exponent.dtype != FLOAT or formula_of(base) or current().settings.exact:
        return False
    data = np.asarray(aligned(base))
    return bool(data.size and data.dtype in (FLOAT, INT) and data.min() > 0 and data.max() < np.inf)


def elementwise(function: Callable[..., Any], *values: Value) -> Value:
    """Apply a ufunc, or another function that broadcasts its arguments and treats each element alone."""
    if len(values) == 1 and type(x := values[0]) is Batch and x.data.dtype is FLOAT and function in _SMOOTH:
        if function.__name__ in vector_ir.ROUGH and not current().settings.exact:
            return Batch(apply_flat(function.__name__, x.data), True)
        return Batch(function(x.data), x.rough)
    operands = [x if type(x) is Batch else _operand(x) for x in values]
    batches, arrays, rough = [], False, False
    for x in operands:
        if isinstance(x, Batch):
            batches.append(x)
            arrays, rough = arrays or type(x) is Fused or x.data.ndim > 1, rough or x.rough
        elif type(x) is Ragged:
            return _ragged(function, operands)
        elif type(x) is np.ndarray:
            arrays = True
    if not batches:
        return function(*values)
    if rough and function in COMPARISONS:
        _guard_jump(operands)
        rough = False
    elif rough and getattr(function, "__name__", "") in _JUMPS:
        current().require_exact()
    if function is np.power and _has_logarithm(*operands):
        return elementwise(np.exp, times(operands[1], elementwise(np.log, operands[0])))
    if arrays:
        shape = np.broadcast_shapes(*(getattr(x, "shape", ()) for x in operands))
        size = math.prod(shape)
        large = size and (any(map(formula_of, batches)) or worth_fusing(size, max(x.size for x in batches)))
        if large and (fused := _fused(function, operands, shape, rough)) is not None:
            return fused
        current().reserve(size)
    return _at_once(function, operands, rough)


def as_type(value: Value, dtype: Any) -> Value:
    """`astype`, which makes a copy."""
    dtype = np.dtype(dtype)
    if type(value) is Ragged:
        return Ragged(as_type(value.full, dtype), value.valid)
    batch = lift(value)
    if dtype not in DTYPES or (batch.dtype == COMPLEX and dtype != COMPLEX):
        raise NoRule
    if (formula := formula_of(batch)) and (
        dtype == batch.dtype or dtype == FLOAT or (batch.dtype, dtype) == (BOOL, INT)
    ):
        return Fused(formula, batch.shape, dtype, batch.rough)
    if batch.rough and dtype in (INT, BOOL):
        current().require_exact()
    return Batch(batch.data.astype(dtype), batch.rough and dtype in (FLOAT, COMPLEX))


def truth(value: Batch) -> Array:
    """`bool(value)` in each lane."""
    if type(value) is Batch and value.data.ndim == 1 and value.data.dtype == BOOL:
        return value.data
    if value.size != 1:
        raise ValueError("the truth value of an array is ambiguous")
    data = value.data if value.dtype == BOOL else elementwise(np.not_equal, value, 0).data
    return data if data.ndim == 1 else data.reshape(-1)


def _binary(ufunc: np.ufunc) -> Callable[[Value, Value], Value]:
    return lambda a, b: elementwise(ufunc, a, b)


plus, minus, times, over, power = map(_binary, (np.add, np.subtract, np.multiply, np.divide, np.power))
