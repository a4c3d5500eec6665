"""Statistics that users bring as a function of one sample."""

import dataclasses
import functools
import inspect
import math
import numbers
from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from ..acceleration.attempt import attempt
from ..acceleration.passes import Each, Findings, Request
from ..common.floats import unmasked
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
    array = np.asarray(unmasked(values))
    if array.size != size or array.dtype.kind not in "biuf":
        raise TypeError(
            f"it must return one real number for a sample, not {brief(values[0] if array.ndim else values)}"
        )
    return array.astype(np.float64).reshape(size)


def calling_options(vectorized: bool | None, accelerate: object) -> dict[str, Any]:
    """Those that were given. In the text of a statistic, `accelerate` is a word or a number."""
    options: dict[str, Any] = {} if vectorized is None else {"vectorized": vectorized}
    if accelerate is not None:
        word = str(accelerate).lower()
        if word not in ("true", "false", "1", "0"):
            raise ValueError(f"accelerate must be True or False, not {brief(accelerate)}")
        options["accelerate"] = word in ("true", "1")
    return options


def _read(result: Any, attribute: Callable[[Any, str], Any], *, named: bool, has_pvalue: bool) -> list[Any]:
    """`_parts` for a result that may be a stand-in, in the form that the first sample's had."""
    if named:
        return [attribute(result, name) for name in ("statistic", "pvalue")[: 1 + has_pvalue]]
    return list(result)[: 1 + has_pvalue] if isinstance(result, tuple) else [result]


def request_for(
    function: Callable[..., Any], keywords: Params, rows: NDArray[np.float64], fit: Vector | tuple[Vector, ...] | None
) -> tuple[Request, Any]:
    """A call for each row, and the result of the first, which is made now."""
    if fit is not None:
        each = tuple(Each(part, python=True) for part in fit) if isinstance(fit, tuple) else Each(fit, python=True)
        keywords = {**keywords, "fit": each}
    request = Request(function, (Each(rows),), keywords, len(rows), lambda result, _: [result])
    first = request.original(0)
    read = functools.partial(_read, named=hasattr(first, "statistic"), has_pvalue=_parts(first)[1] is not None)
    return dataclasses.replace(request, read=read), first


def _one_by_one(request: Request, first: Any, samples: NDArray[np.intp]) -> Outcome:
    results = (first if sample == 0 else request.original(sample) for sample in samples.tolist())
    statistics, pvalues = zip(*map(_parts, results), strict=True)
    if all(pvalue is None for pvalue in pvalues):
        return Outcome(_vector(statistics, len(samples)))
    return Outcome(
        *(_vector(part, len(samples)) for part in (statistics, [np.nan if p is None else p for p in pvalues]))
    )


def _completed(request: Request, first: Any, found: Findings) -> Outcome:
    """The function itself is called for the samples that were not done at once."""
    rest = np.flatnonzero(~found.done)
    if len(rest) == request.count or any(math.prod(shape) != 1 for shape in found.shapes):
        return _one_by_one(request, first, np.arange(request.count))
    values, pvalues = found.values[:, 0], found.values[:, 1] if len(found.shapes) > 1 else None
    if len(rest):
        values[rest], later = _one_by_one(request, first, rest)
        if later is not None or pvalues is not None:
            pvalues = np.full(request.count, np.nan) if pvalues is None else pvalues
            pvalues[rest] = np.nan if later is None else later
    return Outcome(values, pvalues)


def apply_to_rows(
    function: Callable[..., Any],
    params: Params,
    rows: NDArray[np.float64],
    vectorized: bool,
    supplied: Params,
    accelerate: bool = False,
) -> Outcome:
    """Call a user's function on each row. `supplied` may hold `rng`, and `fit` with vectors for its numbers."""
    if vectorized:
        statistics, pvalues = _parts(function(rows, axis=1, **params, **supplied))
        return Outcome(_vector(statistics, len(rows)), None if pvalues is None else _vector(pvalues, len(rows)))
    request, first = request_for(function, {**params, **supplied}, rows, supplied.get("fit"))
    statistic, pvalue = _parts(first)
    if is_compiled(function) and not supplied and pvalue is None and np.ndim(statistic) == 0:
        rest = _compiled_loop(function)(rows[1:], _positional(function, params))
        return Outcome(np.concatenate([_vector([statistic], 1), rest]))
    return _completed(request, first, attempt(request) if accelerate else Findings(np.zeros(len(rows), bool)))
