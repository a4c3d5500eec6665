"""Checks of plain arguments: lists, numbers, switches and words."""

import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .messages import brief


def as_list(name: str, value: Any) -> list[Any]:
    """One value, or a sequence that is not empty."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        raise TypeError(f"{name} must be one value or a sequence, not a mapping")
    values = list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes) else [value]
    if not values:
        raise ValueError(f"{name} is empty: give at least one")
    return values


def whole_number(name: str, value: Any, least: int = 1) -> int:
    """An integer, or a float that is whole."""
    problem = f"{name} must be a whole number >= {least}, not {brief(value)}"
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(problem)
    number: Any = value
    if number in (math.inf, -math.inf) or number % 1 != 0 or number < least:
        raise ValueError(problem)
    return int(number)


def probability(name: str, value: Any) -> float:
    """A number strictly between 0 and 1."""
    problem = f"{name} must lie strictly between 0 and 1, not {brief(value)}"
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(problem)
    number: Any = value
    if not 0 < number < 1:
        raise ValueError(problem + (f". For {number:g}% write {number / 100:g}" if 1 <= number < 100 else ""))
    # Levels are looked up by value, so 1 - 0.95 and a float32 must both find 0.05.
    return min(float(f"{float(number):.{7 if isinstance(value, np.float32) else 13}g}"), 1 - 1e-13)


def probabilities(name: str, value: Any) -> list[float]:
    """Distinct probabilities, in the order given."""
    values = list(value.ravel()) if isinstance(value, np.ndarray) else value
    return list(dict.fromkeys(probability(name, p) for p in as_list(name, values)))


def switch(name: str, value: Any) -> bool:
    """True or False."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {brief(value)}")
    return bool(value)


def choice(name: str, value: Any, *choices: str) -> str:
    """One of a few words, in any letter case."""
    if not isinstance(value, str) or value.lower() not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {brief(value)}")
    return value.lower()


def check_range(name: str, value: Any, least: int, most: int, whole: bool = False) -> None:
    """Refuse anything but a number in a range."""
    problem = f"{name} must be a {'whole ' * whole}number from {least} to {most}, not {brief(value)}"
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(problem)
    number: Any = value
    if not least <= number <= most or (whole and number % 1):
        raise ValueError(problem)
