"""Laws and statistics by number and by name. A built-in one is imported when it is first asked for."""

import contextlib
import importlib.util
import numbers
import re
import threading
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from typing import Any, Generic, Protocol, TypeVar

from ..common.messages import brief, nearest
from .parsing import Call, parse_call
from .plug_in_files import likely_modules, modules

_BUILTIN_NAMES = ContextVar("builtin_names", default=False)
_IMPORTING = threading.RLock()  # an entry is registered before the rest of its file has run


class Entry(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def index(self) -> int | None: ...
    @property
    def builtin(self) -> bool: ...


E = TypeVar("E", bound=Entry)


def normalized(name: str) -> str:
    """Names match in any letter case, with spaces or hyphens for underscores."""
    return re.sub(r"[\s-]", "_", name.strip().casefold())


def as_number(key: Any) -> int | None:
    """The catalogue number that a key stands for, if it is one."""
    if isinstance(key, str):
        return int(key) if re.fullmatch(r"\s*-?[0-9]{1,18}\s*", key) else None
    if isinstance(key, numbers.Real) and not isinstance(key, bool) and key % 1 == 0:
        return int(key)  # type: ignore[call-overload,no-any-return]
    return None


@contextlib.contextmanager
def builtin_names() -> Iterator[None]:
    """Within this block a name means the built-in entry, even if a user has registered one under that name."""
    token = _BUILTIN_NAMES.set(True)
    try:
        yield
    finally:
        _BUILTIN_NAMES.reset(token)


class Registry(Generic[E]):
    """The entries of one kind, built in or registered by the user.

    A user's entry cannot have the name of a numbered built-in one, nor one of those `reserved`. It hides any other,
    so that a plug-in keeps working when the catalogue gains an entry of its name.
    """

    def __init__(self, noun: str, package: str, reserved: Iterable[str] = ()) -> None:
        self._noun, self._package, self._reserved = noun, package, frozenset(reserved)
        self._builtins: dict[str, E] = {}
        self._entries: dict[str, E] = {}  # the user's

    def owns(self, function: Any) -> bool:
        """Whether a function or class is part of the built-in catalogue."""
        return str(getattr(function, "__module__", "")).startswith(self._package + ".")

    def add(self, entry: E) -> None:
        """Register an entry. A user's replaces their earlier one of that name, as when a notebook cell is rerun."""
        key = normalized(entry.name)
        if not key or as_number(entry.name) is not None:
            raise ValueError(f"a {self._noun} cannot be named {entry.name!r}: use a word")
        if entry.index is not None and (not isinstance(entry.index, int) or entry.index < 1):
            raise ValueError(f"a {self._noun}'s number must be a whole number >= 1, not {brief(entry.index)}")
        namesake = self._builtins.get(key) if entry.builtin else self._likely_builtin(key)
        if namesake and (entry.builtin or namesake.index is not None or key in self._reserved):
            raise ValueError(f"the name {entry.name!r} belongs to a built-in {self._noun}: choose another with name=")
        if entry.index is not None:
            other = _among(self._builtins, entry.index) if entry.builtin else self._likely_builtin(entry.index)
            other = other or _among(self._entries, entry.index)
            if other and normalized(other.name) != key:
                raise ValueError(f"{self._noun} number {entry.index} is already {other.name}: choose another or none")
        (self._builtins if entry.builtin else self._entries)[key] = entry

    def entries(self) -> list[E]:
        """Every entry that a name stands for, by number; those without one come last."""
        self._import(self._package)
        return _in_order((self._builtins | self._users()).values())

    def builtins_after(self, folder: str) -> list[E]:
        """The built-in entries that are known once this folder is imported, in the order of `entries`."""
        if importlib.util.find_spec(package := f"{self._package}.{folder}"):
            self._import(package)
        return _in_order(self._builtins.values())

    def known(self) -> list[E]:
        """The entries registered so far. A function or class that is at hand is among them, if it is an entry's."""
        return [*self._builtins.values(), *self._entries.values()]

    def is_users(self, name: str) -> bool:
        """Whether a user has registered an entry under this name."""
        return normalized(name) in self._users()

    def read(self, key: Any) -> Call:
        """Split a key into a name or number and the arguments written after it."""
        return parse_call(key) if isinstance(key, str) and not self.is_users(key) else Call(key, (), {})

    def find(self, key: Any) -> E:
        """The entry with this number or name."""
        number = as_number(key)
        if number is None and not isinstance(key, str):
            raise TypeError(f"a {self._noun} is given by its number, its name or a function, not by {brief(key)}")
        wanted = normalized(key) if number is None else number
        if found := _among(self._users(), wanted) or self._likely_builtin(wanted):
            return found
        entries = self.entries()
        if found := _among(self._builtins, wanted):
            return found
        if number is None:
            raise ValueError(f"unknown {self._noun} {brief(key)}. {nearest(key, (e.name for e in entries))}")
        last = max(entry.index or 0 for entry in self._builtins.values())
        raise ValueError(f"there is no {self._noun} number {brief(number)}: the built-in ones run from 1 to {last}")

    def builtin(self, name: str) -> E:
        """The built-in entry of this name."""
        with builtin_names():
            return self.find(name)

    def _users(self) -> dict[str, E]:
        return {} if _BUILTIN_NAMES.get() else self._entries

    def _likely_builtin(self, key: str | int) -> E | None:
        """Look no further than the files that seem to define it."""
        if isinstance(key, int) and not 0 < key < 10**9:
            return None
        with _IMPORTING:
            if not _among(self._builtins, key):
                for module in likely_modules(self._package, key):
                    importlib.import_module(module)
            return _among(self._builtins, key)

    @staticmethod
    def _import(package: str) -> None:
        with _IMPORTING:
            for module in modules(package):
                importlib.import_module(module)


def _among(entries: dict[str, E], key: str | int) -> E | None:
    if isinstance(key, str):
        return entries.get(key)
    return next((entry for entry in list(entries.values()) if entry.index == key), None)


def _in_order(entries: Iterable[E]) -> list[E]:
    return sorted(entries, key=lambda entry: (entry.index is None, entry.index, entry.name))
