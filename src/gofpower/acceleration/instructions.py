"""What each instruction of Python's bytecode does to a stack that may hold stand-ins."""

import builtins
import contextlib
import dis
import importlib
import itertools
import sys
from collections.abc import Callable
from dataclasses import dataclass
from types import CodeType
from typing import Any, TypeAlias

from . import operators
from .attributes import get_attribute, subscript
from .indexing import set_item
from .iteration import extend, items, unpacked
from .lanes import Impure, Mask, Unsupported, Value, current
from .library import Bound
from .merging import merge
from .operators import BINARY, as_bool, condition, contains, identical, negation
from .values import OwnDict, OwnList

Stack: TypeAlias = list[Value]
Variables: TypeAlias = dict[str, Value]
Step: TypeAlias = Callable[[Stack, Variables, Any], None]

EMPTY: Any = object()
"""An empty slot on the stack, or a variable without a value."""

GLOBALS = "<globals>"
"""The name under which a frame's variables hold those of its module."""


@dataclass(eq=False)
class Cell:
    """A variable that an inner function shares."""

    cell_contents: Value
    mask: Mask


@dataclass(eq=False)
class Closure:
    """A function that was defined during the pass. Its fields are those of a real one."""

    __code__: CodeType
    __globals__: dict[str, Any]
    __defaults__: tuple[Value, ...] | None = None
    __kwdefaults__: dict[str, Value] | None = None
    __closure__: tuple[Cell, ...] | None = None

    def __call__(self, *args: Value, **keywords: Value) -> Value:
        return current().call(self, args, keywords)


class _Loop(itertools.chain[Any]):
    """The items of a `for` loop. Some versions of Python ask twice for its iterator."""


_FUNCTION_PARTS = {8: "__closure__", 4: "annotations", 2: "__kwdefaults__", 1: "__defaults__", 16: "annotations"}


def _pop(stack: Stack, count: int) -> list[Value]:
    taken = stack[len(stack) - count :]
    del stack[len(stack) - count :]
    return taken


def push(stack: Stack, _: Variables, value: Value) -> None:
    stack.append(value)


def _drop(stack: Stack, _: Variables, count: int) -> None:
    del stack[-count:]


def _copy(stack: Stack, _: Variables, depth: int) -> None:
    stack.append(stack[-depth])


def _swap(stack: Stack, _: Variables, depth: int) -> None:
    stack[-1], stack[-depth] = stack[-depth], stack[-1]


def load(stack: Stack, variables: Variables, name: str) -> None:
    stack.append(variables[name])


def _load_and_clear(stack: Stack, variables: Variables, name: str) -> None:
    stack.append(variables.pop(name, EMPTY))


def _store(stack: Stack, variables: Variables, name: str) -> None:
    variables[name] = value = stack.pop()
    if value is EMPTY:
        del variables[name]


def _delete(_: Stack, variables: Variables, name: str) -> None:
    variables.pop(name, None)


def _load_global(stack: Stack, variables: Variables, name: str) -> None:
    value = variables[GLOBALS].get(name, EMPTY)
    stack.append(getattr(builtins, name) if value is EMPTY else value)


def _make_cell(_: Stack, variables: Variables, name: str) -> None:
    variables[name] = Cell(variables.get(name, EMPTY), current().mask)


def _load_cell(stack: Stack, variables: Variables, name: str) -> None:
    if (value := variables[name].cell_contents) is EMPTY:
        raise NameError(name)
    stack.append(value)


def _store_cell(stack: Stack, variables: Variables, name: str) -> None:
    cell, value, mask = variables[name], stack.pop(), current().mask
    if type(cell) is not Cell:
        raise Impure(f"it changes {name}, which outlives the call", "keep no state between samples")
    whole = mask is None or mask is cell.mask or cell.cell_contents is EMPTY
    cell.cell_contents = value if whole or mask is None else merge(mask, value, cell.cell_contents)


def _binary(stack: Stack, _: Variables, op: operators.Operator) -> None:
    right = stack.pop()
    stack[-1] = operators.binary(op, stack[-1], right)


