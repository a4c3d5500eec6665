"""The state of one pass over a block. Each sample is a lane, and a mask says which lanes a step is for."""

import weakref
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Value: TypeAlias = Any
"""Whatever a user's code may hold: a plain object, which is the same in all lanes, or a stand-in."""

Array: TypeAlias = NDArray[Any]
Flags: TypeAlias = NDArray[np.bool_]

Mask: TypeAlias = Flags | None
"""Some lanes. None is all of them."""

_MOST_VALUES = 2**21
_MOST_VALUES_A_SAMPLE = 2**14


class Site(NamedTuple):
    """An instruction in a user's code."""

    file: str
    line: int
    function: str
    offset: int


class Obstacle(NamedTuple):
    """Something that has to be done a sample at a time."""

    site: Site | None
    problem: str
    advice: str = ""


class Unsupported(Exception):
    """The lanes that get here are left to the original function."""

    def __init__(self, problem: str, advice: str = "") -> None:
        self.problem, self.advice = problem, advice


class NoRule(Unsupported):
    """A rule does not cover these arguments."""

    def __init__(self) -> None:
        super().__init__("this form of the operation is not supported")


class Interruption(BaseException):
    """Ends the pass. It is no `Exception`, so that nothing on the way catches it."""


class Impure(Interruption):
    """The function may have a side effect or be random, so all samples are left to the original."""

    def __init__(self, problem: str, advice: str = "") -> None:
        self.problem, self.advice = problem, advice


class Split(Interruption):
    """Start again on each group of lanes with the same key."""

    def __init__(self, keys: Array) -> None:
        self.keys = keys


class TooWide(Interruption):
    """Start again on at most `width` lanes at a time."""

    def __init__(self, width: int) -> None:
        self.width = width


class Restart(Interruption):
    """Start again with other settings."""

    def __init__(self, settings: "Settings") -> None:
        self.settings = settings


class Settings(NamedTuple):
    """What earlier passes over the block have shown to be needed."""

    exact: bool = False
    """Use NumPy's own exp, log and powers, because a last bit could turn a comparison."""

    stores_pairs: bool = False
    """Evaluate large arrays before summing them, so as to add in NumPy's order."""

    widened: frozenset[Site | None] = frozenset()
    """Where arrays are made that start the same in all lanes and are later filled from the sample."""

    merges_arrays: bool = True

    rehearsed: bool = False
    """A pass got to the end, so that it is worth making library calls once a lane."""


@dataclass
class Lanes:
    """One pass. `deferred` lanes are left to the original function, and hold nonsense from then on."""

    width: int
    settings: Settings
    call: Callable[[Value, tuple[Value, ...], dict[str, Value]], Value]
    mask: Mask = None
    deferred: Mask = None
    site: Site | None = None
    obstacles: list[Obstacle] = field(default_factory=list)
    looped: list[Obstacle] = field(default_factory=list)
    """Library calls that were made once a lane."""
    witnesses: dict[tuple[Site | None, bool], int] = field(default_factory=dict)
    """A lane for each way that each branch went."""
    own_arrays: dict[int, tuple[weakref.ref[Array], Site | None]] = field(default_factory=dict)
    merged_arrays: bool = False
    summed_pairs: bool = False
    unreached_effect: Site | None = None
    """An instruction with a side effect, in a function that was run. A deferred lane might get to it."""
    credit: float = 0.0
    """Instructions that may yet be spent before interpreting is slower than the original."""

    def active(self) -> Flags:
        """The lanes whose values matter now."""
        mask = np.ones(self.width, bool) if self.mask is None else self.mask
        return mask if self.deferred is None else mask & ~self.deferred

    def defer(self, which: Flags, problem: str, advice: str = "") -> None:
        """Leave these lanes, where they are active, to the original function."""
        if which.any() and (which := which.reshape(-1, self.width).any(axis=0) & self.active()).any():
            self.deferred = which if self.deferred is None else self.deferred | which
            if len(self.obstacles) < 8:
                self.obstacles.append(Obstacle(self.site, problem, advice))

    def common(self, keys: Array) -> Any:
        """The value that all active lanes have. If they differ, the block is split by it."""
        active = self.active()
        found = keys[active]
        if not found.size:
            raise Unsupported("no sample gets here")
        if (found != found[0]).any():
            raise Split(np.where(active, np.unique(keys, return_inverse=True)[1], -1))
        return found[0]

    def require_exact(self) -> None:
        """Called where a rounding error could change more than the last digits."""
        if not self.settings.exact:
            raise Restart(self.settings._replace(exact=True))
        if self.summed_pairs:
            raise Restart(self.settings._replace(stores_pairs=True))

    def reserve(self, size: int) -> None:
        """Called before `size` values are stored for each lane."""
        if size > _MOST_VALUES_A_SAMPLE:
            advice = "sums, means and extremes over pairs need no such array"
            raise Unsupported(f"it keeps an array of {size:,} values for each sample", advice)
        if size * self.width > _MOST_VALUES:
            raise TooWide(_MOST_VALUES // size)


CURRENT: ContextVar[Lanes] = ContextVar("lanes")
current = CURRENT.get


def both(a: Mask, b: Mask) -> Mask:
    """The lanes in both masks."""
    return b if a is None or a is b else a if b is None else a & b
