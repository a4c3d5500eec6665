"""Statistics that users bring as a function of one sample."""

import functools
import inspect
import itertools
import numbers
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from ..common.messages import brief
from ..numerics.arrays import Vector
from .parameters import Params


class Outcome(NamedTuple):
    """A statistic for each sample, and a p-value for each if the function gives one."""

    values: Vector
    pvalues: Vector | None = None


def is_compiled(function: Any) -> bool:
    """Whether a function was made by `numba.njit`."""
    return numba.extending.is_jitted(function)


def takes_axis(function: Any) -> bool:
    """Whether this is one of SciPy's tests that handle many samples in a call."""
    from_scipy = inspect.isfunction(function) and str(function.__module__).startswith("scipy.stats")
    return from_scipy and "axis" in inspect.signature(function).parameters


@functools.lru_cache(maxsize=64)
def _compiled_loop(function: Any) -> Any:
    @numba.njit(nogil=True)
    def loop(rows: NDArray[np.float64], args: tuple[Any, ...]) -> Vector:
        out = np.empty(rows.shape[0])
        for r in range(rows.shape[0]):
            out[r] = function(rows[r], *args)
        return out

    return loop


def _positional(function: Any, params: Params) -> tuple[Any, ...]:
    if not params:
        return ()
    call = inspect.signature(function.py_func).bind(None, **params)
    call.apply_defaults()
    return call.args[1:]


def _parts(result: Any) -> tuple[Any, Any]:
    if isinstance(result, numbers.Real | np.ndarray | np.bool_):
        return result, None
    if hasattr(result, "statistic"):
        return result.statistic, getattr(result, "pvalue", None)
    if isinstance(result, tuple) and len(result) == 2:
        return result
    raise TypeError(f"it must return a number, or an object with .statistic and .pvalue, not {brief(result)}")


def _vector(values: Any, size: int) -> Vector:
    array = np.asarray(values)
    if array.size != size or array.dtype.kind not in "biuf":
        raise TypeError(
            f"it must return one real number for a sample, not {brief(values[0] if array.ndim else values)}"
        )
    return array.astype(np.float64).reshape(size)


def _keywords_by_row(keywords: dict[str, Any], fit: Vector | tuple[Vector, ...] | None) -> Iterator[Params]:
    if fit is None:
        return itertools.repeat(keywords)
    estimates = zip(*(each.tolist() for each in fit), strict=True) if isinstance(fit, tuple) else fit.tolist()
    return (keywords | {"fit": estimate} for estimate in estimates)


def apply_to_rows(
    function: Callable[..., Any], params: Params, rows: NDArray[np.float64], vectorized: bool, supplied: Params
) -> Outcome:
    """Call a user's function on each row. `supplied` may hold `rng`, and `fit` with vectors for its numbers."""
    if vectorized:
        statistics, pvalues = _parts(function(rows, axis=1, **params, **supplied))
    else:
        keywords = _keywords_by_row({**params, **supplied}, supplied.get("fit"))
        first = _parts(function(rows[0], **next(keywords)))
        if is_compiled(function) and not supplied and first[1] is None and np.ndim(first[0]) == 0:
            rest = _compiled_loop(function)(rows[1:], _positional(function, params))
            return Outcome(np.concatenate([_vector([first[0]], 1), rest]))
        statistics, pvalues = zip(first, *(_parts(function(row, **next(keywords))) for row in rows[1:]), strict=True)
        if all(pvalue is None for pvalue in pvalues):
            pvalues = None
        else:
            pvalues = [np.nan if pvalue is None else pvalue for pvalue in pvalues]
    return Outcome(_vector(statistics, len(rows)), None if pvalues is None else _vector(pvalues, len(rows)))