def _in_place(stack: Stack, _: Variables, op: operators.Operator) -> None:
    right = stack.pop()
    stack[-1] = operators.in_place(op, stack[-1], right)


def _apply(stack: Stack, _: Variables, function: Callable[[Value], Value]) -> None:
    stack[-1] = function(stack[-1])


def _combine(stack: Stack, _: Variables, function: Callable[[Value, Value], Value]) -> None:
    right = stack.pop()
    stack[-1] = function(stack[-1], right)


def _build(stack: Stack, _: Variables, how: tuple[int, Callable[[list[Value]], Value]]) -> None:
    stack.append(how[1](_pop(stack, how[0])))


def _add_to(stack: Stack, _: Variables, how: tuple[int, Callable[[Value, Value], object]]) -> None:
    value = stack.pop()
    how[1](stack[-how[0]], value)


def _add_pair(stack: Stack, _: Variables, depth: int) -> None:
    key, value = _pop(stack, 2)
    set_item(stack[-depth], key, value)


def _set_item(stack: Stack, _: Variables, __: None) -> None:
    value, container, key = _pop(stack, 3)
    set_item(container, key, value)


def _unpack(stack: Stack, _: Variables, counts: tuple[int, int | None]) -> None:
    (before, after), values = counts, unpacked(stack.pop())
    if len(values) != before if after is None else len(values) < before + after:
        raise ValueError("the wrong number of values to unpack")
    if after is not None:
        values = [*values[:before], OwnList(values[before : len(values) - after]), *values[len(values) - after :]]
    stack.extend(reversed(values))


def _invoke(stack: Stack, args: list[Value], keywords: dict[str, Value]) -> None:
    """Below the arguments lie the function and an empty slot, in either order, or a function and one more."""
    second, first = stack.pop(), stack.pop()
    if first is not EMPTY and second is not EMPTY:
        args.insert(0, second)
    stack.append(current().call(second if first is EMPTY else first, tuple(args), keywords))


def _call(stack: Stack, _: Variables, how: tuple[int, tuple[str, ...] | None]) -> None:
    names = stack.pop() if how[1] is None else how[1]
    keywords = dict(zip(names, _pop(stack, len(names)), strict=True)) if names else {}
    _invoke(stack, _pop(stack, how[0] - len(names)), keywords)


def _call_by_position(stack: Stack, _: Variables, count: int) -> None:
    """`_call` without keywords, in the few operations that an inner loop can afford."""
    first, second, *args = stack[-count - 2 :]
    if first is EMPTY or second is EMPTY:
        stack[-count - 2 :] = (current().call(second if first is EMPTY else first, tuple(args), {}),)
    else:
        stack[-count - 2 :] = (current().call(first, (second, *args), {}),)


def _call_unpacking(stack: Stack, _: Variables, has_keywords: bool) -> None:
    keywords = stack.pop() if has_keywords else EMPTY
    _invoke(stack, list(unpacked(stack.pop())), {} if keywords is EMPTY else dict(keywords))


def _make_function(stack: Stack, variables: Variables, flags: int) -> None:
    function = Closure(stack.pop(), variables[GLOBALS])
    for flag, part in _FUNCTION_PARTS.items():
        if flags & flag:
            setattr(function, part, stack.pop())
    stack.append(function)


def _set_function_part(stack: Stack, _: Variables, flag: int) -> None:
    setattr(stack[-1], _FUNCTION_PARTS[flag], stack.pop(-2))


def _import(stack: Stack, _: Variables, name: str) -> None:
    level, names = _pop(stack, 2)
    if level or (name not in sys.modules and name.partition(".")[0] not in ("numpy", "scipy")):
        raise Impure(f"it imports {name}", "import it at the top of the file")
    module = importlib.import_module(name)
    stack.append(module if names else sys.modules[name.partition(".")[0]])


