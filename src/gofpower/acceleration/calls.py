"""Decide how a call is made: by interpreting it, by a rule, once for all lanes, or once for each."""

import contextlib
import functools
import importlib
import inspect
import math
import statistics
import warnings
from collections.abc import Hashable
from types import BuiltinFunctionType, FunctionType, MethodType, SimpleNamespace
from typing import Any

import numpy as np

from . import reductions
from .elementwise import elementwise
from .generators import BlockGenerator
from .indexing import overwrite, rearranged
from .instructions import Closure
from .interpreter import interpret
from .iteration import gathered
from .lanes import Impure, NoRule, Unsupported, Value, current
from .library import Bound, Fields, call_by_lane, call_once, check_pure, home, is_library, name_of
from .linear_algebra import flattened, outer
from .operators import BINARY, binary
from .ownership import before_writing
from .rules import ALWAYS, RULES
from .rules.table import Rule
from .values import PYTHON_NUMBERS, Batch, OwnList, StandIn, elements, lift, varies

_STEPS_SAVED_BY_A_CALL = 0.3  # in each lane, which would pay for NumPy's overhead
_ERRSTATE_GLOBALS = np.errstate.__call__.__globals__
_CACHED = type(functools.cache(len))


def _ufunc(ufunc: np.ufunc, *args: Value, out: Value = None, where: Value = True) -> Value:
    if len(args) != ufunc.nin or ufunc.signature or ufunc.nout != 1 or (out is None and where is not True):
        raise NoRule
    result = elementwise(ufunc, *args)
    if out is None:
        return result
    if type(out) is np.ndarray:
        before_writing(out, varying=True)
    if not np.can_cast(result.dtype, out.dtype, "same_kind"):
        raise NoRule
    overwrite(out, result if where is True else elementwise(np.where, where, result, out))
    return out


def _ufunc_method(ufunc: np.ufunc, name: str) -> Rule | None:
    rules: dict[str, Rule] = {
        "outer": functools.partial(outer, ufunc),
        "reduce": lambda a, axis=0: reductions.reduce(ufunc, a, axis),
        "accumulate": lambda a, axis=0: reductions.accumulate(ufunc, a, axis),
    }
    return rules.get(name)


def _normal_cdf(law: statistics.NormalDist, x: Value) -> Value:
    z = binary(BINARY["/"], binary(BINARY["-"], x, law.mean), law.stdev * 2**0.5)
    return binary(BINARY["*"], 0.5, binary(BINARY["+"], 1.0, call(math.erf, (z,), {})))


def _rule_for(function: Any) -> Rule | None:
    owner, module = getattr(function, "__self__", None), home(function)
    if module.startswith("scipy"):  # scipy.stats takes a second to import
        for name in ("scipy_functions", "roots"):
            importlib.import_module(f"{__package__}.rules.{name}")
    if isinstance(function, Hashable) and function in RULES:
        return RULES[function]
    if isinstance(function, np.ufunc):
        return RULES.setdefault(function, functools.partial(_ufunc, function))
    if isinstance(owner, np.ufunc):
        return _ufunc_method(owner, function.__name__)
    if isinstance(function, np.poly1d) or (module.startswith("numpy.polynomial") and hasattr(function, "coef")):
        return lambda x: elementwise(lambda data: function(data), x)
    if isinstance(owner, statistics.NormalDist) and function.__name__ == "cdf":
        return functools.partial(_normal_cdf, owner)
    if module.startswith("scipy.stats"):
        return importlib.import_module(f"{__package__}.rules.distributions").method_rule(function)
    return None


def _on_stand_ins(function: Any, args: tuple[Value, ...], keywords: dict[str, Value]) -> Value:
    rule = RULES.get(function) if type(function).__hash__ is not None else None
    if rule is None:
        check_pure(function)
        rule = _rule_for(function)
    if type(function) is not BuiltinFunctionType or function.__module__ == "numpy":
        current().credit += current().width * _STEPS_SAVED_BY_A_CALL
    try:
        if rule is not None:
            return rule(*args, **keywords)
    except (NoRule, TypeError):  # a TypeError is about arguments that the rule does not take
        pass
    return call_by_lane(function, args, keywords)


