"""Iterate over values whose items may exist in some lanes only."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np

from .lanes import Impure, Mask, Unsupported, Value, both, current
from .values import INT, Batch, Kind, Maybe, OwnDict, OwnList, Ragged, StandIn, dense, elements, lift, settled

Items: TypeAlias = Iterator[tuple[Value, Mask]]

_VIEWS = [type(getattr({}, name)()) for name in ("keys", "values", "items")]
_PLAIN = frozenset((list, range, str, dict, OwnDict, set, frozenset, np.ndarray, *_VIEWS))


class Stream(StandIn):
    """A generator or another iterator. Lanes share it, so only one loop may draw on it."""

    __slots__ = ("_items",)

    def __init__(self, items: Items) -> None:
        self._items: Items | None = items

    def take(self) -> Items:
        if self._items is None:
            raise Unsupported("it draws on one iterator twice", "make a list of it")
        found, self._items = self._items, None
        return found


class VaryingRange(StandIn):
    """A range whose ends depend on the sample."""

    __slots__ = ("lengths", "start", "step")

    def __init__(self, start: Value, stop: Value, step: int) -> None:
        first, last = lift(start).data, lift(stop).data
        if first.dtype != INT or last.dtype != INT or first.ndim + last.ndim != 2 or not step:
            raise Unsupported("the ends of a range are not whole numbers")
        self.start, self.step = first if isinstance(start, Batch) else int(start), step
        self.lengths = np.maximum(-((first - last) // step), 0) * current().active()

    def items(self) -> Items:
        for k in range(self.lengths.max()):
            value = self.start + k * self.step
            yield (value if isinstance(value, int) else Batch(value, kind=Kind.PYTHON)), k < self.lengths


def everywhere(values: Iterable[Value]) -> Items:
    return ((value, None) for value in values)


def items(value: Value) -> Items:
    """Each item, with the lanes that have it."""
    if type(value) is Stream:
        return value.take()
    if type(value) is OwnList:
        return ((item.value, item.mask) if type(item) is Maybe else (item, None) for item in value)
    if isinstance(value, Batch):
        return everywhere(elements(value))
    if type(value) is Ragged:
        return zip(elements(value.full, value.full.kind), value.valid, strict=True)
    if type(value) is VaryingRange:
        return value.items()
    if type(value) in _PLAIN or isinstance(value, tuple):
        return everywhere(value)
    if isinstance(value, StandIn) and isinstance(value, Iterable):
        return everywhere(value)
    if isinstance(value, StandIn):
        raise Unsupported("it iterates over a set or another value without a fixed order", "sort it first")
    raise Impure(f"it iterates over a {type(value).__name__}", "use an array, a list or a tuple")


def extend(target: OwnList, value: Value) -> OwnList:
    mask = current().mask
    for item, present in items(OwnList(target) if value is target and not target.partial else value):
        target.add(item, both(mask, present))
    return target


def replace_items(target: OwnList, new: OwnList) -> None:
    """`target[:] = new` in the active lanes."""
    mask, old = current().mask, list(items(target))
    target.clear()
    target.partial = False
    if mask is not None and not target.reaches_all(mask):
        for item, present in old:
            target.add(item, both(~mask, present))
    extend(target, new)


def listed(value: Value) -> OwnList:
    """`list(value)`."""
    return extend(OwnList(), value)


def unpacked(value: Value) -> list[Value]:
    """The items, of which all lanes must have as many."""
    return list(value) if type(value) is tuple else dense(listed(value))


def gathered(value: Value) -> Value:
    """An argument in the form that rules take: iterators as lists, and partial lists as ragged ones."""
    return settled(listed(value) if type(value) in (Stream, VaryingRange) else value)
