"""Rules for the functions of Python that iterate: sums, extremes, sorting and `itertools`."""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .. import operators, reductions
from ..elementwise import as_type, elementwise
from ..indexing import get_item
from ..iteration import Items, Stream, VaryingRange, everywhere, gathered, items, listed, unpacked
from ..lanes import Flags, Mask, NoRule, Unsupported, Value, both, current
from ..merging import merge
from ..operators import BINARY, as_bool, binary, condition
from ..values import (
    COMPLEX,
    FLOAT,
    Batch,
    Kind,
    Maybe,
    OwnDict,
    OwnList,
    Ragged,
    StandIn,
    common_kind,
    dense,
    elements,
    lift,
    settled,
    varies,
    whole_number,
)
from .table import ALWAYS, RULES, Rule, rule

_MISSING: Any = object()
always = functools.partial(rule, table=ALWAYS)


def single_number(value: Value) -> Value:
    if isinstance(value, StandIn) and not (isinstance(value, Batch) and not value.ndim and value.dtype != COMPLEX):
        raise Unsupported("a function of one real number is given something else")
    return value


def python(batch: Batch) -> Batch:
    return Batch(batch.data, batch.rough, Kind.PYTHON)


def _under(mask: Mask, function: Callable[..., Value], *args: Value) -> Value:
    """Call a function for some of the active lanes."""
    lanes = current()
    outer, lanes.mask = lanes.mask, both(lanes.mask, mask)
    try:
        return function(*args)
    finally:
        lanes.mask = outer


def _fold(function: Callable[[Value, Value], Value], values: Value, total: Value = _MISSING) -> Value:
    """`functools.reduce`. A lane that has no item, and no first value, is left to the original."""
    lanes = current()
    waiting: Flags | None = lanes.active().copy() if total is _MISSING else None
    for item, mask in items(values):
        if total is _MISSING:
            total = item
        elif mask is None and waiting is None:
            total = function(total, item)
        else:
            started = both(mask, None if waiting is None else ~waiting)
            assert started is not None
            total = merge(started, _under(started, function, total, item), total)
            total = total if waiting is None else merge(waiting, item, total)
        if waiting is not None and (mask is None or not (waiting := waiting & ~mask).any()):
            waiting = None
    if waiting is not None:
        lanes.defer(waiting, "it reduces an empty sequence")
    if total is _MISSING:
        raise ValueError("it reduces an empty sequence")
    return total


@always(functools.reduce)
def _reduce(function: Value, values: Value, initial: Value = _MISSING, /) -> Value:
    return _fold(lambda a, b: current().call(function, (a, b), {}), values, initial)


@always(sum)
def _sum(values: Value, /, start: Value = 0) -> Value:
    if type(values) is Ragged and not values.is_list:
        return binary(BINARY["+"], start, reductions.reduce(np.add, values))
    if type(values) is Batch and values.ndim == 1 and type(start) is int and not start:
        return Batch(values.data.sum(axis=0), values.rough)
    return _fold(functools.partial(binary, BINARY["+"]), values, start)


@always(math.prod)
def _product(values: Value, /, *, start: Value = 1) -> Value:
    return _fold(functools.partial(binary, BINARY["*"]), values, start)


@rule(math.fsum)
def _exact_sum(values: Value, /) -> Batch:
    total = reductions.reduce(np.add, as_type(values, FLOAT))
    if current().settings.exact:
        raise NoRule
    current().defer(~np.isfinite(total.data), "a sum is not finite")
    return Batch(total.data, True, Kind.PYTHON)


