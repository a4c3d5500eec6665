"""A hash of the functions and constants that a user's statistic uses. Running the statistic never changes it."""

import contextlib
import dis
import functools
import inspect
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType

import numpy as np

from ..catalog.fitted import FittedFamily, fitter
from ..catalog.law import sampler
from ..catalog.statistic import Statistic, evaluator
from ..common.introspection import PLAIN, code_parts, digest, global_names, library_version


def _assigned(code: CodeType) -> Iterator[str]:
    """The globals and closure variables that code sets: its counters and caches."""
    yield from (each.argval for each in dis.get_instructions(code) if each.opname in ("STORE_GLOBAL", "STORE_DEREF"))
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _assigned(constant)


def _used(function: FunctionType) -> Iterator[object]:
    names = dict.fromkeys(global_names(function.__code__))
    values = {name: function.__globals__[name] for name in names if name in function.__globals__}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with contextlib.suppress(ValueError):  # a variable not yet assigned
            values[name] = cell.cell_contents
    assigned = set(_assigned(function.__code__))
    for name, value in values.items():
        if isinstance(value, ModuleType) and library_version(value.__name__) is None:
            yield from (vars(value).get(attribute) for attribute in names)
        elif name not in assigned:
            yield value


def _parts(value: object, seen: set[FunctionType]) -> Iterator[object]:
    """Lists, arrays, dictionaries and objects are left out, since a function may keep a log or a cache in them."""
    value = getattr(value, "py_func", value)
    inside: list[object] = []
    if isinstance(value, (*PLAIN, np.number)):
        yield value
    elif isinstance(value, tuple):
        inside = list(value)
    elif isinstance(value, functools.partial):
        inside = [value.func, value.args, *value.keywords.items()]
    elif inspect.isfunction(value) and library_version(value.__module__) is None:
        if value not in seen:
            seen.add(value)
            yield from code_parts(value.__code__)
            inside = [value.__defaults__, *(value.__kwdefaults__ or {}).items(), *_used(value)]
    elif inspect.ismethod(value):
        inside = [value.__func__]
    elif callable(value):
        yield getattr(value, "__name__", None)
        inside = [getattr(value, "__wrapped__", None), inspect.getattr_static(type(value), "__call__")]
        inside = [each for each in inside if inspect.isfunction(each) and library_version(each.__module__) is None]
    for item in inside:
        yield from _parts(item, seen)


def context_digest(statistic: Statistic) -> str:
    """It starts with the version of Python, between which code cannot be compared."""
    test = evaluator(statistic)
    roots = [None if test.definition.builtin else test.definition.function, *test.params.values()]
    for part in test.parts if test.inner or "fit" in test.supplied else ():
        roots += fitter(part).code if isinstance(part, FittedFamily) else [sampler(part).definition.source]
    return f"{sys.implementation.cache_tag} {digest(_parts(tuple(roots), set()))[:16]}"
