"""The table of rules. A rule takes the arguments of its function, and need not take all that it does."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.lib.array_utils import normalize_axis_index

from ..lanes import NoRule, Value, current
from ..values import FLOAT, Batch, from_rows, lift, varies

Rule: TypeAlias = Callable[..., Value]
R = TypeVar("R", bound=Rule)

RULES: dict[Any, Rule] = {}
"""For calls with an argument that differs between lanes."""

ALWAYS: dict[Any, Rule] = {}
"""For all calls. The arguments come as they are, iterators included."""


def rule(*functions: Any, table: dict[Any, Rule] = RULES) -> Callable[[R], R]:
    def register(implementation: R) -> R:
        table.update(dict.fromkeys(functions, implementation))
        return implementation

    return register


def with_axis(function: Callable[..., Any], *, default: int | None, jumps: bool = False) -> Rule:
    """The rule for a function of one array that takes `axis`. One that `jumps` is a step function of the values."""

    def along(a: Value, *args: Value, axis: int | None = default, **options: Value) -> Batch:
        batch = lift(a)
        if varies((args, options)) or not batch.ndim or options.get("keepdims") or "out" in options:
            raise NoRule
        if jumps and batch.rough:
            current().require_exact()
        rows = batch.rows() if axis is not None else batch.rows().reshape(-1, batch.size)
        result = function(rows, *args, axis=1 + normalize_axis_index(axis or 0, rows.ndim - 1), **options)
        if not isinstance(result, np.ndarray) or result.shape[:1] != rows.shape[:1]:
            raise NoRule
        return from_rows(result, batch.rough and result.dtype == FLOAT)

    return along
