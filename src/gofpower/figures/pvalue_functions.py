"""The empirical distribution functions of p-values."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..common.floats import unmasked
from ..common.messages import brief
from ..estimation.bands import ROUNDING
from ..numerics.arrays import Matrix, Vector
from .pvalue_origins import ORIGINS, Origin

if TYPE_CHECKING:
    pass

GRID = np.r_[1:10, 10:990:5, 990:1000] / 1000
"""215 levels, closer together in the tails."""

_MOST_LEVELS = 10_000


class Columns(NamedTuple):
    """P-values, with a row for each sample and a column for each test."""

    values: Matrix
    keys: list[Any]
    origins: list[Origin]


class Functions(NamedTuple):
    """`shares` has a row for each level of the grid, and a column for each test."""

    grid: Vector
    shares: Matrix
    keys: list[Any]
    origins: list[Origin]


def _numbers(argument: str, given: Any, expected: str) -> Any:
    try:
        values = (
            given.to_numpy(float, na_value=np.nan) if hasattr(given, "to_numpy") else np.asarray(unmasked(given), float)
        )
    except (TypeError, ValueError):
        raise TypeError(f"{argument} must be {expected}, not {brief(given)}") from None
    if (outside := (values < 0) | (values > 1)).any():
        raise ValueError(f"{argument} must lie in [0, 1], and {values[outside][0]:g} does not")
    return values


def checked_grid(grid: Any) -> Vector:
    levels = np.atleast_1d(_numbers("grid", grid, "a list of levels"))
    if levels.ndim != 1 or not 0 < levels.size <= _MOST_LEVELS or np.isnan(levels).any():
        raise ValueError(f"grid must be a list of 1 to {_MOST_LEVELS:,} levels in [0, 1], not {brief(grid)}")
    return levels


def _origins(frame: Any, keys: list[Any]) -> list[Origin]:
    known = getattr(frame, "attrs", {}).get(ORIGINS, {})
    return [Origin(**known[key]) if key in known else Origin(str(key)) for key in keys]


def of_pvalues(pvalues: Any, grid: Vector) -> Functions:
    """A failed replicate is left out of the denominator, as it is for power."""
    if isinstance(pvalues, Columns):
        values, keys, origins = pvalues.values, pvalues.keys, list(pvalues.origins)
    else:
        values = _numbers("pvalues", pvalues, "a result of many_pval, or a table of p-values")
        if values.ndim not in (1, 2) or not values.size:
            raise ValueError(f"pvalues must have a row a sample and a column a test, not {brief(pvalues)}")
        values = values.reshape(len(values), -1)
        name = getattr(pvalues, "name", None) if np.ndim(pvalues) == 1 else None
        unnamed = list(range(values.shape[1])) if name is None else [name]
        keys = list(getattr(pvalues, "columns", unnamed))
        origins = _origins(pvalues, keys)
    shares = np.full((grid.size, len(keys)), np.nan)
    for k, column in enumerate(values.T):
        ordered = np.sort(column[~np.isnan(column)])
        origins[k] = origins[k]._replace(N=ordered.size, failed=column.size - ordered.size)
        if ordered.size:
            shares[:, k] = np.searchsorted(ordered, grid * ROUNDING, "right") / ordered.size
    return Functions(grid, shares, keys, origins)


def functions(argument: str, given: Any, grid: Vector) -> Functions:
    """Of p-values on this grid, or of a frame from `calc_fx` on its own."""
    if isinstance(given, Columns):
        return of_pvalues(given, grid)
    import pandas as pd

    if not isinstance(given, pd.DataFrame | pd.Series):
        raise TypeError(f"{argument} must be a result of many_pval or a frame from calc_fx, not {brief(given)}")
    frame = given.to_frame() if isinstance(given, pd.Series) else given
    if frame.empty or frame.index.dtype.kind != "f" or not all(0 <= level <= 1 for level in frame.index):
        raise ValueError(f"{argument} must be indexed by levels in [0, 1]: if it holds p-values, pass it to calc_fx")
    frame, keys = frame.sort_index(), list(frame.columns)
    shares = _numbers(argument, frame, "a frame from calc_fx")
    if (np.diff(shares, axis=0) < 0).any():
        raise ValueError(f"{argument} must hold distribution functions, as from calc_fx, but a column of it falls")
    return Functions(checked_grid(frame.index), shares, keys, _origins(given, keys))
