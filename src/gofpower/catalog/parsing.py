"""Read text such as "gamma(2, rate=0.5)". It is parsed, never evaluated."""

import ast
import math
import re
import warnings
from typing import Any, NamedTuple

from ..common.messages import brief

LONGEST_TEXT = 1000

_WORDS = {"inf": math.inf, "infinity": math.inf, "nan": math.nan, "true": True, "false": False, "none": None}
_CALL = re.compile(r"([^()]+)(\(.*\))", re.DOTALL)


class Call(NamedTuple):
    key: str
    args: tuple[Any, ...]
    keywords: dict[str, Any]


def _literal(node: ast.expr) -> Any:
    match node:
        case ast.Constant(value=int() | float() | str() | None as value):
            return value
        case ast.Name(id=word):
            return _WORDS.get(word.lower(), word)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=ast.Constant() | ast.Name() as operand):
            number = _literal(operand)
            if isinstance(number, int | float):
                return -number if isinstance(sign, ast.USub) else number
    raise ValueError


def parse_call(text: str) -> Call:
    """Split text into a name or number and its literal arguments."""
    text = text.strip()
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"{brief(text)} is longer than the limit of {LONGEST_TEXT} characters")
    if "(" not in text and ")" not in text:
        return Call(text, (), {})
    try:
        parts = _CALL.fullmatch(text.replace("\N{MINUS SIGN}", "-"))
        if parts is None:
            raise ValueError
        with warnings.catch_warnings(action="ignore"):
            call = ast.parse("f" + parts[2], mode="eval").body
        if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Name)):
            raise ValueError
        keywords = {item.arg: _literal(item.value) for item in call.keywords if item.arg}
        if len(keywords) < len(call.keywords):
            raise ValueError
        return Call(parts[1].strip(), tuple(map(_literal, call.args)), keywords)
    except (ValueError, SyntaxError, RecursionError, MemoryError):
        raise ValueError(
            f"cannot read {brief(text)}: write a name and plain numbers, as in 'gamma(2, rate=0.5)'"
        ) from None
