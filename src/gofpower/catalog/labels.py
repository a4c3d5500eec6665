"""How a law or a statistic is shown: as plain text always, and as LaTeX mathematics where it has a label."""

import re
from typing import Any

from ..common.messages import brief
from .parameters import format_value

_FORBIDDEN = re.compile(
    r"[%&#$\n\r]|\^\^|\\[^A-Za-z,;! {}|]|\\$"
    r"|\\(input|include|write|read|open|close|immediate|[egx]?def|let|csname|catcode|new|renew|begin|end|usepackage|special)"
)


def is_math(label: str) -> bool:
    """Whether text can stand between dollar signs without breaking out of them."""
    depth = 0
    for brace in re.findall(r"(?<!\\)[{}]", label):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            return False
    return depth == 0 and label.isascii() and label.isprintable() and bool(label) and not _FORBIDDEN.search(label)


def checked_text(argument: str, value: Any) -> str:
    """A name or label given by a user."""
    if not isinstance(value, str) or not value.strip():
        raise TypeError(f"{argument} must be some text, not {brief(value)}")
    return value


def without_dollars(label: str) -> str:
    """A label is mathematics already, so enclosing dollar signs are optional."""
    return label[1:-1] if re.fullmatch(r"\$[^$]+\$", label) else label


def short_value(value: Any) -> str:
    """A parameter's value for a label, to six significant digits."""
    return f"{value:.6g}" if isinstance(value, float) else format_value(value)


def math_value(value: Any) -> str:
    """`short_value` as LaTeX mathematics."""
    text = short_value(value).replace("inf", r"\infty")
    return re.sub(r"(\d)e\+?(-?)0*(\d+)", r"\1\\cdot10^{\2\3}", text).replace(r"1\cdot10", "10", text.startswith("1e"))


def function_name(function: Any) -> str:
    """A name for a user's callable."""
    inner = getattr(function, "func", function)  # functools.partial
    return str(getattr(inner, "__name__", type(inner).__name__)).strip("<>")
