"""Take a block through a function: in one pass if possible, and else in groups of samples that behave alike."""

import collections
import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .attributes import get_attribute
from .calls import call
from .interpreter import explained
from .lanes import CURRENT, Array, Impure, Lanes, Obstacle, Restart, Settings, Split, TooWide, Unsupported, Value
from .values import Batch, Kind, from_rows, lift

LEAST_SAMPLES = 16
"""Fewer are left to the original function."""

LONGEST_SAMPLE = 1250
"""On longer ones NumPy's own overhead is small, and a block has too few samples to share ours."""

_SAMPLES_A_PASS = 24  # a pass costs about as much as ten calls of the original, so they are rationed
_SPARE_PASSES = 6
_STARTING_CREDIT = 600.0

Reader = Callable[[Value, Callable[[Value, str], Value]], Sequence[Value]]
"""`read(result, getattr)` gives the numbers or arrays to keep of a function's result."""


@dataclass(frozen=True)
class Each:
    """An argument that has a value for each sample, along the first axis. A `python` one is a Python number."""

    values: Array
    python: bool = False

    def at(self, sample: int) -> Any:
        """What the original function is given."""
        value = self.values[sample]
        return value.item() if self.python else value.copy()


def filled_in(argument: Any, value_of: Callable[[Each], Value]) -> Value:
    """An argument with each `Each` replaced, inside tuples too."""
    if isinstance(argument, tuple) and any(isinstance(item, Each) for item in argument):
        return getattr(argument, "_make", tuple)(filled_in(item, value_of) for item in argument)
    return value_of(argument) if isinstance(argument, Each) else argument


@dataclass
class Findings:
    """What the passes gave: a row of `values` for each sample that is `done`."""

    done: Array
    values: Array = field(default_factory=lambda: np.empty((0, 0)))
    shapes: list[tuple[int, ...]] = field(default_factory=list)
    witnesses: list[int] = field(default_factory=list)
    obstacles: list[Obstacle] = field(default_factory=list)
    looped: list[Obstacle] = field(default_factory=list)
    rough: bool = False
    impure: bool = False
    futile: bool = False

    def keep(self, samples: Array, lanes: Lanes, parts: list[Batch]) -> None:
        good, shapes = lanes.active(), [part.shape for part in parts]
        if any(part.dtype.kind == "c" for part in parts) or (self.done.any() and shapes != self.shapes):
            raise Unsupported("it returns a complex number, or results of different forms")
        data = np.concatenate([part.data.reshape(-1, lanes.width) for part in parts], dtype=float)
        if not self.done.any():
            self.values, self.shapes = np.empty((len(self.done), len(data))), shapes
        self.values[samples], self.done[samples] = data.T, good
        self.witnesses += [int(samples[lane]) for lane in (*lanes.witnesses.values(), int(good.argmax())) if good[lane]]
        self.looped += lanes.looped
        self.rough = self.rough or any(part.rough for part in parts)


@dataclass(frozen=True)
class Request:
    """A function to call on `count` samples. Its arguments may be, or be tuples that hold, an `Each`."""

    function: Callable[..., Any]
    args: tuple[Any, ...]
    keywords: Mapping[str, Any]
    count: int
    read: Reader

    def called(self, caller: Callable[..., Value], value_of: Callable[[Each], Value]) -> Value:
        args = tuple(filled_in(argument, value_of) for argument in self.args)
        return caller(self.function, args, {name: filled_in(value, value_of) for name, value in self.keywords.items()})

    @functools.cached_property
    def _has_more(self) -> bool:
        return any(filled_in(value, lambda _: None) is not value for value in self.keywords.values())

    def original(self, sample: int) -> Any:
        """The function's own result for one sample."""
        if len(self.args) == 1 and type(self.args[0]) is Each and not self._has_more:
            return self.function(self.args[0].at(sample), **self.keywords)
        return self.called(lambda f, args, keywords: f(*args, **keywords), lambda each: each.at(sample))


def _one_pass(request: Request, samples: Array, lanes: Lanes, findings: Findings) -> None:
    def stand_in(each: Each) -> Batch:
        batch = from_rows(each.values if len(samples) == request.count else each.values[samples])
        batch.kind = Kind.PYTHON if each.python else Kind.NUMPY
        return batch

    token = CURRENT.set(lanes)
    try:
        parts = [lift(part) for part in request.read(request.called(call, stand_in), get_attribute)]
        if lanes.looped and not lanes.settings.rehearsed:
            raise Restart(lanes.settings._replace(rehearsed=True))
        if lanes.deferred is not None and lanes.unreached_effect is not None:
            lanes.site = lanes.unreached_effect
            raise Impure("it may change something that outlives the call", "keep no state between samples")
        findings.keep(samples, lanes, parts)
    except Exception as error:
        lanes.mask = None
        lanes.defer(lanes.active(), *explained(error))
    finally:
        CURRENT.reset(token)
    findings.obstacles += lanes.obstacles


def run_passes(request: Request, exact: bool) -> Findings:
    """The outcome depends on the function and the samples alone, and not on time or on earlier blocks."""
    findings, allowance = Findings(np.zeros(request.count, bool)), _SPARE_PASSES + request.count // _SAMPLES_A_PASS
    groups = collections.deque([(np.arange(request.count), Settings(exact))])
    while groups:
        samples, settings = groups.pop()
        lanes = Lanes(len(samples), settings, call, credit=_STARTING_CREDIT)
        allowance -= 1
        try:
            _one_pass(request, samples, lanes, findings)
            continue
        except Impure as impure:
            obstacle = Obstacle(lanes.site, impure.problem, impure.advice)
            return Findings(np.zeros(request.count, bool), obstacles=[obstacle], impure=True)
        except Restart as restart:
            parts, settings = [samples] * (restart.settings != settings), restart.settings
        except TooWide as limit:
            parts = np.array_split(samples, -(-len(samples) // limit.width))
        except Split as split:
            parts = sorted((samples[np.equal(split.keys, key)] for key in np.unique(split.keys)), key=len)
        kept = [part for part in parts if len(part) >= LEAST_SAMPLES] if allowance > len(groups) else []
        groups.extend((part, settings) for part in kept)
        if not kept or len(kept) < len(parts):
            problem = "the length or the kind of a value differs too much between samples"
            findings.obstacles.append(Obstacle(lanes.site, problem, "keep lengths fixed, as np.where does"))
    return findings
