"""A user's numbers as an array of floats, in which every kind of missing value is NaN."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import warn
from .messages import brief

Numbers: TypeAlias = ArrayLike | Sequence[float | None] | Sequence[Sequence[float | None]]
"""A list, an array or a pandas object of real numbers, some of which may be missing."""

_DEEPEST = 64  # NumPy's limit on dimensions, which also ends a list that holds itself


def place(position: Sequence[int]) -> str:
    """A position in a sample or a matrix, in words."""
    return f"position {position[0]}" if len(position) == 1 else f"row {position[0]}, position {position[1]}"


def _is_nested(kind: type) -> bool:
    return issubclass(kind, Sequence) and not issubclass(kind, str | bytes)


def unmasked(x: Any, depth: int = 0) -> Any:
    """x with NaN for each masked value, at any depth of lists. NumPy's conversions would use the hidden values."""
    if isinstance(x, np.ma.MaskedArray):
        values, hidden = np.ma.getdata(x), np.ma.getmaskarray(x)
        if x.dtype.names or not hidden.any():
            return values
        return np.where(hidden, np.nan, values if values.dtype.kind in "biuf" else values.astype(object))[()]
    if _is_nested(type(x)) and depth < _DEEPEST:
        kinds = set(map(type, x))
        if any(_is_nested(kind) or issubclass(kind, np.ma.MaskedArray) for kind in kinds):
            return [unmasked(item, depth + 1) for item in x]
    return x


def as_floats(x: object, name: str = "x") -> NDArray[np.float64]:
    """A float copy of a list, an array or a pandas object. None, NA and masked values become NaN."""
    problem = f"{name} must hold real numbers, as a list, an array or a pandas column"
    if hasattr(x, "isna") and hasattr(x, "to_numpy"):
        plain = np.asarray(x)
        x = plain if plain.dtype.kind != "O" else np.where(np.asarray(x.isna()), np.nan, plain)
    try:
        values = np.asarray(unmasked(x))
    except ValueError:
        raise ValueError(f"{problem}, in rows of equal length") from None
    if values.dtype.kind == "O":
        values = values.copy()
        for position, item in np.ndenumerate(values):
            if type(item).__name__ in ("NoneType", "NAType", "MaskedConstant"):
                values[position] = np.nan
            elif isinstance(item, str | bytes | complex) or not hasattr(item, "__float__"):
                raise TypeError(f"{problem}, not {brief(item)}" + (f" at {place(position)}" if position else ""))
    elif values.dtype.kind not in "biuf":
        raise TypeError(f"{problem}, not values of type {values.dtype}")
    elif values.dtype.kind in "iu" and values.size:
        _check_whole_numbers(int(values.min()), int(values.max()), name)
    return np.array(values, np.float64)


def _check_whole_numbers(least: int, greatest: int, name: str) -> None:
    size = max(-least, greatest)
    if size > 2**53 and 0 < greatest - least < 1e6 * (step := np.spacing(float(size))):
        warn(
            f"{name} has whole numbers past 2^53, which floats round to multiples of {step:g}, and a range of only "
            f"{greatest - least}: subtract a constant first"
        )