def _harmless_context(context: Value) -> Bound:
    if not isinstance(context, contextlib.nullcontext | contextlib.suppress):
        raise Impure(f"it enters a {type(context).__name__}, which may have a side effect")
    return Bound(lambda *_: None)


def _refuse(_: Stack, __: Variables, how: tuple[type[BaseException], str, str]) -> None:
    raise how[0](how[1], how[2])


def _pairs(values: list[Value]) -> OwnDict:
    return OwnDict(zip(values[::2], values[1::2], strict=True))


def _unary(op: operators.Operator) -> list[tuple[Step, Any]]:
    return [(_apply, lambda value: operators.unary(op, value))]


def _to_tuple(values: Value) -> tuple[Value, ...]:
    return tuple(unpacked(values))


SIDE_EFFECTS = ("STORE_GLOBAL", "DELETE_GLOBAL", "STORE_ATTR", "DELETE_ATTR", "DELETE_SUBSCR", "DELETE_DEREF")
_NOTHING = ("NOP", "RESUME", "PRECALL", "CACHE", "EXTENDED_ARG", "COPY_FREE_VARS", "RETURN_VALUE", "NOT_TAKEN")
_FIXED: dict[str, list[tuple[Step, Any]]] = {
    **{name: [] for name in _NOTHING},
    "POP_TOP": [(_drop, 1)],
    "POP_ITER": [(_drop, 1)],
    "END_FOR": [(_drop, 2 if sys.version_info < (3, 13) else 1)],
    "PUSH_NULL": [(push, EMPTY)],
    "RETURN_GENERATOR": [(push, None)],
    "UNARY_NEGATIVE": _unary(operators.NEGATIVE),
    "UNARY_POSITIVE": _unary(operators.POSITIVE),
    "INTRINSIC_UNARY_POSITIVE": _unary(operators.POSITIVE),
    "UNARY_INVERT": _unary(operators.INVERT),
    "UNARY_NOT": [(_apply, negation)],
    "TO_BOOL": [(_apply, lambda value: as_bool(condition(value)))],
    "LIST_TO_TUPLE": [(_apply, _to_tuple)],
    "INTRINSIC_LIST_TO_TUPLE": [(_apply, _to_tuple)],
    "GET_ITER": [(_apply, lambda value: value if type(value) is _Loop else _Loop(items(value)))],
    "BINARY_SUBSCR": [(_combine, subscript)],
    "BINARY_SLICE": [(_combine, slice), (_combine, subscript)],
    "STORE_SUBSCR": [(_set_item, None)],
    "STORE_SLICE": [(_combine, slice), (_set_item, None)],
    "BEFORE_WITH": [(_apply, _harmless_context), (push, None)],
    "LOAD_SPECIAL": [(_apply, _harmless_context), (push, EMPTY)],
    "RAISE_VARARGS": [(_refuse, (Unsupported, "it raises an exception", ""))],
    "LOAD_ASSERTION_ERROR": [(_refuse, (Unsupported, "an assertion fails", ""))],
}
_WITH_ITS_ARGUMENT: dict[str, Step] = {
    **dict.fromkeys(("LOAD_CONST", "RETURN_CONST", "LOAD_SMALL_INT"), push),
    **dict.fromkeys(("LOAD_FAST", "LOAD_FAST_CHECK", "LOAD_FAST_BORROW", "LOAD_CLOSURE"), load),
    "LOAD_FAST_AND_CLEAR": _load_and_clear,
    "STORE_FAST": _store,
    "DELETE_FAST": _delete,
    "MAKE_CELL": _make_cell,
    "LOAD_DEREF": _load_cell,
    "STORE_DEREF": _store_cell,
    "MAP_ADD": _add_pair,
    "COPY": _copy,
    "SWAP": _swap,
    "IMPORT_NAME": _import,
    "SET_FUNCTION_ATTRIBUTE": _set_function_part,
}
_DOUBLED = {
    "LOAD_FAST_LOAD_FAST": (load, load),
    "LOAD_FAST_BORROW_LOAD_FAST_BORROW": (load, load),
    "STORE_FAST_LOAD_FAST": (_store, load),
    "STORE_FAST_STORE_FAST": (_store, _store),
}
_BUILDERS: dict[str, Callable[[list[Value]], Value]] = {
    "BUILD_TUPLE": tuple,
    "BUILD_LIST": OwnList,
    "BUILD_SET": frozenset,
    "BUILD_SLICE": lambda ends: slice(*ends),
}
_ADDERS: dict[str, Callable[[Value, Value], object]] = {
    "LIST_APPEND": lambda target, value: target.add(value, current().mask),
    "LIST_EXTEND": extend,
    "DICT_MERGE": dict.update,
    "DICT_UPDATE": dict.update,
}


