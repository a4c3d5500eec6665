"""Calls of NumPy, SciPy and the standard library: which are free of side effects, and how to make them."""

import functools
import inspect
from collections.abc import Callable, Iterator, Mapping
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from .iteration import Stream, everywhere
from .lanes import Array, Impure, Obstacle, Unsupported, Value, current
from .ownership import is_own, made
from .values import (
    PYTHON_NUMBERS,
    Batch,
    Kind,
    OwnDict,
    OwnList,
    Ragged,
    StandIn,
    dense,
    from_rows,
    is_rough,
    kind_of,
    varies,
)

_PURE_PACKAGES = frozenset(
    ("numpy", "scipy", "math", "cmath", "statistics", "itertools", "fractions", "bisect", "_bisect", "_operator")
)
_OTHER_LIBRARIES = frozenset(("builtins", "collections", "types", "functools", "warnings", "random", "_random"))
_PURE_BUILTINS = frozenset(
    (abs, bool, complex, divmod, float, frozenset, int, len, pow, range, round, set, slice, str, type, callable)
)
_IMPURE_MODULES = (
    *("numpy.random", "numpy.testing", "numpy.ctypeslib", "numpy.f2py", "numpy.lib.format", "numpy.lib.npyio"),
    *("scipy.io", "scipy.datasets", "scipy.sparse", "scipy.cluster", "scipy.stats._resampling", "scipy.stats._qmc"),
    *("scipy.stats._fit", "scipy.stats._sampling", "scipy.stats._unuran", "scipy.stats._multicomp"),
)
_IMPURE_PREFIXES = ("set_", "seterr", "setbuf", "setitem", "delitem", "save", "load", "fromfile", "insort", "random")
_IMPURE_NAMES = frozenset(
    (
        *("rvs", "sample", "samples", "resample", "at", "genfromtxt", "fromregex", "memmap", "info", "show_config"),
        *("iadd", "iconcat", "imul", "call", "attrgetter", "methodcaller", "nditer", "printoptions", "frompyfunc"),
        *("differential_evolution", "basinhopping", "dual_annealing", "multiscale_graphcorr"),
    )
)
_DATA = (int, float, complex, str, range, slice, np.generic, np.dtype, set, frozenset, type(None), type(...))
_CALLBACK = (
    "it hands a function of the sample to a library routine",
    "integrate on a fixed grid, and solve with brentq or a loop of your own",
)
_MOST_LOOPED_CALLS = 8


def home(thing: Any) -> str:
    """The module whose code a function or an object runs."""
    if isinstance(thing, FunctionType) and isinstance(wrapped := getattr(thing, "__wrapped__", None), FunctionType):
        inner = home(wrapped)  # a library's decorator does not make a user's function the library's
        if inner.partition(".")[0] not in _PURE_PACKAGES:
            return inner
    if isinstance(thing, FunctionType):
        return str(thing.__globals__.get("__name__"))
    if inspect.isbuiltin(thing) or inspect.ismethod(thing):
        owner = thing.__self__
        return str(thing.__module__) if owner is None or isinstance(owner, ModuleType) else home(owner)
    return str((thing if isinstance(thing, type) else type(thing)).__module__)


def is_library(thing: Any) -> bool:
    package = home(thing).partition(".")[0]
    return package in _PURE_PACKAGES or package in _OTHER_LIBRARIES


def name_of(function: Any) -> str:
    return str(getattr(function, "__name__", type(function).__name__))


def check_pure(function: Any) -> None:
    """Raise unless calling it is known to do nothing but return a value."""
    name, module = name_of(function), home(function)
    if isinstance(function, np.ufunc):
        pure = any("O" not in types for types in function.types)
    elif module == "builtins":
        is_error = isinstance(function, type) and issubclass(function, Exception)
        pure = is_error or (function.__hash__ is not None and function in _PURE_BUILTINS)
    else:
        pure = module.partition(".")[0] in _PURE_PACKAGES and name not in _IMPURE_NAMES
        pure = pure and not name.startswith(_IMPURE_PREFIXES)
        pure = pure and not any(
            str(m).startswith(_IMPURE_MODULES) for m in (module, getattr(function, "__module__", ""))
        )
    if not pure and ("random" in module or name in ("rvs", "sample", "resample")):
        raise Impure(f"it draws random numbers with {name}")
    if not pure:
        raise Impure(f"it calls {name}, which may have a side effect")


def _called_back(function: Value, /, *args: Value, **keywords: Value) -> Value:
    site, result = current().site, current().call(function, args, keywords)
    if varies(result):
        current().site = site
        raise Unsupported(*_CALLBACK)
    return result


def _guarded(value: Value) -> Value:
    """An argument that a library cannot use to change the user's state."""
    if isinstance(value, np.ndarray):
        if is_own(value) and current().mask is None:
            return value
        view = value.view()
        view.flags.writeable = False
        return view
    if isinstance(value, _DATA):
        return value
    if isinstance(value, list | tuple):
        return (list if isinstance(value, list) else tuple)(map(_guarded, value))
    if type(value) in (dict, OwnDict):
        return {key: _guarded(item) for key, item in value.items()}
    if isinstance(value, Iterator):
        raise Impure("it draws on an iterator that it did not make")
    if callable(value) and not is_library(value):
        return functools.partial(_called_back, value)
    if not (is_library(value) and home(value).startswith("scipy.stats._distn")):
        check_pure(value)
    return value


