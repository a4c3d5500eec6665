"""Whether two objects that a user made separately define the same thing. SciPy's laws compare by identity alone."""

import inspect
from typing import Any

import numpy as np

_DERIVED = ("cache", "_parameterization", "_variable", "_moment_methods", "_abc", "_random_state", "_ctor_param")
"""Marks of the attributes that change as a SciPy law is used, or that only repeat the others."""


def _settings(attributes: Any) -> dict[str, Any]:
    kept = {name: value for name, value in attributes.items() if not any(mark in name for mark in _DERIVED)}
    return {name: value for name, value in kept.items() if not name.startswith("__") and type(value) is not object}


def scipy_state(value: Any) -> list[Any] | None:
    """All that defines a SciPy family or a law of the newer kind, or None for anything else."""
    kind = type(value)
    bases = {base.__name__ for base in kind.__mro__ if str(base.__module__).startswith("scipy.stats")}
    if "rv_generic" in bases:
        return [kind, _settings(value.__getstate__())]
    if "_ProbabilityDistribution" not in bases:
        return None
    made_at_run_time = "<locals>" in kind.__qualname__ and kind.__module__.startswith("scipy.")
    return [_settings(vars(kind)) if made_at_run_time else kind, _settings(vars(value)), list(value.support())]


def _inside(value: Any) -> list[Any] | None:
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, dict):
        return [part for key in sorted(value, key=repr) for part in (key, value[key])]
    if inspect.ismethod(value):
        return [value.__self__, value.__func__]
    if isinstance(value, property):
        return [value.fget]
    if inspect.isfunction(value) and str(value.__module__).startswith("scipy."):
        return [value.__code__, value.__defaults__, *(cell.cell_contents for cell in value.__closure__ or ())]
    if hasattr(value, "dist") and hasattr(value, "kwds"):
        return [value.dist, value.args, value.kwds]
    return scipy_state(value)


def same(first: object, second: object) -> bool:
    """`==`, extended to arrays and to SciPy's laws. What cannot be compared counts as different."""
    pending: list[tuple[Any, Any]] = [(first, second)]
    seen: dict[tuple[int, int], object] = {}  # it holds each pair, so that no id is used again
    try:
        while pending:
            a, b = pair = pending.pop()
            if a is b or (id(a), id(b)) in seen:
                continue
            seen[id(a), id(b)] = pair
            if (ours := _inside(a)) is not None and (theirs := _inside(b)) is not None:
                if type(a).__name__ != type(b).__name__ or len(ours) != len(theirs):
                    return False
                pending += zip(ours, theirs, strict=True)
            elif not _equal(a, b):
                return False
    except (TypeError, ValueError, AttributeError):
        return False
    return True


def _equal(a: Any, b: Any) -> bool:
    if hasattr(a, "equals"):  # pandas, whose labels count
        return bool(a.equals(b))
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.array_equal(a, b) and np.array_equal(np.ma.getmaskarray(a), np.ma.getmaskarray(b))
    return bool(a == b or (a != a and b != b))
