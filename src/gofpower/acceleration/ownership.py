"""Which plain arrays the function made itself. Changing any other would be a side effect."""

import weakref
from collections.abc import Iterable

import numpy as np

from .lanes import Array, Impure, Restart, Value, current
from .values import lift


def _root(array: Array) -> Array:
    while isinstance(array.base, np.ndarray):
        array = array.base
    return array


def is_own(array: Array) -> bool:
    root = _root(array)
    entry = current().own_arrays.get(id(root))
    return entry is not None and entry[0]() is root


def made(result: Value, inputs: Iterable[Value]) -> Value:
    """Note the result of an operation on plain values, if it is a new array."""
    if type(result) is not np.ndarray:
        return result
    root, lanes = _root(result), current()
    if root.base is not None or any(isinstance(x, np.ndarray) and _root(x) is root for x in inputs):
        return result
    if lanes.site in lanes.settings.widened:
        return lift(result)
    lanes.own_arrays[id(root)] = weakref.ref(root), lanes.site
    return result


def before_writing(array: Array, varying: bool) -> None:
    """Return if the array may be written to as it is. One that is to differ between lanes must be made again."""
    lanes = current()
    if not is_own(array):
        if lanes.merged_arrays:
            raise Restart(lanes.settings._replace(merges_arrays=False))
        raise Impure("it changes an array that it did not make", "make the array inside the function")
    if varying or lanes.mask is not None:
        site = lanes.own_arrays[id(_root(array))][1]
        raise Restart(lanes.settings._replace(widened=lanes.settings.widened | {site}))
