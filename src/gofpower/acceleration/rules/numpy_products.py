"""Rules for the functions of NumPy that multiply arrays and fit lines."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..elementwise import as_type, elementwise, minus, times
from ..indexing import rearranged
from ..lanes import Array, NoRule, Value, current
from ..linear_algebra import array_of, dot, flattened, matmul, outer
from ..reductions import centred, mean, reduce
from ..values import (
    BOOL,
    COMPLEX,
    FLOAT,
    INT,
    Batch,
    lift,
    varies,
)
from .table import RULES, Rule, rule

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


def real_vector(value: Value) -> Batch:
    batch = lift(value)
    if batch.ndim != 1 or batch.dtype == COMPLEX:
        raise NoRule
    return batch


def cross_products(x: Value, y: Value) -> tuple[Array, Array, Array]:
    """The sums of xx, xy and yy about the means."""
    a, b = (centred(real_vector(v)).data if varies(v) else np.subtract(v, np.mean(v))[:, None] for v in (x, y))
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
    y = real_vector(y)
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
        batch = real_vector(a)
        if batch.size > 300:
            raise NoRule
        current().defer(~np.isfinite(batch.data), "it filters values that are not finite")
        return matmul(batch, np.array([function(unit, v, mode) for unit in np.eye(batch.size, dtype=batch.dtype)]))

    return apply


RULES[np.convolve], RULES[np.correlate] = _filtering(np.convolve), _filtering(np.correlate)
