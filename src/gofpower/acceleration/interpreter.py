"""Run a function's bytecode for all lanes at once.

Where lanes disagree about a branch, each side goes on with a mask. The side that is furthest behind always runs
first, so the sides meet again after an `if` or at the head of a loop, and their variables are merged there.
"""

import inspect
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .bytecode import KEEPS_SPENT_ITERATOR, Passage, passages_of
from .instructions import EMPTY, GLOBALS, Stack, Variables, load, push
from .iteration import Items, Stream
from .lanes import Flags, Lanes, Mask, Unsupported, Value, current
from .merging import merge
from .operators import condition
from .values import OwnDict

BREAK_EVEN = 250
"""Lanes for which a step costs about as much as Python's own would on each."""

_STEPS_A_FORK = 10
_FEW_LANES, _PATIENCE = 8, 200
_PARAMETER_KINDS = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS


@dataclass(slots=True)
class _Path:
    """Lanes that are at the same place."""

    stack: Stack
    variables: Variables
    mask: Mask
    count: int
    lonely_rounds: int = 0

    def part(self, mask: Flags, count: int) -> "_Path":
        return _Path(self.stack.copy(), self.variables.copy(), mask, count, self.lonely_rounds)


class _Frame:
    """One call. Paths wait at a passage, or, if they have jumped back to it, just after the end of its loop."""

    def __init__(self, passages: dict[int, Passage], variables: Variables, lanes: Lanes) -> None:
        self.passages, self.lanes, self.result = passages, lanes, EMPTY
        count = lanes.width if lanes.mask is None else int(np.count_nonzero(lanes.mask))
        self.entry = _Path([], variables, lanes.mask, count)
        self.whole = lanes.mask, count
        lanes.unreached_effect = lanes.unreached_effect or passages[0].side_effect
        self.waiting: dict[tuple[float, int], _Path] = {}

    def _join(self, a: _Path, b: _Path, passage: Passage) -> _Path:
        if a.mask is None or b.mask is None:  # one was thought to hold all lanes, which have since been deferred
            return a if a.mask is None else b
        lanes, variables = self.lanes, a.variables.copy()
        count = a.count + b.count
        lanes.mask = mask = self.whole[0] if count == self.whole[1] else a.mask | b.mask
        for name in passage.reads:
            first, second = variables.get(name, EMPTY), b.variables.get(name, EMPTY)
            if first is second:
                continue
            if first is not EMPTY and second is not EMPTY:
                variables[name] = merge(a.mask, first, second)
            else:
                variables[name] = second if first is EMPTY else first
                lanes.defer(
                    a.mask if first is EMPTY else b.mask, f"{name} is set for some samples only", "set it first"
                )
        stack = [x if x is y else merge(a.mask, x, y) for x, y in zip(a.stack, b.stack, strict=True)]
        return _Path(stack, variables, mask, count, min(a.lonely_rounds, b.lonely_rounds))

    def _wait(self, path: _Path, origin: int, start: int) -> None:
        passage = self.passages[start]
        key = passage.loop_end + 0.5 if start <= origin else start, -start
        self.waiting[key] = self._join(self.waiting[key], path, passage) if key in self.waiting else path

    def _divide(self, path: _Path, flags: bool | Flags, passage: Passage) -> tuple[_Path | None, _Path | None]:
        """The lanes of a path for which the flags are true, and the others."""
        if not isinstance(flags, bool):
            lanes = self.lanes
            if lanes.mask is None and lanes.deferred is None:
                true, false, count = flags.copy(), ~flags, lanes.width
            else:
                active = lanes.active()
                true, count = flags & active, int(np.count_nonzero(active))
                false = active ^ true
            others = count - (some := int(np.count_nonzero(true)))
            if some and others:
                lanes.credit -= _STEPS_A_FORK
                if (passage.site, True) not in lanes.witnesses:
                    lanes.witnesses |= {
                        (passage.site, True): int(true.argmax()),
                        (passage.site, False): int(false.argmax()),
                    }
                return path.part(true, some), path.part(false, others)
            if not some and not others:
                return None, None
            flags = bool(some)
        return (path, None) if flags else (None, path)

    def _next_item(self, path: _Path, passage: Passage) -> tuple[_Path | None, int]:
        for item, present in path.stack[-1]:
            having, lacking = (path, None) if present is None else self._divide(path, present, passage)
            if having is not None:
                if lacking is not None:
                    self._wait(lacking, passage.start, passage.start)
                having.stack.append(item)
                return having, passage.following
        if KEEPS_SPENT_ITERATOR:
            path.stack.append(None)
        else:
            path.stack.pop()
        return path, passage.target

    def _branch(self, path: _Path, passage: Passage) -> tuple[_Path | None, int]:
        value = path.stack.pop()
        true, false = self._divide(
            path, value is None if passage.ending == "branch_on_none" else condition(value), passage
        )
        jumping, staying = (true, false) if passage.jumps_if else (false, true)
        if jumping is not None and passage.ending == "branch_or_pop":
            jumping.stack.append(value)
        if staying is None:
            return jumping, passage.target
        if jumping is not None:
            self._wait(jumping, passage.start, passage.target)
        return staying, passage.following

    def _check_pace(self, path: _Path) -> None:
        """At the head of a loop: give up on lanes that the original would finish sooner."""
        path.lonely_rounds = path.lonely_rounds + 1 if path.count < _FEW_LANES else 0
        if self.lanes.credit < 0 or path.lonely_rounds > _PATIENCE:
            raise Unsupported("a long loop is shared by too few samples", "write it with arrays")

    def run(self) -> Generator[tuple[Value, Mask], None, None]:
        """Yields what a generator function yields, and leaves what any other returns in `result`."""
        lanes, passages, waiting = self.lanes, self.passages, self.waiting
        path: _Path | None = self.entry
        start = 0
        while path is not None or waiting:
            if path is None:
                key = min(waiting)
                path, start = waiting.pop(key), -key[1]
            passage, stack, variables, lanes.mask = passages[start], path.stack, path.variables, path.mask
            lanes.credit += (len(passage.steps) + 1) * (path.count / BREAK_EVEN - 1)
            mask = path.mask
            try:
                if passage.loop_end >= 0 and (path.count < BREAK_EVEN or path.lonely_rounds or lanes.credit < 0):
                    self._check_pace(path)
                for step, argument, lanes.site in passage.steps:
                    if step is load:
                        stack.append(variables[argument])
                    elif step is push:
                        stack.append(argument)
                    else:
                        step(stack, variables, argument)
                ending, lanes.site = passage.ending, passage.site or lanes.site
                if ending == "jump":
                    start = passage.target
                elif ending == "next_item":
                    path, start = self._next_item(path, passage)
                elif ending == "return":
                    value, path = stack.pop(), None
                    self.result = value if self.result is EMPTY or mask is None else merge(mask, value, self.result)
                elif ending == "yield":
                    yield stack[-1], None if mask is self.whole[0] else mask
                    stack[-1], start = None, passage.following
                else:
                    path, start = self._branch(path, passage)
                if path is not None and waiting:
                    mask = path.mask
                    self._wait(path, passage.start, start)
                    path = None
            except Exception as error:
                lanes.mask, path = mask, None
                lanes.defer(lanes.active(), *explained(error))