def _library_call(function: Any, args: tuple[Value, ...], keywords: dict[str, Value]) -> Value:
    if isinstance(generator := keywords.get("random_state"), BlockGenerator) and name_of(function) == "rvs":
        return generator.rvs(function, *args, **keywords)
    args, keywords = tuple(map(gathered, args)), {name: gathered(value) for name, value in keywords.items()}
    if not varies((args, keywords)) and name_of(function) != "brentq":  # its function may hold the sample
        check_pure(function)
        return call_once(function, args, keywords)
    return _on_stand_ins(function, args, keywords)


def _each_element(function: np.vectorize, a: Value) -> Value:
    batch = lift(a)
    results = OwnList(call(function.pyfunc, (item,), {}) for item in elements(lift(flattened(batch))))
    if function.otypes or function.signature or lift(results[0]).dtype != lift(results).dtype:
        raise NoRule
    return rearranged(results, lambda positions: positions.reshape(batch.shape).copy())


def _quiet_context(**settings: Any) -> contextlib.nullcontext[None]:
    if any(value not in ("ignore", "warn", False) for value in settings.values()):
        raise Unsupported("it turns floating-point errors or warnings into something else", "test with np.isfinite")
    return contextlib.nullcontext()


def _under_errstate(decorated: Any, args: tuple[Value, ...], keywords: dict[str, Value]) -> Value:
    state = inspect.getclosurevars(decorated).nonlocals["self"]
    _quiet_context(
        **{name: getattr(state, f"_{name}") or False for name in ("all", "divide", "over", "under", "invalid")}
    )
    return call(decorated.__wrapped__, args, keywords)


def _ignoring(action: str, *_: Value, **__: Value) -> None:
    _quiet_context(action=action)


def _namespace(**values: Value) -> Fields:
    def attribute(name: str) -> Value:
        if name not in values:
            raise AttributeError(name)
        return values[name]

    return Fields(attribute, ().__getitem__)


_SPECIAL: dict[Any, Rule] = {
    np.errstate: _quiet_context,
    warnings.catch_warnings: _quiet_context,
    warnings.simplefilter: _ignoring,
    warnings.filterwarnings: _ignoring,
    contextlib.suppress: contextlib.suppress,
    functools.partial: functools.partial,
    np.vectorize: np.vectorize,
    SimpleNamespace: _namespace,
}


def call(function: Any, args: tuple[Value, ...], keywords: dict[str, Value]) -> Value:
    """`function(*args, **keywords)`."""
    kind = type(function)
    if kind is BuiltinFunctionType and function in ALWAYS:
        return ALWAYS[function](*args, **keywords)
    if kind is Bound:
        return function.call(*args, **keywords)
    if kind is Closure or (kind is FunctionType and not is_library(function) and function not in _SPECIAL):
        if function.__globals__ is _ERRSTATE_GLOBALS:
            return _under_errstate(function, args, keywords)
        return interpret(function, args, keywords)
    hashable = kind.__hash__ is not None and not isinstance(function, StandIn)
    if hashable and (special := ALWAYS.get(function) or _SPECIAL.get(function)):
        return special(*args, **keywords)
    if hashable and len(args) == 1 and not keywords and (function in RULES or kind is np.ufunc):
        if type(args[0]) is Batch:  # the inner loops of plain Python come this way
            return _on_stand_ins(function, args, keywords)
        if type(args[0]) in PYTHON_NUMBERS and kind is BuiltinFunctionType and function.__module__ == "math":
            return function(*args)
    if kind is functools.partial:
        return call(function.func, function.args + args, function.keywords | keywords)
    if kind is np.vectorize and len(args) == 1 and not keywords:
        return _each_element(function, args[0])
    if kind is _CACHED and not is_library(function.__wrapped__):
        if not varies((args, keywords)):  # once it is cached, a call does nothing but return the value
            return function(*args, **keywords)
        return call(function.__wrapped__, args, keywords)
    if is_library(function) and kind is not np.vectorize:
        return _library_call(function, args, keywords)
    if kind is MethodType and isinstance(function.__func__, FunctionType):
        return interpret(function.__func__, (function.__self__, *args), keywords)
    if isinstance(function, type) and issubclass(function, tuple) and "_fields" in vars(function):
        return function(*args, **keywords)
    if isinstance(function, type) and issubclass(function, Exception):
        raise Unsupported("it raises an exception")
    if kind.__module__.startswith("numba") and hasattr(function, "py_func"):
        return interpret(function.py_func, args, keywords)
    if isinstance(method := inspect.getattr_static(kind, "__call__", None), FunctionType):
        return interpret(method, (function, *args), keywords)
    raise Impure(f"it calls {name_of(function)}, which may have a side effect")