def steps_for(instruction: dis.Instruction, keywords: tuple[str, ...]) -> list[tuple[Step, Any]]:
    """The steps of an instruction that is no jump, each with its argument. `keywords` are those of the next call."""
    name, number, value, text = instruction.opname, instruction.arg or 0, instruction.argval, instruction.argrepr
    name = text if name == "CALL_INTRINSIC_1" else name
    if name in _FIXED:
        return _FIXED[name]
    if name in _WITH_ITS_ARGUMENT:
        return [(_WITH_ITS_ARGUMENT[name], value)]
    if name in _DOUBLED:
        return list(zip(_DOUBLED[name], value, strict=True))
    if name in _BUILDERS:
        return [(_build, (number, _BUILDERS[name]))]
    if name in _ADDERS:
        return [(_add_to, (number, _ADDERS[name]))]
    slot: list[tuple[Step, Any]] = (
        [(push, EMPTY)] if name == "LOAD_METHOD" or "NULL" in text.split() or "NULL|self" in text else []
    )
    match name:
        case "LOAD_GLOBAL":
            return [(_load_global, value), *slot][:: 1 if sys.version_info >= (3, 13) else -1]
        case "LOAD_ATTR" | "LOAD_METHOD":
            return [(_apply, lambda owner: get_attribute(owner, value)), *slot]
        case "IMPORT_FROM":
            return [(_copy, 1), (_apply, lambda module: getattr(module, value))]
        case "BINARY_OP" if text == "[]":
            return _FIXED["BINARY_SUBSCR"]
        case "BINARY_OP":
            return [(_binary, BINARY[text]) if text in BINARY else (_in_place, BINARY[text[:-1]])]
        case "COMPARE_OP":
            return [(_binary, BINARY[value]), *(_FIXED["TO_BOOL"] if text.startswith("bool") else ())]
        case "IS_OP":
            return [(_combine, identical), *_FIXED["UNARY_NOT"] * number]
        case "CONTAINS_OP":
            return [(_combine, lambda item, container: contains(container, item)), *_FIXED["UNARY_NOT"] * number]
        case "BUILD_MAP":
            return [(_build, (2 * number, _pairs))]
        case "BUILD_CONST_KEY_MAP":
            return [(_build, (number + 1, lambda values: OwnDict(zip(values[-1], values, strict=False))))]
        case "UNPACK_SEQUENCE":
            return [(_unpack, (number, None))]
        case "UNPACK_EX":
            return [(_unpack, (number & 255, number >> 8))]
        case "CALL" if not keywords:
            return [(_call_by_position, number)]
        case "CALL" | "CALL_KW":
            return [(_call, (number, keywords if name == "CALL" else None))]
        case "CALL_FUNCTION_EX":
            return [(_call_unpacking, bool(number & 1) or sys.version_info >= (3, 14))]
        case "MAKE_FUNCTION":
            return [(_make_function, number)]
        case "LOAD_COMMON_CONSTANT":
            return [(push, getattr(builtins, text, value) if isinstance(value, int) else value)]
        case _ if name in SIDE_EFFECTS:
            return [(_refuse, (Impure, f"it changes {text or 'a container'}", "keep no state between samples"))]
    return [(_refuse, (Unsupported, f"it uses a construct that is not supported ({name.lower()})", ""))]