def call_once(function: Callable[..., Any], args: tuple[Value, ...], keywords: Mapping[str, Value]) -> Value:
    """A call whose arguments are the same in all lanes."""
    args, keywords = _guarded(args), _guarded(dict(keywords))
    given = [*args, *keywords.values()]
    try:
        result = function(*args, **keywords)
    except ValueError as error:
        if "read-only" in str(error) and not all(is_own(x) for x in given if isinstance(x, np.ndarray)):
            raise Impure("it changes an array that it did not make", "make the array inside the function") from None
        raise
    if isinstance(result, Iterator):
        return Stream(everywhere(result))
    if type(result) is list:
        return OwnList(result)
    if type(result) is tuple:
        return tuple(made(item, given) for item in result)
    return made(result, given)


class Bound(StandIn):
    """A method of a stand-in, or of a plain value that may be given one."""

    __slots__ = ("call",)

    def __init__(self, call: Callable[..., Value]) -> None:
        self.call = call

    def __call__(self, *args: Value, **keywords: Value) -> Value:
        return self.call(*args, **keywords)


class Fields(StandIn):
    """A result with named parts, each of which is worked out when it is asked for."""

    __slots__ = ("attribute", "item")

    def __init__(self, attribute: Callable[[str], Value], item: Callable[[int], Value]) -> None:
        self.attribute, self.item = attribute, item

    def __iter__(self) -> Iterator[Value]:
        position = 0
        while True:
            try:
                yield self.item(position)
            except IndexError:
                return
            position += 1


def _stacked(results: list[Any]) -> Value:
    """One stand-in for what each lane got."""
    first = results[0]
    if isinstance(first, np.ndarray | np.generic) or type(first) in PYTHON_NUMBERS:
        shapes = {getattr(result, "shape", ()) for result in results}
        if len(shapes) == 1:
            current().reserve(np.size(first))
            batch = from_rows(np.array(results))
            batch.kind = Kind.NUMPY if batch.ndim else kind_of(first)
            if getattr(first, "base", None) is not None:
                batch.freeze()
            return batch
        if all(len(shape) == 1 for shape in shapes):
            lengths, flat = np.array([len(result) for result in results]), np.concatenate(results)
            valid = np.arange(lengths.max()) < lengths[:, None]
            rows = np.zeros(valid.shape, flat.dtype)
            rows[valid] = flat
            return Ragged(from_rows(rows), valid.T.copy())
    elif type(first) is tuple:
        return tuple(_stacked(list(part)) for part in zip(*results, strict=True))
    elif isinstance(first, tuple) or hasattr(first, "statistic"):
        return Fields(
            lambda name: _stacked([getattr(result, name) for result in results]),
            lambda k: _stacked([result[k] for result in results]),
        )
    raise Unsupported(f"it makes a {type(first).__name__} from the sample")


def _by_lane(value: Value) -> Callable[[int], Any]:
    """A function from a lane to the plain value that it has."""
    if type(value) is Ragged and not value.is_list:
        rows, valid = value.full.rows(), value.valid.T
        return lambda lane: _read_only(rows[lane][valid[lane]])
    value = dense(value)
    if isinstance(value, Batch):
        return (value.data.tolist() if value.kind == Kind.PYTHON else _read_only(value.rows())).__getitem__
    if isinstance(value, list | tuple) and varies(value):
        parts, kind = [_by_lane(item) for item in value], list if isinstance(value, list) else tuple
        return lambda lane: kind([part(lane) for part in parts])
    if isinstance(value, StandIn) or (callable(value) and not is_library(value)):
        raise Unsupported(*_CALLBACK)
    plain = _read_only(value.view()) if isinstance(value, np.ndarray) else _guarded(value)
    return lambda lane: plain


def _read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array


def call_by_lane(function: Callable[..., Any], args: tuple[Value, ...], keywords: Mapping[str, Value]) -> Value:
    """Call a library function once a lane. Until a pass has got to the end, one lane stands for all."""
    lanes, name = current(), name_of(function)
    if is_rough((args, keywords)):
        lanes.require_exact()
    if len(lanes.looped) >= _MOST_LOOPED_CALLS:
        raise Unsupported(f"it calls {name} many times, and that takes one sample at a time")
    positional, named = [_by_lane(x) for x in args], {key: _by_lane(x) for key, x in keywords.items()}
    lanes.looped.append(Obstacle(lanes.site, f"{name} is called once a sample", "write its formula with NumPy"))
    results, failed = {}, np.zeros(lanes.width, bool)
    for lane in np.flatnonzero(lanes.active()).tolist():
        try:
            results[lane] = function(*[get(lane) for get in positional], **{k: get(lane) for k, get in named.items()})
        except Exception as error:
            if "read-only" in str(error):
                raise Impure(f"{name} writes to an array that it is given") from None
            if not results and failed.sum() >= 3:
                raise
            failed[lane] = True
        if results and not lanes.settings.rehearsed:
            break
    lanes.defer(failed, f"{name} raises an exception")
    spare = next(iter(results.values()))
    return _stacked([results.get(lane, spare) for lane in range(lanes.width)])
