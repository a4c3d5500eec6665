"""Laws and statistics by number and by name. The built-in ones are found on first use."""

import importlib
import numbers
import pkgutil
import re
import threading
from typing import Any, Generic, Protocol, TypeVar

from ..common.messages import brief, nearest
from .parsing import Call, parse_call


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


class Registry(Generic[E]):
    """The entries of one kind, built in or registered by the user."""

    def __init__(self, noun: str, package: str) -> None:
        self._noun, self._package = noun, package
        self._entries: dict[str, E] = {}
        self._lock = threading.RLock()
        self._loaded = False

    def _load(self) -> dict[str, E]:
        with self._lock:
            if not self._loaded:
                path = importlib.import_module(self._package).__path__
                for module in pkgutil.walk_packages(path, self._package + "."):
                    importlib.import_module(module.name)
                self._loaded = True
        return self._entries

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
        entries = self._entries if entry.builtin else self._load()
        if key in entries and entries[key].builtin:
            raise ValueError(f"the name {entry.name!r} belongs to a built-in {self._noun}: choose another with name=")
        for other_key, other in list(entries.items()):
            if entry.index is not None and other.index == entry.index and other_key != key:
                raise ValueError(f"{self._noun} number {entry.index} is already {other.name}: choose another or none")
        entries[key] = entry

    def entries(self) -> list[E]:
        """Every entry, by number; those without one come last."""
        return sorted(self._load().values(), key=lambda entry: (entry.index is None, entry.index, entry.name))

    def read(self, key: Any) -> Call:
        """Split a key into a name or number and the arguments written after it."""
        if isinstance(key, str) and normalized(key) not in self._load():
            return parse_call(key)
        return Call(key, (), {})

    def find(self, key: Any) -> E:
        """The entry with this number or name."""
        entries, number = self._load(), as_number(key)
        if number is not None:
            for entry in entries.values():
                if entry.index == number:
                    return entry
            last = max(entry.index or 0 for entry in entries.values() if entry.builtin)
            raise ValueError(f"there is no {self._noun} number {brief(number)}: the built-in ones run from 1 to {last}")
        if not isinstance(key, str):
            raise TypeError(f"a {self._noun} is given by its number, its name or a function, not by {brief(key)}")
        if normalized(key) not in entries:
            raise ValueError(f"unknown {self._noun} {brief(key)}. {nearest(key, (e.name for e in entries.values()))}")
        return entries[normalized(key)]
