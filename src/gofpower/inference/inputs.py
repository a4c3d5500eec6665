"""Read samples, labels and option words."""

import re
from collections.abc import Mapping, Set
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..catalog.alter import Alter
from ..common import checks
from ..common.messages import brief
from ..numerics.arrays import Vector
from ..numerics.rounding import with_ties_restored
from ..simulation import data


def option(name: str, value: Any, *choices: str) -> str:
    """The choice that a word stands for, whatever its letter case and separators."""

    def plain(word: str) -> str:
        return re.sub(r"[.\s-]", "_", word.strip().casefold())

    for choice in choices:
        if isinstance(value, str) and plain(value) == plain(choice):
            return choice
    raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {brief(value)}")


def tail_option(name: str, value: Any, both: str = "both", lower: str = "left", upper: str = "right") -> Alter:
    """The tail that rejects, given a procedure's words for the three."""
    tails = {both: Alter.TWO_SIDED, lower: Alter.LESS, upper: Alter.GREATER}
    return tails[option(name, value, *tails)]


def require_size(n: int, least: int, name: str = "x") -> None:
    """Refuse too few values."""
    if n < least:
        raise ValueError(f"{name} has too few values: this needs n >= {least}, not n = {n}")


def sample(x: Any, nan_policy: str, least: int, name: str = "x") -> tuple[Vector, int]:
    """At least so many finite values, and how many NaN were dropped."""
    values, dropped = data.one_sample(x, nan_policy, name)
    require_size(values.size, least, name)
    return with_ties_restored(values), dropped


def require_spread(values: Vector, name: str = "x") -> None:
    """Refuse a constant sample."""
    if values.min() == values.max():
        raise ValueError(
            f"{name} is constant: all {values.size} values equal {values[0]:g}, so there is nothing to test"
        )


def unit_of(values: Vector) -> float:
    """The power of two that brings the largest magnitude near 1. Multiplying by it is exact."""
    return float(np.ldexp(1.0, -np.frexp(np.abs(values).max())[1].clip(-1000, 1022)))


class Labels(NamedTuple):
    """`codes` index the distinct `names`, and are -1 where a label is missing."""

    codes: NDArray[np.intp]
    names: list[Any]
    numeric: bool


def _without_masks(x: Any) -> Any:
    """Labels in a form that pandas takes, with None for each masked one."""
    if isinstance(x, np.ma.MaskedArray):
        x = x.tolist()
    if isinstance(x, list | tuple) or getattr(x, "dtype", None) == np.object_:
        return [None if label is np.ma.masked else label for label in x]
    return x.astype(np.float32) if getattr(x, "dtype", None) == np.float16 else x


def labels(x: Any, nan_policy: str, name: str) -> Labels:
    """Labels of any kind, in sorted order or in that of a pandas categorical."""
    import pandas as pd

    policy = checks.choice("nan_policy", nan_policy, "raise", "omit")
    if isinstance(x, str | bytes | Set | Mapping) or not hasattr(x, "__len__"):
        raise TypeError(f"{name} must be a list, an array or a pandas column, not {brief(x)}")
    if getattr(x, "ndim", 1) != 1:
        raise ValueError(f"{name} must be in one dimension, not of shape {x.shape}")
    try:
        column = pd.Series(_without_masks(x))
        if column.dtype.kind == "f":
            column = pd.Series(with_ties_restored(data.as_floats(column, name)))
        categorical = pd.Categorical(column)
    except TypeError:
        raise TypeError(f"{name} must be in one dimension and hold labels, such as numbers or text") from None
    categorical = categorical.remove_unused_categories()
    codes, names = categorical.codes.astype(np.intp), categorical.categories
    if policy == "raise" and (codes < 0).any():
        raise ValueError(f'{name} has NaN at position {np.argmin(codes)}: remove it, or pass nan_policy="omit"')
    numeric = names.inferred_type in ("integer", "floating", "mixed-integer-float", "decimal")
    return Labels(codes, names.tolist(), numeric)
