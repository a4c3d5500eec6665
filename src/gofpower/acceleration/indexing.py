"""Read, write and rearrange the elements of stand-ins."""

from collections.abc import Callable, Sequence
from types import EllipsisType

import numpy as np

from .elementwise import aligned, as_formula, as_type, elementwise, worth_fusing
from .lanes import Array, Flags, Impure, NoRule, Unsupported, Value, current
from .merging import assigned, choose, is_number
from .ownership import before_writing, made
from .values import (
    BOOL,
    FLOAT,
    INT,
    Batch,
    Fused,
    Kind,
    OwnDict,
    OwnList,
    Ragged,
    common_kind,
    dense,
    formula_of,
    is_rough,
    lift,
    plain_array,
    settled,
    varies,
    whole_number,
)

_BASIC = int | np.integer | slice | EllipsisType | None
_CONTAINERS = frozenset((list, OwnList, tuple, range, str, dict, OwnDict))


def _positions(batch: Batch) -> Array:
    return np.arange(batch.size).reshape(batch.shape)


def _flat(batch: Batch) -> Array:
    return batch.data.reshape(batch.size, current().width)


def rearranged(a: Value, move: Callable[[Array], Array]) -> Batch:
    """`move(a)`, for a function that only picks and places elements: it is run on their positions."""
    batch = lift(a)
    positions = _positions(batch)
    moved = np.asarray(move(positions))
    is_view = np.may_share_memory(moved, positions)
    if is_view and moved.shape == batch.shape and np.array_equal(moved, positions):
        return batch
    if worth_fusing(moved.size, 0 if formula_of(batch) else batch.size):
        formula = as_formula(batch).rearranged(batch.shape, lambda rows: rows.reshape(-1)[moved])
        result: Batch = Fused(formula, moved.shape, batch.dtype, batch.rough)
    else:
        current().reserve(moved.size)
        result = Batch(_flat(batch).take(moved, axis=0), batch.rough)
    if is_view:
        batch.freeze()
        result.freeze()
    return result


def joined(parts: Sequence[Value], join: Callable[[list[Array]], Array]) -> Batch:
    """`join(parts)`, for a function that only places the elements of several arrays."""
    batches = [lift(part) for part in parts]
    starts = np.cumsum([0, *(batch.size for batch in batches)])
    moved = join([_positions(batch) + start for batch, start in zip(batches, starts, strict=False)])
    current().reserve(max(moved.size, starts[-1]))
    return Batch(np.concatenate([_flat(batch) for batch in batches]).take(moved, axis=0), is_rough(batches))


def _is_basic(key: Value) -> bool:
    return all(isinstance(k, _BASIC) and type(k) is not bool for k in (key if type(key) is tuple else (key,)))


def _with_lanes(key: Value) -> tuple[Value, ...]:
    key = key if type(key) is tuple else (key,)
    return (*key, slice(None)) if any(k is Ellipsis for k in key) else (*key, ..., slice(None))


def _fixed_slices(key: Value) -> Value:
    if type(key) is slice:
        return slice(*whole_number((key.start, key.stop, key.step)))
    return tuple(map(_fixed_slices, key)) if type(key) is tuple else key


def _within(index: Array, length: Value, valid: Flags | bool = True) -> Array:
    """Positions from 0. Lanes that are out of range are left to the original, which will raise."""
    if index.dtype != INT:
        raise Unsupported("an index is not a whole number")
    if np.ndim(length) == 0 and index.size and index.min() >= 0 and index.max() < length:
        return index
    outside = (index < -length) | (index >= length)
    current().defer(outside & valid, "an index is out of range")
    return np.where(outside, 0, np.where(index < 0, index + length, index))


