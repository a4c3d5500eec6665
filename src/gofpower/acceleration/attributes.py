"""Attributes and methods: of stand-ins, of the function's own lists and arrays, and of other objects."""

import functools
import inspect
from collections.abc import Callable
from types import FunctionType, MemberDescriptorType, ModuleType
from typing import Any

import numpy as np

from .generators import BlockGenerator
from .indexing import as_python, get_item, joined, overwrite, overwrite_selection, own_list, rearranged
from .iteration import extend, gathered, listed, replace_items, unpacked
from .lanes import Impure, NoRule, Unsupported, Value, current
from .library import Bound, Fields, call_by_lane, call_once, is_library
from .ownership import before_writing
from .rules import ALWAYS, RULES
from .values import (
    Batch,
    Kind,
    OwnDict,
    OwnList,
    Ragged,
    StandIn,
    dense,
    dtype_of,
    elements,
    lift,
    varies,
    whole_number,
)

_LIKE_FUNCTIONS = frozenset(
    (
        *("sum", "prod", "mean", "var", "std", "min", "max", "any", "all", "argmin", "argmax", "argsort", "cumsum"),
        *("cumprod", "dot", "clip", "round", "astype", "copy", "ravel", "squeeze", "repeat", "take", "nonzero"),
        *("searchsorted", "diagonal", "trace", "swapaxes", "conj", "conjugate", "argpartition", "compress"),
    )
)
_READING = frozenset(("get", "keys", "values", "items", "index", "count", "is_integer", "conjugate", "bit_length"))


def _to_list(a: Value) -> Value:
    if type(a) is Ragged:
        return listed(Ragged(Batch(a.full.data, a.full.rough, Kind.PYTHON), a.valid))
    if not a.ndim:
        return as_python(a)
    return OwnList(elements(a, Kind.PYTHON) if a.ndim == 1 else map(_to_list, elements(a)))


def _sort_in_place(a: Value, axis: int = -1, kind: str | None = None) -> None:
    (overwrite_selection if type(a) is Ragged else overwrite)(a, RULES[np.sort](a, axis))


_OF_ARRAYS: dict[str, Callable[..., Value]] = {
    "tolist": _to_list,
    "item": lambda a: as_python(dense(a)),
    "flatten": lambda a: rearranged(a, np.ndarray.flatten),
    "reshape": lambda a, *shape: rearranged(a, lambda positions: positions.reshape(*whole_number(shape))),
    "transpose": lambda a, *axes: rearranged(a, lambda positions: positions.transpose(*axes)),
    "sort": _sort_in_place,
    "fill": overwrite,
}
_PROPERTIES: dict[str, Callable[[Value], Value]] = {
    "shape": RULES[np.shape],
    "size": RULES[np.size],
    "ndim": RULES[np.ndim],
    "real": RULES[np.real],
    "imag": RULES[np.imag],
    "dtype": dtype_of,
    "T": lambda a: rearranged(a, np.transpose),
    "flat": lambda a: rearranged(a, np.ravel),
}


def _array_method(a: Value, name: str, /, *args: Value, **keywords: Value) -> Value:
    if name in _LIKE_FUNCTIONS and name != "compress" and (varies((a, args, keywords)) or name != "astype"):
        return current().call(getattr(np, name), (a, *args), keywords)
    if name in ("sort", "fill") and not isinstance(a, StandIn):
        before_writing(a, varies(args))
        return getattr(a, name)(*args, **keywords)
    if name not in _OF_ARRAYS and name not in _READING and name not in _LIKE_FUNCTIONS:
        raise Impure(f"it calls the method {name}, which may have a side effect")
    if isinstance(a, StandIn) and name in _OF_ARRAYS:
        return _OF_ARRAYS[name](a, *args, **keywords)

    def method(array: Any, *args: Any, **keywords: Any) -> Any:
        return getattr(array, name)(*args, **keywords)

    method.__name__ = name
    return (call_by_lane if varies((a, args, keywords)) else call_once)(method, (a, *args), keywords)


def _container_method(a: Value, name: str, /, *args: Value, **keywords: Value) -> Value:
    if isinstance(a, dict) and name in _READING:
        return getattr(a, name)(*args)
    if name == "copy" and isinstance(a, list | dict):
        return listed(a) if isinstance(a, list) else OwnDict(a)
    if name in _READING or isinstance(a, str):
        args = tuple(map(gathered, args))
        if varies((a, args, keywords)):
            raise Unsupported(f"it calls the method {name} on values that depend on the sample", "use NumPy")
        return getattr(a, name)(*args, **keywords)
    own, mask = own_list(a), current().mask
    if name == "append" and len(args) == 1:
        return own.add(args[0], mask)
    if name == "extend":
        extend(own, *args)
        return None
    if name == "sort":
        changed, result = ALWAYS[sorted](own, **keywords), None
    elif name in ("pop", "insert", "reverse", "clear"):
        changed = OwnList(unpacked(own)) if own.partial or not own.reaches_all(mask) else own
        result = getattr(changed, name)(*whole_number(args[:1]), *args[1:])
    else:
        raise NoRule
    if changed is not own:
        replace_items(own, changed)
    return result


def _of_own_object(owner: Any, name: str) -> Value:
    """An attribute of an object of the user's, if reading it runs none of their code unseen."""
    found = inspect.getattr_static(owner, name, Impure)
    if isinstance(found, property) and not isinstance(owner, type):
        return current().call(found.fget, (owner,), {})
    simple = isinstance(found, FunctionType | staticmethod | classmethod | MemberDescriptorType)
    simple = simple or not hasattr(type(found), "__get__") or isinstance(owner, tuple)
    if isinstance(found, functools.cached_property) and name in vars(owner):
        simple = True
    if found is Impure or not simple or isinstance(type(owner).__getattribute__, FunctionType):
        raise Impure(f"it reads {name} from a {type(owner).__name__}, which may have a side effect")
    return getattr(owner, name)


def get_attribute(owner: Value, name: str) -> Value:
    """`owner.name`."""
    if isinstance(owner, ModuleType):
        return getattr(owner, name)
    if isinstance(owner, Batch | Ragged):
        if name in _PROPERTIES:
            return _PROPERTIES[name](owner)
        if getattr(owner, "kind", None) == Kind.PYTHON and name not in _READING:
            raise AttributeError(f"a Python number has no attribute {name}")
        return Bound(functools.partial(_array_method, owner, name))
    if type(owner) is BlockGenerator:
        return Bound(functools.partial(owner.method, name))
    if type(owner) is Fields:
        return owner.attribute(name)
    if isinstance(owner, StandIn):
        raise NoRule
    if isinstance(owner, np.ndarray | np.generic):
        found = getattr(owner, name)
        return Bound(functools.partial(_array_method, owner, name)) if callable(found) else found
    if type(owner) in (list, OwnList, tuple, dict, OwnDict, set, str, float, int, complex):
        found = getattr(owner, name)
        return Bound(functools.partial(_container_method, owner, name)) if callable(found) else found
    return getattr(owner, name) if is_library(owner) else _of_own_object(owner, name)


def subscript(a: Value, key: Value) -> Value:
    """`a[key]`, also where `a` is no container."""
    if a is np.r_ or a is np.c_:
        parts = key if type(key) is tuple else (key,)
        if not varies(parts):
            return call_once(a.__getitem__, (key,), {})
        return joined([lift(np.r_[p] if type(p) is slice else p) for p in parts], lambda p: a[tuple(p)])
    if type(a) is Fields:
        return tuple(unpacked(a))[key] if type(key) is slice else a.item(key)
    return get_item(a, key)
