"""Write values and calls as Python."""

import json
import textwrap
from collections.abc import Mapping
from typing import Any

WIDTH = 76
_INDENT = "    "


def literal(value: Any, indent: str = "") -> str:
    """Text, a finite number, a switch, a list of them, or lists under headings. A long list is broken into lines."""
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False) if value.isprintable() else repr(value)
    if isinstance(value, dict):
        inner = indent + _INDENT
        groups = (f"{inner}{literal(heading)}: {literal(group, inner)},\n" for heading, group in value.items())
        return "{\n" + "".join(groups) + indent + "}"
    if not isinstance(value, list):
        return f"{value:_}" if type(value) is int and value >= 10_000 and value % 1000 == 0 else repr(value)
    items, inner = [literal(item) for item in value], indent + _INDENT
    if len(line := ", ".join(items)) < WIDTH - 16:
        return f"[{line}]"
    lines = [f"{item}," for item in items] if isinstance(value[0], str) else textwrap.wrap(line + ",", WIDTH - 4)
    return "[\n" + "".join(f"{inner}{each}\n" for each in lines) + f"{indent}]"


def long_text(text: str) -> str:
    """Lines of text in triple quotes, which nothing in them can close."""
    kept = "".join(c if c == "\n" or (c.isprintable() and c != "\\") else repr(c)[1:-1] for c in text)
    return "'''\\\n" + kept.replace("'", "\\'") + "'''"


def call(start: str, first: str, keywords: Mapping[str, Any]) -> str:
    """`start(first, key=value, ...)`, without the keywords that are None. `first` is already Python."""
    given = [first, *(f"{key}={literal(value, _INDENT)}" for key, value in keywords.items() if value is not None)]
    if len(line := f"{start}({', '.join(given)})") <= WIDTH and "\n" not in line:
        return line
    return f"{start}(\n" + "".join(f"{_INDENT}{each},\n" for each in given) + ")"


def script(*lines: str) -> str:
    return "\n".join(["import gofpower as gp", "", *lines, ""])


def latex_line(looks: Mapping[str, str]) -> str:
    """What a script needs to give the layout on show, if one was chosen."""
    options = ", ".join(f"{name}={literal(value)}" for name, value in looks.items())
    return f"print(result.to_latex({options}))\n" if looks else ""