def _varying_positions(shape: tuple[int, ...], key: Value) -> Array:
    """Flat positions for each lane, from whole numbers or arrays of them for the leading axes."""
    keys, flat = key if type(key) is tuple else (key,), np.zeros(1, INT)
    if len(keys) > len(shape) or any(isinstance(k, slice | EllipsisType | None) for k in keys):
        raise Unsupported("it mixes a slice with an index that depends on the sample")
    for k, length in zip(keys, shape, strict=False):
        flat = flat * length + _within(lift(k).data, length)
    for length in shape[len(keys) :]:
        flat = flat[..., None, :] * length + np.arange(length)[:, None]
    current().reserve(flat.size // current().width)
    return flat


def _gather(a: Value, key: Value) -> Batch:
    flat, width = _varying_positions(a.shape, key), current().width
    if not isinstance(a, Batch):
        return Batch(plain_array(a).take(flat))
    result = Batch(a.data.take(flat * width + np.arange(width)), a.rough)
    if result.ndim and a.ndim > 1:  # it may have been a view of a row
        result.freeze()
    return result


def _slice_mask(size: int, key: slice, length: Value) -> Flags:
    ends = []
    for end, default in ((key.start, 0), (key.stop, length)):
        at = lift(end).data if end is not None else np.resize(default, current().width)
        if at.dtype != INT or at.ndim != 1:
            raise Unsupported("the end of a slice is not a whole number")
        ends.append(np.where(at < 0, at + length, at))
    positions = np.arange(size)[:, None]
    return (positions >= ends[0]) & (positions < ends[1])


def _selection(a: Value, valid: Flags, is_view: bool = False) -> Ragged:
    full = as_type(lift(a), a.dtype)
    flat = Batch(_flat(full), full.rough)
    for each in (a, flat) if is_view else ():
        if isinstance(each, Batch):
            each.freeze()
    return Ragged(flat, valid.reshape(flat.data.shape).copy())


def _array_item(a: Value, key: Value) -> Value:
    """An item of a `Batch`, or of a plain array by a key that varies."""
    if type(key) is tuple and len(key) == 1:
        key = key[0]
    if not varies(key):
        if formula_of(a) or not _is_basic(key):
            return rearranged(a, lambda positions: positions[key])
        data = a.data[_with_lanes(key)]
        return Batch(data.copy() if data.ndim == 1 else data, a.rough)
    if type(key) is slice and key.step is None and a.ndim == 1:
        return _selection(a, _slice_mask(a.size, key, a.size), is_view=True)
    if type(key) is Ragged and a.ndim == 1 and key.full.dtype == INT:
        return Ragged(_gather(a, Batch(_within(key.full.data, a.size, key.valid))), key.valid)
    key = _fixed_slices(key)
    if not varies(key):
        return get_item(a, key)
    if isinstance(key, Batch) and key.dtype == BOOL:
        if key.shape != a.shape:
            raise Unsupported("it selects whole rows by a condition on the sample")
        return _selection(a, key.data)
    return _gather(a, key)


def _ragged_item(a: Ragged, key: Value) -> Value:
    if type(key) is Ragged and key.full.dtype == BOOL and np.array_equal(key.valid, a.valid) and not a.is_list:
        return Ragged(as_type(a.full, a.full.dtype), a.valid & key.full.data)
    if isinstance(key, int | np.integer) or (isinstance(key, Batch) and not key.ndim):
        item = _gather(a.packed().full, Batch(_within(lift(key).data, a.counts())))
        return Batch(item.data, item.rough, a.full.kind)
    a.full.freeze()  # a slice should be a view
    if type(key) is slice and not varies(key) and key == slice(None, None, -1):
        return a.part(key)
    if type(key) is slice and key.step is None:
        a = a.packed()
        a.full.freeze()
        return Ragged(a.full, a.valid & _slice_mask(len(a.valid), key, a.counts()), a.is_list)
    return get_item(a.dense(), key)


def get_item(a: Value, key: Value) -> Value:
    """`a[key]`."""
    if type(key) is int:
        if type(a) is Batch and a.data.ndim == 2:
            return Batch(a.data[key].copy(), a.rough)
        if type(a) is tuple or (type(a) is OwnList and not a.partial):
            return a[key]
    a, key = settled(a), settled(key)
    if type(a) is Ragged:
        return _ragged_item(a, key)
    if isinstance(a, Batch) or (type(a) is np.ndarray and varies(key)):
        return _array_item(a, key)
    if type(a) is np.ndarray:
        return made(a[key], (a,))
    if type(a) not in _CONTAINERS and not isinstance(a, tuple | np.generic):
        raise Impure(f"it indexes a {type(a).__name__}", "use an array, a list or a tuple")
    if isinstance(key, Batch) and isinstance(a, list | tuple | range) and not key.ndim and all(map(is_number, a)):
        found = _gather(lift(a) if varies(a) else plain_array(a), as_type(key, INT) if key.dtype == BOOL else key)
        return Batch(found.data, found.rough, common_kind(a))
    item = a[whole_number(_fixed_slices(key))]
    return OwnList(item) if type(key) is slice and isinstance(a, list) else item


def _store(a: Batch, key: Value, value: Value) -> None:
    """Write at plain positions, in the active lanes."""
    data, mask = a.writable(), current().mask
    new = value if isinstance(value, Batch) else lift(value) if varies(value) else plain_array(value)
    if new.dtype != data.dtype:
        if data.dtype == INT and new.dtype == FLOAT:
            current().defer(~(np.abs(lift(new).data) < 2**62), "it stores a huge value or NaN as a whole number")
        new = as_type(new, data.dtype)
    a.rough = a.rough or getattr(new, "rough", False)
    if _is_basic(key):
        place: Value = _with_lanes(key)
    else:
        place = np.unravel_index(_positions(a)[key], a.shape)
    data[place] = aligned(new) if mask is None else choose(mask, aligned(new), data[place])


def overwrite(a: Batch, value: Value) -> None:
    """`a[...] = value`. A formula stays one."""
    same = isinstance(value, Batch) and (value.shape, value.dtype) == (a.shape, a.dtype)
    if same and isinstance(a, Fused) and formula_of(a) and formula_of(value) and not a.frozen:
        mask = current().mask
        value = value if mask is None else elementwise(np.where, Batch(mask), value, a)
        if formula_of(a) and formula_of(value):
            a.formula, a.rough = value.formula, value.rough
            return
    _store(a, ..., value)


def overwrite_selection(a: Ragged, value: Value) -> None:
    """`a[...] = value`, for a value that is as long in each lane."""
    if type(value) is not Ragged or value.valid.shape != a.valid.shape or value.full.dtype != a.full.dtype:
        raise Unsupported("it changes a selection in place", "write y = y - m, not y -= m")
    overwrite(a.full, value.full)
    a.valid = value.valid if (mask := current().mask) is None else choose(mask, value.valid, a.valid)


def _scatter(a: Batch, key: Value, value: Value) -> None:
    lanes, data, new = current(), a.writable(), as_type(lift(value), a.dtype)
    flat, active = _varying_positions(a.shape, key), np.flatnonzero(lanes.active())
    place = (*np.unravel_index(flat[..., active], a.shape), active)
    data[place], a.rough = np.broadcast_to(new.data, flat.shape)[..., active], a.rough or new.rough


def _set_in_array(a: Batch, key: Value, value: Value) -> None:
    if type(key) is tuple and len(key) == 1:
        key = key[0]
    single = is_number(value)
    if formula_of(a) and single and not varies(key):
        chosen = np.zeros(a.shape, bool)
        chosen[key] = True
        return overwrite(a, elementwise(np.where, chosen, as_type(value, a.dtype), a))
    if type(key) is slice and key.step is None and a.ndim == 1 and single and varies(key):
        key = Batch(_slice_mask(a.size, key, a.size))
    if isinstance(key, Batch) and key.dtype == BOOL and key.shape == a.shape:
        if type(value) is Ragged and np.array_equal(value.valid, _flat(key)):
            value = Batch(value.full.data.reshape(key.data.shape), value.full.rough)
        elif not single:
            return _scatter(a, Ragged(lift(np.arange(a.size)), key.data).dense(), dense(value))
        return overwrite(a, elementwise(np.where, key, as_type(value, a.dtype), a))
    key = _fixed_slices(key)
    return _scatter(a, key, value) if varies(key) else _store(a, key, value)


def own_list(a: Value) -> OwnList:
    """A list that is about to be changed."""
    if type(a) is not OwnList:
        raise Impure(f"it changes a {type(a).__name__} that it did not make", "keep no state between samples")
    return a


def _set_in_list(a: OwnList, key: Value, value: Value) -> None:
    lanes = current()
    if a.partial or (type(key) is slice and not a.reaches_all(lanes.mask)):
        raise Unsupported("it changes a list whose length depends on the sample")
    if type(key) is slice:
        a[_fixed_slices(key)] = dense(value)
    elif isinstance(key, Batch):
        index, mask, active = _within(key.data, len(a)), lanes.mask, lanes.active()
        for k in np.unique(index[active]):
            lanes.mask = active & (index == k)
            a[k] = assigned(a, value, a[k])
        lanes.mask = mask
    else:
        a[key] = assigned(a, value, a[key])


def set_item(a: Value, key: Value, value: Value) -> None:
    """`a[key] = value`."""
    if isinstance(a, Batch):
        if not a.ndim:
            raise NoRule
        _set_in_array(a, settled(key), settled(value))
    elif type(a) is np.ndarray:
        before_writing(a, varies((key, value)))
        a[key] = value
    elif type(a) is Ragged:
        raise Unsupported("it writes to a selection whose length depends on the sample", "use np.where")
    elif type(a) is OwnDict:
        if current().mask is not None or varies(key):
            raise Unsupported("it fills a dictionary in a way that depends on the sample", "use an array")
        a[key] = value
    else:
        _set_in_list(own_list(a), key, value)


def as_python(batch: Batch) -> Batch:
    """`item()`."""
    return Batch(batch.data.reshape(batch.data.shape[-1]).copy(), batch.rough, Kind.PYTHON)