def _extreme(sign: str, keeping: np.ufunc, skipping: np.ufunc) -> Rule:
    """`min` or `max`, which keep a NaN only if it comes first."""

    def better(a: Value, b: Value) -> Value:
        if type(a) is type(b) is Batch and a.data.ndim == b.data.ndim == 1 and a.data.dtype is b.data.dtype is FLOAT:
            kind = a.kind if a.kind == b.kind else Kind.EITHER
            return Batch(keeping(a.data, skipping(a.data, b.data)), a.rough or b.rough, kind)
        if type(a) is type(b) is int:
            return b if BINARY[sign].plain(b, a) else a
        if isinstance(a, Batch) or isinstance(b, Batch):
            kind = common_kind((single_number(a), single_number(b)))
            best = elementwise(keeping, a, elementwise(skipping, a, b))
            return Batch(single_number(best).data, best.rough, kind)
        return b if binary(BINARY[sign], b, a) else a

    def better_by_key(a: tuple[Value, Value], b: tuple[Value, Value]) -> Value:
        flags = condition(binary(BINARY[sign], b[0], a[0]))
        return (b if flags else a) if isinstance(flags, bool) else merge(flags, b, a)

    def extreme(*args: Value, key: Value = None, default: Value = _MISSING) -> Value:
        if len(args) == 2 and key is None:
            return better(*args)
        values = args[0] if len(args) == 1 else args
        if default is not _MISSING and not len(values := unpacked(values)):
            return default
        if key is not None:
            keyed = _map(lambda item: (current().call(key, (item,), {}), item), values, native=True)
            return _fold(better_by_key, keyed)[1]
        if isinstance(values, Batch) and values.ndim == 1 and values.dtype != COMPLEX:
            return Batch(keeping(values.data[0], skipping.reduce(values.data)), values.rough)
        return _fold(better, OwnList(values) if type(values) is list else values)

    return extreme


ALWAYS[min], ALWAYS[max] = _extreme("<", np.minimum, np.fmin), _extreme(">", np.maximum, np.fmax)


def _search(wanted: bool) -> Rule:
    """`any` or `all`."""

    def search(values: Value, /) -> Value:
        if isinstance(values, Batch) and values.ndim == 1:
            return python(reductions.reduce(np.logical_or if wanted else np.logical_and, values))
        found: Any = False
        for item, mask in items(values):
            hit = _under(mask, condition, item) == wanted
            if hit is True and mask is None:
                return wanted
            found = found | (hit if mask is None else hit & mask)
        return as_bool(found == wanted)

    return search


ALWAYS[any], ALWAYS[all] = _search(True), _search(False)


class _Distinct(StandIn):
    """A set of numbers. Its order is Python's secret, so it can only be counted or sorted."""

    __slots__ = ("ordered",)

    def __init__(self, values: Value) -> None:
        self.ordered = RULES[np.unique](values)
        self.ordered.full.kind = common_kind(values) if isinstance(values, list | tuple) else Kind.NUMPY


RULES[set] = RULES[frozenset] = _Distinct


@always(len)
def _len(value: Value, /) -> Value:
    value = value.ordered if type(value) is _Distinct else settled(value)
    if isinstance(value, Ragged | VaryingRange):
        return Batch(value.counts() if isinstance(value, Ragged) else value.lengths, kind=Kind.PYTHON)
    if isinstance(value, Batch):
        return value.shape[0]
    operators.check_plain(value)
    return len(value)


@always(range)
def _range(*args: Value) -> Value:
    if not varies(args):
        return range(*args)
    start, stop, step = (0, args[0], 1) if len(args) == 1 else (*args, 1)[:3]
    return VaryingRange(start, stop, operator.index(whole_number(step)))


@always(list)
def _list(values: Value = (), /) -> OwnList:
    return listed(values)


@always(tuple)
def _tuple(values: Value = (), /) -> tuple[Value, ...]:
    return tuple(unpacked(values))


@always(dict)
def _dict(pairs: Value = (), /, **named: Value) -> OwnDict:
    return OwnDict(pairs if type(pairs) in (dict, OwnDict) else unpacked(pairs), **named)


@always(iter)
def _iter(values: Value, /) -> Stream:
    return Stream(items(values))


@always(next)
def _next(values: Value, default: Value = _MISSING, /) -> Value:
    stream = _iter(values) if type(values) is Stream else None
    if stream is None:
        raise Unsupported("it calls next on something that is not its own generator")
    found, waiting = default, current().active().copy()
    for item, mask in stream.take():
        found = item if found is _MISSING else merge(waiting if mask is None else waiting & mask, item, found)
        if mask is None or not (waiting := waiting & ~mask).any():
            return found
    if default is _MISSING:
        current().defer(waiting, "an iterator is empty")
    return found