def explained(error: Exception) -> tuple[str, str]:
    if isinstance(error, Unsupported):
        return error.problem, error.advice
    return f"it meets {type(error).__name__}: {error}", ""


def _bind(function: Any, args: tuple[Value, ...], keywords: dict[str, Value]) -> Variables:
    code, defaults = function.__code__, function.__defaults__ or ()
    count, listed = code.co_argcount, code.co_argcount + code.co_kwonlyargcount
    variables = dict(zip(code.co_varnames[:count], args, strict=False))
    if keywords or len(args) != listed or code.co_flags & _PARAMETER_KINDS:
        named, extra_names, extra = (
            code.co_varnames[code.co_posonlyargcount : listed],
            iter(code.co_varnames[listed:]),
            OwnDict(),
        )
        for name, value in keywords.items():
            if name in variables and name in named:
                raise TypeError(f"{name} is given twice")
            (variables if name in named else extra)[name] = value
        fallback = dict(zip(code.co_varnames[count - len(defaults) : count], defaults, strict=True))
        variables = fallback | (function.__kwdefaults__ or {}) | variables
        fits = len(variables) == listed
        for flag, rest in ((inspect.CO_VARARGS, args[count:]), (inspect.CO_VARKEYWORDS, extra)):
            if code.co_flags & flag:
                variables[next(extra_names)] = rest
            else:
                fits = fits and not rest
        if not fits:
            raise TypeError(f"{code.co_name} is given the wrong arguments")
    variables.update(zip(code.co_freevars, function.__closure__ or (), strict=True))
    variables[GLOBALS] = function.__globals__
    return variables


def _resumed(frame: _Frame) -> Items:
    """A generator's items. Its consumer's mask and place are put back each time that it yields."""
    lanes, running = frame.lanes, frame.run()
    while True:
        mask, site = lanes.mask, lanes.site
        item = next(running, None)
        lanes.mask, lanes.site = mask, site
        if item is None:
            return
        yield item


def interpret(function: Any, args: tuple[Value, ...], keywords: dict[str, Value]) -> Value:
    """Call a function that is written in Python."""
    lanes, code = current(), function.__code__
    frame = _Frame(passages_of(code, code.co_filename), _bind(function, args, keywords), lanes)
    if code.co_flags & inspect.CO_GENERATOR:
        return Stream(_resumed(frame))
    next(_resumed(frame), None)
    if frame.result is EMPTY:
        raise Unsupported("no sample gets to the end of a function")
    return frame.result
