"""Read the little LaTeX mathematics that labels use, to show it without LaTeX and to estimate its width."""

import functools
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple


def _greek() -> dict[str, str]:
    letters = {chr(code): unicodedata.name(chr(code)).split()[-1].lower() for code in range(0x3B1, 0x3CA)}
    small = {name.replace("lamda", "lambda"): letter for letter, name in letters.items() if name != "omicron"}
    return small | {name.title(): letter.upper() for name, letter in small.items() if letter in "γδθλξπσυφψω"}


SYMBOLS = _greek() | {
    "varepsilon": "ε",
    "varphi": "φ",
    "vartheta": "ϑ",
    "varsigma": "ς",
    "ell": "ℓ",
    "infty": "∞",
    "prime": "′",
    "pm": "±",
    "times": "×",
    "cdot": "·",
    "ast": "∗",
    "star": "⋆",
    "circ": "∘",
    "dagger": "†",
    "surd": "√",
    "le": "≤",
    "leq": "≤",
    "ge": "≥",
    "geq": "≥",
    "neq": "≠",
    "approx": "≈",
    "sim": "∼",
    "to": "→",
    "in": "∈",
    "partial": "∂",
    "ldots": "…",
}
"""The character that each command of plain LaTeX stands for."""

ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304", "dot": "\u0307", "check": "\u030c"}

_ALIASES = {"widehat": "hat", "widetilde": "tilde", "overline": "bar"}
_UPRIGHT = ("text", "textrm", "mathrm", "operatorname", "mbox", "mathsf")
_STYLED = ("mathit", "mathcal", "mathbf", "boldsymbol")
_WORDS = ("log", "ln", "exp", "max", "min", "sup", "inf")
_SPACES = {",": "\u2009", ";": " ", " ": " ", "!": "", "left": "", "right": ""}
_IN_ASCII = {letter: name.removeprefix("var") for name, letter in SYMBOLS.items()} | {
    "±": "+-",
    "×": "x",
    "·": "*",
    "∗": "*",
    "⋆": "*",
    "′": "'",
    "∞": "inf",
    "≤": "<=",
    "≥": ">=",
    "\u2009": "",
}
_DEEPEST = 20


class Node(NamedTuple):
    """`kind` is "math", "text" or "unknown" for a leaf; otherwise "group", "_", "^", "sqrt" or an accent."""

    kind: str
    text: str = ""
    children: tuple["Node", ...] = ()


def _node(token: str, tokens: Iterator[str], mode: str, depth: int) -> Node:
    def argument(inner: str = mode) -> tuple[Node, ...]:
        return (_node(next((each for each in tokens if each != " "), ""), tokens, inner, depth + 1),)

    if depth > _DEEPEST:
        return Node("unknown", token)
    if token == "{":
        inside = iter(lambda: next(tokens, "}"), "}")
        return Node("group", children=tuple(_node(each, tokens, mode, depth + 1) for each in inside))
    if token in ("_", "^"):
        return Node(token, children=argument())
    if not token.startswith("\\"):
        return Node(mode, "" if token == " " and mode == "math" else token.replace("~", " "))
    command = _ALIASES.get(token[1:], token[1:])
    if command in _UPRIGHT or command in _STYLED:
        return Node("group", command, argument("text" if command in _UPRIGHT else mode))
    if command in ACCENTS or command == "sqrt":
        return Node(command, children=argument())
    if command in SYMBOLS:
        return Node("math", SYMBOLS[command])
    if command in _SPACES or command in (*_WORDS, "{", "}"):
        return Node("text", _SPACES.get(command, command))
    return Node("unknown", command)


@functools.lru_cache(4096)
def parse(label: str) -> Node:
    """A label as a tree."""
    return _node("{", iter(re.findall(r"\\[A-Za-z]+|\\.|.", label)), "math", 0)


def is_understood(node: Node) -> bool:
    """Whether every command in it is known here."""
    return node.kind != "unknown" and all(map(is_understood, node.children))


def as_ascii(node: Node) -> str:
    """Mathematics as one would type it: "sqrt(n)D", "Z_A"."""
    inner = "".join(map(as_ascii, node.children))
    if node.kind in ("_", "^"):
        return inner if inner in ("*", "'") else node.kind + inner
    if node.kind == "sqrt" or node.kind in ACCENTS:
        return f"{node.kind}({inner})"
    return inner if node.kind == "group" else _IN_ASCII.get(node.text, node.text)
