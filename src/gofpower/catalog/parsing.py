"""Read text such as "gamma(2, rate=0.5)" or "1 + truncate(normal, 0, inf)". It is parsed, never evaluated."""

import ast
import contextlib
import itertools
import math
import re
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..common.messages import brief

LONGEST_TEXT = 10_000
DEEPEST_TEXT = 20
"""How many brackets may be open at once."""

_WORDS = {"inf": math.inf, "infinity": math.inf, "nan": math.nan, "true": True, "false": False, "none": None}
_CALL = re.compile(r"([^()]+)(\(.*\))", re.DOTALL)
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_WORD = r"(?<![\w.])[A-Za-z]\w*"
_SPLIT_NAME = re.compile(rf"({_QUOTED})|{_WORD}(?:[- ]{_WORD})+")


class Nested(str):
    """A call or an expression that stands as an argument. Its receiver hands it to `law`, `stat` or `fitted`."""

    __slots__ = ()


class Call(NamedTuple):
    key: str
    args: tuple[Any, ...]
    keywords: dict[str, Any]


class Linear(NamedTuple):
    """`shift + scale * operand`, where the operand is a name or a call."""

    shift: float
    scale: float
    operand: str


class _Unreadable(Exception):
    """Its argument, if any, says why."""


def depth(text: str) -> int:
    """The most brackets that are open at once."""
    steps = (1 if bracket in "([{" else -1 for bracket in re.findall(r"[][(){}]", re.sub(_QUOTED, "", text)))
    return max(itertools.accumulate(steps), default=0)


def _within_limits(text: str) -> str:
    text = text.strip()
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"{brief(text)} is longer than the limit of {LONGEST_TEXT:,} characters")
    if depth(text) > DEEPEST_TEXT:
        raise ValueError(f"{brief(text)} is nested deeper than the limit of {DEEPEST_TEXT} brackets")
    return text


@contextlib.contextmanager
def _reading(text: str) -> Iterator[None]:
    try:
        yield
    except (_Unreadable, ValueError, SyntaxError, OverflowError, RecursionError, MemoryError) as error:
        advice = "write a name and plain numbers, as in 'gamma(2, rate=0.5)'"
        reason = error.args[0] if isinstance(error, _Unreadable) and error.args else advice
        raise ValueError(f"cannot read {brief(text)}: {reason}") from None


class _Tree:
    """The syntax of an expression. A space or a hyphen between two words joins them, as in "Student-t"."""

    def __init__(self, source: str) -> None:
        source = re.sub(r"[\r\n]", " ", source.replace("\N{MINUS SIGN}", "-"))
        joined = _SPLIT_NAME.sub(lambda found: found[1] or re.sub("[- ]", "_", found[0]), source)
        self._bytes = source.encode()
        with warnings.catch_warnings(action="ignore"):
            self.root = ast.parse(joined, mode="eval").body

    def _text(self, node: ast.expr) -> str:
        return self._bytes[node.col_offset : node.end_col_offset].decode()

    def arguments(self, call: ast.Call) -> tuple[tuple[Any, ...], dict[str, Any]]:
        keywords = {item.arg: self.value(item.value) for item in call.keywords if item.arg}
        if len(keywords) < len(call.keywords) or not isinstance(call.func, ast.Name | ast.Constant):
            raise _Unreadable
        return tuple(map(self.value, call.args)), keywords

    def value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=int() | float() | str() | None as value):
                return value
            case ast.Name():
                return _WORDS.get(self._text(node).lower(), self._text(node))
            case ast.List(elts=items):
                return list(map(self.value, items))
            case ast.Tuple(elts=items):
                return tuple(map(self.value, items))
            case ast.Call() if not self._text(node).startswith("_"):
                self.arguments(node)
                return Nested(self._text(node))
            case ast.UnaryOp() | ast.BinOp():
                result = self.arithmetic(node)
                return Nested(self._text(node)) if isinstance(result, Linear) else result
        raise _Unreadable

    def arithmetic(self, node: ast.expr) -> float | Linear:
        match node:
            case ast.UnaryOp(op=ast.UAdd()):
                return self.arithmetic(node.operand)
            case ast.UnaryOp(op=ast.USub()):
                return _product(-1, self.arithmetic(node.operand))
            case ast.BinOp(op=ast.Add()):
                return _sum(self.arithmetic(node.left), self.arithmetic(node.right))
            case ast.BinOp(op=ast.Sub()):
                return _sum(self.arithmetic(node.left), _product(-1, self.arithmetic(node.right)))
            case ast.BinOp(op=ast.Mult()):
                return _product(self.arithmetic(node.left), self.arithmetic(node.right))
            case ast.BinOp(op=ast.Div()):
                return _quotient(self.arithmetic(node.left), self.arithmetic(node.right))
            case ast.UnaryOp() | ast.BinOp():
                raise _Unreadable("the operators are +, -, * and /")
        match self.value(node):
            case str(operand):
                return Linear(0.0, 1.0, operand)
            case int(number) | float(number):
                return number
        raise _Unreadable


def _sum(a: float | Linear, b: float | Linear) -> float | Linear:
    if not isinstance(b, Linear):
        return a._replace(shift=a.shift + b) if isinstance(a, Linear) else a + b
    if isinstance(a, Linear):
        raise _Unreadable("a law can be shifted by a number, but not added to another. To mix laws, use mixture")
    return _sum(b, a)


def _product(a: float | Linear, b: float | Linear) -> float | Linear:
    if not isinstance(b, Linear):
        return Linear(a.shift * b, a.scale * b, a.operand) if isinstance(a, Linear) else a * b
    if isinstance(a, Linear):
        raise _Unreadable("a law can be multiplied by a number, but not by another law")
    return _product(b, a)


def _quotient(a: float | Linear, b: float | Linear) -> float | Linear:
    if isinstance(b, Linear) or b == 0:
        raise _Unreadable("a divisor must be a number other than 0")
    return Linear(a.shift / b, a.scale / b, a.operand) if isinstance(a, Linear) else a / b


def parse_call(text: str) -> Call:
    """Split text into a name or number and its arguments: numbers, words, lists of them and `Nested` text."""
    text = _within_limits(text)
    if "(" not in text and ")" not in text:
        return Call(text, (), {})
    with _reading(text):
        parts = _CALL.fullmatch(text.replace("\N{MINUS SIGN}", "-"))
        if parts is None:
            raise _Unreadable
        tree = _Tree("f" + parts[2])
        if not isinstance(tree.root, ast.Call):
            raise _Unreadable
        return Call(parts[1].strip(), *tree.arguments(tree.root))


def parse_linear(text: str) -> Linear | None:
    """Read arithmetic on one name or call, such as "1 + 2 * gamma(2)". None if the text is no arithmetic on one."""
    text = _within_limits(text)
    if not re.search(r"[-+*/\N{MINUS SIGN}]|^\(", text):
        return None
    with _reading(text):
        tree = _Tree(text)
        if not isinstance(tree.root, ast.UnaryOp | ast.BinOp) and tree.root.col_offset == 0:
            return None
        result = tree.arithmetic(tree.root)
    return result if isinstance(result, Linear) else None
