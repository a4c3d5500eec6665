"""Words in figures: labels are mathematics, and a user's names stay text."""

import functools
from typing import Any

from ...tables.formats.escaping import one_line
from ...tables.table import Symbol, Text, parts

_LONGEST = 48


@functools.lru_cache(1024)
def renders(latex: str) -> bool:
    """Whether Matplotlib can set it. It knows less than LaTeX does."""
    from matplotlib.mathtext import MathTextParser

    try:
        MathTextParser("path").parse(f"${latex}$")
    except (ValueError, RecursionError):
        return False
    return True


def _shortened(words: str, longest: int) -> str:
    """Both ends are kept, since long names often differ only in their last parameter."""
    line = one_line(words)
    return line if len(line) <= longest else f"{line[: longest // 2]}…{line[1 - longest // 2 :]}"


def lettered(text: Text, longest: int = _LONGEST) -> tuple[str, dict[str, Any]]:
    """A string for Matplotlib, and the properties with which to show it."""
    pieces = [
        (f"${part.math}$", True)
        if isinstance(part, Symbol) and len(part.math) <= 4 * longest and renders(part.math)
        else (_shortened(part.plain if isinstance(part, Symbol) else part, longest), False)
        for part in parts(text)
    ]
    has_math = any(is_math for _, is_math in pieces)
    string = "".join(piece if is_math or not has_math else piece.replace("$", r"\$") for piece, is_math in pieces)
    return string, {"parse_math": has_math, "usetex": False}


def write(artist: Any, text: Text, longest: int = _LONGEST) -> None:
    """Set the words of a Matplotlib text."""
    string, properties = lettered(text, longest)
    artist.set(text=string, **properties)


def inches(text: Text, points: float, longest: int = _LONGEST) -> float:
    """How wide it is at this size."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    string, properties = lettered(text, longest)
    font = FontProperties(size=points)
    return text_to_path.get_text_width_height_descent(string, font, properties["parse_math"])[0] / 72
