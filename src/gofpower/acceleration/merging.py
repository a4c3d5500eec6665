"""Join the values that two sets of lanes have after taking different branches."""

import numpy as np

from ..numerics.compiler.machine_code import selecting_loop
from ..numerics.compiler.vector_ir import TILE
from .lanes import Array, Flags, Split, Value, current
from .values import BOOL, FLOAT, INT, LARGEST_INTEGER, Batch, Kind, OwnList, kind_of, lift, plain_array


def choose(condition: Flags, a: Array, b: Array) -> Array:
    """`np.where` on the bits of the values, which is several times quicker when the condition is unpredictable."""
    dtype = a.dtype if a.dtype == b.dtype else np.result_type(a, b)
    if dtype == BOOL:
        return (condition & a) | (~condition & b)
    if dtype not in (FLOAT, INT):
        return np.where(condition, a, b)
    a, b = a.astype(dtype, copy=False), b.astype(dtype, copy=False)
    if a.shape == b.shape == condition.shape and a.size >= TILE:
        condition, a, b = np.ascontiguousarray(condition), np.ascontiguousarray(a), np.ascontiguousarray(b)
        selecting_loop()(a.size, id(out := np.empty(a.shape, dtype)), id(condition), id(a), id(b))
        return out
    a, b = a.view(INT), b.view(INT)
    bits = (a ^ b) * condition
    bits ^= b
    return bits.view(dtype)


def is_number(value: Value) -> bool:
    if isinstance(value, Batch):
        return not value.shape
    if isinstance(value, int):
        return abs(value) <= LARGEST_INTEGER
    return isinstance(value, float | complex | np.number | np.bool_)


def merge(mask: Flags, a: Value, b: Value) -> Value:
    """`a` in the lanes of the mask and `b` in the others. Where no value can be both, the block is split."""
    if a is b:
        return a
    if type(a) is type(b) is Batch and a.data.ndim == b.data.ndim == 1 and a.data.dtype == b.data.dtype:
        return Batch(choose(mask, a.data, b.data), a.rough or b.rough, a.kind if a.kind == b.kind else Kind.EITHER)
    if is_number(a) and is_number(b):
        if type(a) is type(b) and not isinstance(a, Batch) and a == b:
            return a
        x, y = (v.data if isinstance(v, Batch) else plain_array(v) for v in (a, b))
        if x.dtype != y.dtype and kind_of(a if x.dtype == BOOL else b) != Kind.PYTHON and BOOL in (x.dtype, y.dtype):
            raise Split(mask)  # NumPy's truth values do not add as numbers do
        kind = kind_of(a) if kind_of(a) == kind_of(b) else Kind.EITHER
        return Batch(choose(mask, x, y), getattr(a, "rough", False) or getattr(b, "rough", False), kind)
    if type(a) is type(b) and isinstance(a, tuple) and len(a) == len(b):
        return getattr(a, "_make", tuple)(merge(mask, x, y) for x, y in zip(a, b, strict=True))
    if type(a) is type(b) is str and a == b:
        return a
    lanes = current()
    arrays = all(isinstance(v, Batch | np.ndarray) for v in (a, b)) and (a.shape, a.dtype) == (b.shape, b.dtype)
    if not (arrays and lanes.settings.merges_arrays):
        raise Split(mask)
    lanes.merged_arrays = True
    for value in (a, b):
        lanes.own_arrays.pop(id(value), None)
    a, b = lift(a), lift(b)
    merged = Batch(choose(mask, a.data, b.data), a.rough or b.rough)
    for batch in (a, b, merged):
        batch.freeze()
    return merged


def assigned(owner: OwnList, new: Value, old: Value) -> Value:
    """What an item of a list becomes when the active lanes set it."""
    mask = current().mask
    return new if mask is None or owner.reaches_all(mask) else merge(mask, new, old)
