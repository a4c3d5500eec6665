"""Hashes that change whenever a user's code, or anything that it reads, changes."""

import functools
import inspect
import os
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import Any

import joblib

from ..catalog.fitted import FittedFamily, fitter
from ..catalog.law import Law, sampler
from ..catalog.sameness import scipy_state
from ..catalog.sampler import Sampler
from ..catalog.statistic import Statistic, evaluator
from ..common.introspection import PLAIN, code_parts, digest, global_names, library_version, referenced_values


class _Walk:
    """Lists everything that a value leads to. It stops at installed libraries, which their versions stand for."""

    def __init__(self) -> None:
        self._seen: dict[int, Any] = {}

    def parts(self, value: Any, names: tuple[str, ...] = ()) -> Iterator[object]:
        """`names` are the attributes that the code in hand might read from a module."""
        if isinstance(value, PLAIN):
            yield value
        elif isinstance(value, ModuleType):
            yield from self._module(value, names)
        elif id(value) not in self._seen:
            self._seen[id(value)] = value
            yield from self._object(getattr(value, "py_func", value))
        else:
            yield list(self._seen).index(id(value))

    def _module(self, module: ModuleType, names: tuple[str, ...]) -> Iterator[object]:
        yield module.__name__, (version := library_version(module.__name__))
        if version is None:
            for name in names:
                if name in vars(module):
                    yield from self.parts(vars(module)[name], tuple(other for other in names if other != name))

    def _object(self, value: Any) -> Iterator[object]:
        names: tuple[str, ...] = ()
        version = library_version(getattr(value, "__module__", None) or type(value).__module__)
        if isinstance(value, list | tuple | dict | set | frozenset):
            yield type(value).__name__, len(value)
            items = sorted(value, key=repr) if isinstance(value, set | frozenset) else value
            inside = [part for pair in value.items() for part in pair] if isinstance(value, dict) else items
        elif isinstance(value, functools.partial):
            inside = [value.func, value.args, value.keywords]
        elif inspect.ismethod(value):
            inside = [value.__self__, value.__func__]
        elif isinstance(value, property | staticmethod | classmethod):
            inside = [value.fget if isinstance(value, property) else value.__func__]
        elif (defining := scipy_state(value)) is not None:
            yield library_version("scipy")
            inside = defining
        elif isinstance(value, Law) and (law := sampler(value)).parts:
            inside = [law.identity, _sources(law)]
        elif inspect.isfunction(value) and (version is None or "<locals>" in value.__qualname__):
            yield from code_parts(value.__code__)
            names = tuple(global_names(value.__code__))
            inside = [value.__defaults__, value.__kwdefaults__, *referenced_values(value)]
        elif version is None and hasattr(value, "__wrapped__"):
            inside = [value.__wrapped__]
        elif version is None and isinstance(value, type):
            members = {k: v for k, v in vars(value).items() if not k.startswith(("__", "_abc")) or k in _SPECIAL}
            inside = [value.__bases__, members]
        elif version is None and hasattr(value, "__dict__"):
            inside = [type(value), vars(value)]
        elif hasattr(value, "dist") and hasattr(value, "kwds"):  # a frozen SciPy law, less its generator's state
            state = value.dist.__getstate__() | {"_random_state": None, "_ctor_param": None}
            inside = [type(value.dist), state, value.args, value.kwds]
        else:
            inside = []
            yield version, _pickle_hash(value)
        for item in inside:
            yield from self.parts(item, names)


_SPECIAL = ("__init__", "__call__")


def _pickle_hash(value: Any) -> object:
    if inspect.isroutine(value) or isinstance(value, type):
        return getattr(value, "__module__", None), getattr(value, "__qualname__", None), _bound_state(value)
    try:
        return joblib.hash(value)
    except Exception:  # what cannot be read may have changed
        return os.urandom(16)


def _bound_state(value: Any) -> object:
    owner = getattr(value, "__self__", None)
    return None if owner is None or isinstance(owner, ModuleType | type) else _pickle_hash(owner)


def _sources(law: Sampler) -> list[object]:
    """A user's code and values that a law's draws depend on."""
    if law.parts:
        return [_sources(part) for part in law.parts if not part.builtin]
    return [[law.definition.source, getattr(law.distribution, "_vectorized", None)], dict(law.params)]


def fingerprint(entry: Law | Statistic | FittedFamily) -> str:
    """Text that is equal for two laws or statistics only if they give the same numbers."""
    if isinstance(entry, Law):
        law = sampler(entry)
        return law.stream_name + ("" if law.builtin else f" {digest(_Walk().parts(_sources(law)))}")
    if isinstance(entry, FittedFamily):
        return str(entry) if fitter(entry).builtin else f"{entry} {digest(_Walk().parts(fitter(entry).code))}"
    test = evaluator(entry)
    definition, builtin = test.definition, test.definition.builtin
    text = f"{test.identity} {test.rejecting.value} {test.alter is None} {definition.revision}"
    text += "".join(f" {fingerprint(part)}" for part in test.parts)
    code = [definition.function, definition.pvalue, definition.bootstrap, test.traits.needs_spread]
    return text if builtin else f"{text} {digest(_Walk().parts([code, dict(entry.params)]))}"


def code_digest(statistic: Statistic) -> str | None:
    """A hash of a user's function alone, to notice that critical values were made with another of the same name."""
    test = evaluator(statistic)
    function = getattr(test.definition.function, "py_func", test.definition.function)
    if test.definition.builtin or not inspect.isfunction(function):
        return None
    closure = [cell.cell_contents for cell in function.__closure__ or ()]
    settings = [value for value in (*closure, *(function.__defaults__ or ())) if isinstance(value, PLAIN)]
    return f"{sys.implementation.cache_tag} {digest(iter([*code_parts(function.__code__), settings]))[:16]}"