@always(enumerate)
def _enumerate(iterable: Value, start: Value = 0) -> Stream:
    def numbered(source: Items, position: Value) -> Items:
        for item, mask in source:
            yield (position, item), mask
            position = binary(BINARY["+"], position, 1 if mask is None else as_bool(mask))

    return Stream(numbered(items(iterable), start))


def _unmasked(values: Value) -> Iterator[Value]:
    """The items of something that may be endless, if all lanes have the same ones."""
    if type(values) is not Stream:
        return iter(unpacked(values))
    return (item for item, mask in values.take() if mask is None or current().common(mask))


@always(zip)
def _zip(*columns: Value, strict: bool = False) -> Stream:
    return Stream(everywhere(zip(*map(_unmasked, columns), strict=strict)))


@always(map)
def _map(function: Value, *columns: Value, native: bool = False) -> Stream:
    call = (lambda f, args, _: f(*args)) if native else current().call
    source = items(_zip(*columns)) if len(columns) > 1 else (((item,), mask) for item, mask in items(columns[0]))
    return Stream((_under(mask, call, function, args, {}), mask) for args, mask in source)


@always(filter)
def _filter(function: Value, values: Value, /) -> Stream:
    def kept(source: Items) -> Items:
        for item, mask in source:
            flags = condition(item if function is None else _under(mask, current().call, function, (item,), {}))
            if flags is not False:
                yield item, mask if flags is True else both(mask, flags)

    return Stream(kept(items(values)))


@always(reversed)
def _reversed(values: Value, /) -> Stream:
    return Stream(reversed(list(items(values))))


@always(sorted)
def sorted_list(values: Value, /, *, key: Value = None, reverse: bool = False) -> OwnList:
    values = values.ordered if type(values) is _Distinct and key is None else gathered(values)
    keys = values if key is None else gathered(_map(key, values := dense(values)))
    if not varies(keys):
        every, ranks = unpacked(values), unpacked(keys)
        return OwnList(every[k] for k in sorted(range(len(every)), key=ranks.__getitem__, reverse=reverse))
    kind = (
        values.full.kind if type(values) is Ragged else common_kind(values) if isinstance(values, list) else Kind.NUMPY
    )
    if type(keys) is Ragged:
        ordered = reductions.sort(keys)
        if type(ordered) is Ragged:
            out = OwnList(map(Maybe, elements(ordered.full, kind), ordered.valid))
            out.partial = True
            return listed(_reversed(out)) if reverse else out
    batch = lift(keys)
    if batch.ndim != 1 or lift(values).ndim != 1 or batch.dtype == COMPLEX:
        raise Unsupported("it sorts things that are not single numbers", "use np.argsort")
    current().defer(np.isnan(batch.data), "it sorts a NaN")
    if key is None:
        return OwnList(elements(get_item(reductions.sort(batch), slice(None, None, -1 if reverse else 1)), kind))
    if batch.rough:
        current().require_exact()
    order = np.argsort(-as_type(batch, FLOAT).data if reverse else batch.data, axis=0, kind="stable")
    return OwnList(elements(get_item(lift(values), Batch(order)), kind))


def _rearranging(function: Callable[..., Any], iterables: int | None) -> Rule:
    def rearrange(*args: Value, **options: Value) -> Stream:
        sources = args[:iterables]
        return Stream(everywhere(function(*map(_unmasked, sources), *args[len(sources) :], **options)))

    return rearrange


for _name in ("combinations", "combinations_with_replacement", "permutations", "pairwise", "islice"):
    ALWAYS[getattr(itertools, _name)] = _rearranging(getattr(itertools, _name), 1)
for _function in (itertools.product, itertools.chain):
    ALWAYS[_function] = _rearranging(_function, None)


@always(itertools.accumulate)
def _accumulate(iterable: Value, func: Value = operator.add, *, initial: Value = None) -> Stream:
    steps = itertools.accumulate(_unmasked(iterable), lambda a, b: current().call(func, (a, b), {}), initial=initial)
    return Stream(everywhere(steps))
