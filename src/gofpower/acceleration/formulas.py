"""Elementwise formulas that are not yet evaluated, so that an n × n matrix need never be stored."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..numerics.compiler.machine_code import flat_loop, gathering_loop
from ..numerics.compiler.vector_ir import TILE
from .lanes import Array, NoRule


@dataclass(frozen=True, eq=False, slots=True)
class Formula:
    """An operation on formulas, or an input: a number, or the `rows` of `source` that make up an array."""

    operation: str | float
    operands: tuple["Formula", ...] = ()
    source: Any = None
    rows: Any = None

    @classmethod
    def of(cls, data: Any, has_lanes: bool) -> "Formula":
        """An input. It keeps a copy, since the user's code may go on to change the array."""
        data = np.asarray(data)
        if data.dtype.kind == "c" and not data.real.any():
            return cls("imaginary", (cls.of(data.imag, has_lanes),))
        if data.dtype.kind == "c":
            return cls("complex", (cls.of(data.real, has_lanes), cls.of(data.imag, has_lanes)))
        if not data.ndim:
            return cls("number", source=float(data))
        shape = data.shape[:-1] if has_lanes else data.shape
        source = np.array(data, np.float64, order="C").reshape(math.prod(shape), -1)
        rows = np.arange(len(source), dtype=np.uint32).reshape(shape)
        return cls("lanes" if has_lanes else "shared", source=source, rows=rows)

    def steps(self) -> list["Formula"]:
        """Each part once, after its operands."""
        found: dict[Formula, None] = {}

        def visit(formula: Formula) -> None:
            if formula not in found:
                for operand in formula.operands:
                    visit(operand)
                found[formula] = None

        visit(self)
        return list(found)

    def rearranged(self, shape: tuple[int, ...], move: Callable[[Array], Array]) -> "Formula":
        """The formula for `move(array)`, where `move` only picks and places elements."""
        new: dict[Formula, Formula] = {}
        for step in self.steps():
            rows = None if step.rows is None else move(np.broadcast_to(step.rows, shape))
            new[step] = Formula(step.operation, tuple(new[x] for x in step.operands), step.source, rows)
        return new[self]

    def evaluate(self, shape: tuple[int, ...], width: int, reduction: str | None, axes: Sequence[int]) -> Array:
        """Its real values in each lane, reduced over `axes`."""
        steps = self.steps()
        number = {step: k for k, step in enumerate(steps)}
        program = tuple((step.operation, tuple(number[x] for x in step.operands)) for step in steps)
        inputs, kept = [step for step in steps if not step.operands], [k for k in range(len(shape)) if k not in axes]
        arrays = [step for step in inputs if step.rows is not None]
        table = np.empty([*(shape[k] for k in (*kept, *axes)), len(arrays)], np.uint32)
        for column, step in enumerate(arrays):
            table[..., column] = np.broadcast_to(step.rows, shape).transpose(*kept, *axes)
        out = np.empty([*(shape[k] for k in kept), width])
        sizes = out.shape[-1], math.prod(out.shape[:-1]), math.prod(shape[k] for k in axes)
        sources = (step.source if step.rows is None else id(step.source) for step in inputs)
        if width < TILE or not (table.size and out.size):
            raise NoRule
        gathering_loop(program, reduction)(*sizes, id(table), id(out), *sources)
        return out


@functools.cache
def _flat_loop(operation: str | float, numbers: int) -> Callable[..., None]:
    return flat_loop((("lanes", ()), *[("number", ())] * numbers, (operation, tuple(range(1 + numbers)))))


def apply_flat(operation: str | float, data: Array, *numbers: float) -> Array:
    """One operation on a whole array of reals."""
    if data.size < TILE:
        raise NoRule
    data, out = np.ascontiguousarray(data, np.float64), np.empty(data.shape)
    _flat_loop(operation, len(numbers))(data.size, id(out), id(data), *numbers)
    return out
