"""Stand-ins for the numbers, arrays and lists that differ from sample to sample."""

import enum
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from .formulas import Formula
from .lanes import Array, Flags, Mask, NoRule, Restart, Unsupported, Value, current
from .symmetry import symmetric_sum

BOOL, INT, FLOAT, COMPLEX = (np.dtype(kind) for kind in (np.bool_, np.int64, np.float64, np.complex128))
DTYPES = frozenset((BOOL, INT, FLOAT, COMPLEX))
PYTHON_NUMBERS = frozenset((bool, int, float, complex))
LARGEST_INTEGER = 2**53


class Kind(enum.IntEnum):
    """Whose number a value is. Python's raise on 1 / 0 and never wrap. Arithmetic gives the least of the kinds."""

    NUMPY = 0
    EITHER = 1
    PYTHON = 2


class StandIn:
    """It must never reach code that does not know it, so each way of reading it as plain data fails."""

    __slots__ = ()

    def __bool__(self, *_: object, **__: object) -> bool:
        raise Unsupported("a value that depends on the sample is passed to code that cannot take many at once")

    __array__ = __float__ = __index__ = __eq__ = __hash__ = __bool__  # type: ignore[assignment]


class Batch(StandIn):
    """A number or an array in each lane: `data` has the lanes as an extra last axis.

    A `rough` one may differ from the original's in its last digits.
    """

    __slots__ = ("data", "kind", "rough")

    def __init__(self, data: Array, rough: bool = False, kind: Kind = Kind.NUMPY) -> None:
        self.data, self.rough, self.kind = data, rough, kind

    @property
    def shape(self) -> tuple[int, ...]:
        return self.data.shape[:-1]

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.data.dtype

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def rows(self) -> Array:
        """A copy with the lanes first, in which each sample lies as it does for the original function."""
        return np.moveaxis(self.data, -1, 0).copy()

    def freeze(self) -> None:
        """Forbid writing, because an array that should share its memory does not."""
        array: Any = self.data
        while isinstance(array, np.ndarray):
            array.flags.writeable, array = False, array.base

    def writable(self) -> Array:
        """`data`, to be changed in place."""
        if not self.data.flags.writeable:
            lanes = current()
            if lanes.merged_arrays:
                raise Restart(lanes.settings._replace(merges_arrays=False))
            raise Unsupported("it writes to an array that shares its memory with another", "write to a copy")
        return self.data


