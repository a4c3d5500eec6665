"""Rules for the functions of NumPy that treat each element alone."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import reductions
from ..elementwise import as_type, elementwise, plus, times
from ..indexing import get_item, joined
from ..iteration import unpacked
from ..lanes import NoRule, Value, current
from ..linear_algebra import flattened
from ..reductions import as_array
from ..values import (
    BOOL,
    COMPLEX,
    Batch,
    Ragged,
    dtype_of,
    is_rough,
    lift,
    varies,
)
from .numpy_arrays import new_array
from .table import ALWAYS, RULES, Rule, rule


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
    a = new_array(a) if all(end is None for end in (a_min, a_max, min, max)) else a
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
def differences(a: Value, n: int = 1, axis: int = -1, prepend: Value = None, append: Value = None) -> Value:
    if type(a) is Ragged and (n, axis) == (1, -1) and prepend is append is None and a.full.dtype != BOOL:
        a = a.packed()
        return Ragged(differences(a.full), a.valid[1:])
    batch = lift(a)
    if prepend is not None or append is not None:
        if batch.ndim != 1:
            raise NoRule
        batch = joined([part for part in (prepend, batch, append) if part is not None], np.hstack)
    return Batch(np.diff(batch.data, n, reductions.axes_of(batch, axis)[0]), batch.rough)


RULES[np.ediff1d] = lambda ary: differences(flattened(ary))