class Fused(Batch):
    """A large array that is a `formula` until something asks for its `data`."""

    __slots__ = ("_dtype", "_shape", "formula", "frozen")

    def __init__(self, formula: Formula, shape: tuple[int, ...], dtype: np.dtype[Any], rough: bool) -> None:
        self.formula: Formula | None = formula
        self._shape, self._dtype, self.rough, self.kind, self.frozen = shape, dtype, rough, Kind.NUMPY, False

    @property
    def shape(self) -> tuple[int, ...]:
        return self._shape

    @property
    def dtype(self) -> np.dtype[Any]:
        return self._dtype

    def __getattr__(self, name: str) -> Array:
        if name != "data":
            raise AttributeError(name)
        self.data, self.formula = self.reduced(None, ()).astype(self.dtype, copy=False), None
        self.data.flags.writeable = not self.frozen
        return self.data

    def reduced(self, reduction: str | None, axes: Sequence[int]) -> Array:
        """Its sums or extremes over some axes, as real or complex numbers."""
        assert self.formula is not None
        lanes = current()
        lanes.reserve(self.size // math.prod(self.shape[k] for k in axes))
        if self.dtype != COMPLEX:
            square = reduction == "add" and len(axes) == self.ndim == 2 and self.shape[0] == self.shape[1] > 1
            if square and (total := symmetric_sum(self.formula, self.shape[0], lanes.width)) is not None:
                return total
            return self.formula.evaluate(self.shape, lanes.width, reduction, axes)
        parts = (Formula(part, (self.formula,)) for part in ("real", "imag"))
        return complex_from(*(part.evaluate(self.shape, lanes.width, reduction, axes) for part in parts))

    def freeze(self) -> None:
        self.frozen = True
        if self.formula is None:
            super().freeze()


class Ragged(StandIn):
    """A vector whose length differs between lanes: the `valid` elements of `full`. It may stand for a list."""

    __slots__ = ("full", "is_list", "valid")

    def __init__(self, full: Batch, valid: Flags, is_list: bool = False) -> None:
        self.full, self.valid, self.is_list = full, valid, is_list

    def counts(self) -> Array:
        return count_true(self.valid)

    def packed(self) -> "Ragged":
        """The same, with the valid elements first."""
        if not (self.valid[1:] & ~self.valid[:-1]).any():
            return self
        valid, data = np.arange(len(self.valid))[:, None] < self.counts(), self.full.data
        rows = np.zeros(data.shape[::-1], data.dtype)
        rows[valid.T] = data.T[self.valid.T]
        return Ragged(Batch(rows.T.copy(), self.full.rough, self.full.kind), valid, self.is_list)

    def part(self, rows: slice) -> "Ragged":
        """What it has of these elements of `full`."""
        return Ragged(Batch(self.full.data[rows], self.full.rough, self.full.kind), self.valid[rows], self.is_list)

    def dense(self) -> Value:
        """An ordinary array or list, for which the block is split by length."""
        length, full = int(current().common(self.counts())), self.packed().full
        batch = Batch(full.data[:length], full.rough)
        if self.is_list:
            return OwnList(elements(batch, full.kind))
        batch.freeze()
        return batch


class Maybe(NamedTuple):
    """An item that a list has in some lanes only."""

    value: Value
    mask: Flags


class OwnList(list[Value]):
    """A list that the function made itself, and so may change. A `partial` one holds `Maybe` items."""

    __slots__ = ("mask", "partial")

    def __init__(self, items: Iterable[Value] = ()) -> None:
        super().__init__(items)
        self.mask, self.partial = current().mask, False

    def reaches_all(self, mask: Mask) -> bool:
        """Whether a mask has all the lanes for which the list exists."""
        return mask is None or mask is self.mask or (self.mask is not None and not (self.mask & ~mask).any())

    def add(self, value: Value, mask: Mask) -> None:
        """Append in some lanes."""
        if mask is not None and not self.reaches_all(mask):
            value, self.partial = Maybe(value, mask), True
        if isinstance(value, Batch | Maybe) and not len(self) % 64:
            current().reserve(2 * len(self) * (value.size if isinstance(value, Batch) else 1))
        self.append(value)


class OwnDict(dict[Any, Value]):
    """A dictionary that the function made itself."""


def count_true(flags: Flags, axis: int = 0) -> Array:
    """`flags.sum(axis)`, in narrow integers while they last."""
    narrow = np.uint8 if flags.shape[axis] < 256 else np.uint32
    return flags.view(np.uint8).sum(axis, narrow).astype(INT)


def complex_from(real: Array, imaginary: Array) -> Array:
    out = np.empty(real.shape, COMPLEX)
    out.real, out.imag = real, imaginary
    return out


def formula_of(value: Value) -> Formula | None:
    """The formula of an array that has not been evaluated."""
    return value.formula if type(value) is Fused else None


def dtype_of(array: Value) -> np.dtype[Any]:
    return array.full.dtype if type(array) is Ragged else array.dtype


def kind_of(value: Value) -> Kind:
    return value.kind if isinstance(value, Batch) else Kind.PYTHON if type(value) in PYTHON_NUMBERS else Kind.NUMPY


def common_kind(values: Iterable[Value]) -> Kind:
    """The kind of a number that may be any of these."""
    kinds = set(map(kind_of, values))
    return kinds.pop() if len(kinds) == 1 else Kind.EITHER


def stand_ins(value: Value) -> Iterator[Value]:
    """The stand-ins in a value, however deep."""
    if isinstance(value, StandIn):
        yield value
    elif isinstance(value, list | tuple | dict):
        if type(value) is Maybe:
            yield Batch(value.mask)
        for item in value.values() if isinstance(value, dict) else value:
            if type(item) not in PYTHON_NUMBERS:
                yield from stand_ins(item)
    elif type(value) is slice:
        yield from stand_ins((value.start, value.stop, value.step))


def varies(value: Value) -> bool:
    """Whether it may differ between lanes."""
    return type(value) not in PYTHON_NUMBERS and (type(value) is Batch or next(stand_ins(value), None) is not None)


def is_rough(value: Value) -> bool:
    return any(getattr(x.full if type(x) is Ragged else x, "rough", False) for x in stand_ins(value))


def elements(batch: Batch, kind: Kind = Kind.NUMPY) -> Iterator[Batch]:
    """What iterating over an array gives: copies of numbers, and views of rows."""
    if not batch.ndim:
        raise TypeError("a number is not iterable")
    if batch.ndim > 1:
        return (Batch(part, batch.rough) for part in batch.data)
    return (Batch(part.copy(), batch.rough, kind) for part in batch.data)


def settled(value: Value) -> Value:
    """A partial list as the active lanes see it: an ordinary list if they agree, and else a ragged one."""
    if type(value) is not OwnList or not value.partial:
        return value
    active = current().active()
    valid = np.array([item.mask if type(item) is Maybe else active for item in value]) & active
    used = np.flatnonzero(valid.any(axis=1))
    items = [value[k].value if type(value[k]) is Maybe else value[k] for k in used]
    if (valid[used] == active).all():
        return OwnList(items)
    full = lift(items)
    if full.ndim != 1:
        raise Unsupported("a list of arrays has a length that depends on the sample")
    return Ragged(Batch(full.data, full.rough, common_kind(items)), valid[used], is_list=True)


def dense(value: Value) -> Value:
    """The value with nothing ragged about it."""
    value = settled(value)
    return value.dense() if type(value) is Ragged else value


def plain_array(value: Value) -> Array:
    """Numbers that are the same in all lanes, as an array of a type that stand-ins can have."""
    if isinstance(value, np.ndarray) and type(value) is not np.ndarray:
        raise Unsupported(f"it uses a {type(value).__name__}", "use a plain array")
    array = np.asarray(value)
    if array.dtype not in DTYPES:
        raise Unsupported(f"it uses values of type {array.dtype}", "use float, int or bool")
    return array


def lift(value: Value) -> Batch:
    """Anything that `np.asarray` takes, as a `Batch`."""
    if isinstance(value, Batch):
        return value
    value, lanes = dense(value), current()
    if isinstance(value, Batch):
        return value
    if not varies(value):
        array = plain_array(value)
        lanes.reserve(array.size)
        return Batch(np.repeat(array[..., None], lanes.width, axis=-1), kind=kind_of(value))
    if not isinstance(value, list | tuple):
        raise NoRule
    parts = [lift(item) for item in value]
    lanes.reserve(len(parts) * parts[0].size)
    return Batch(np.array([part.data for part in parts]), any(part.rough for part in parts))


def from_rows(rows: Array, rough: bool = False) -> Batch:
    """A `Batch` from an array with the lanes first."""
    data = np.moveaxis(plain_array(rows), 0, -1).copy()
    return Batch(data.view(data.dtype.type), rough)  # the short ways test a dtype by identity, and numba makes its own


def whole_number(value: Value) -> Value:
    """A size or a position as a plain number, for which the block is split if need be."""
    if isinstance(value, Batch) and not value.ndim and value.dtype == INT:
        return int(current().common(value.data))
    return tuple(map(whole_number, value)) if type(value) is tuple else value
