"""Text and cells as LaTeX source, with the room that each takes."""

import functools
import re
from typing import NamedTuple

from ..table import Cell, Symbol, Text, parts, plain
from . import escaping
from .column_widths import pieces, wrap
from .font_metrics import math_width, text_width
from .latex_maths import parse

_MOST_LINES = 10
_BOLD = 1.16


class Box(NamedTuple):
    """LaTeX source, with its estimated width at 10 points. Tall mathematics takes a fraction more than its `lines`."""

    source: str
    width: float
    lines: int = 1
    overhang: float = 0

    @property
    def height(self) -> float:
        """In lines."""
        return self.lines + self.overhang


@functools.lru_cache(4096)
def inline(text: Text) -> Box:
    """Text on one line."""
    source, width, overhang = "", 0.0, 0.0
    for part in parts(text):
        if isinstance(part, Symbol):
            source, width = f"{source}${part.math}$", width + math_width(parse(part.math))
            raised, lowered = (re.search(pattern, part.math) for pattern in (r"\^|\\(sqrt|tilde|hat|bar)", "_"))
            tall = 0.27 if raised and lowered else 0.12 if raised else 0.03 if lowered else 0
            overhang = max(overhang, tall + 0.4 * (r"\frac" in part.math))
        else:
            source, width = source + escaping.latex(part), width + text_width(escaping.typesettable(part))
    return Box(source, width, 1, overhang)


@functools.lru_cache(4096)
def boxed(text: Text, limit: float, align: str, anchor: str) -> Box:
    """Text on as many lines as it needs. Mathematics that is too wide gives way to its plain name."""
    if (whole := inline(text)).width <= limit:
        return whole
    lines: list[Text] = [*(_broken_maths(text, limit) or wrap(escaping.typesettable(plain(text)), limit, text_width))]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 3 : -2] = ["…"]
    boxes = [inline(line) for line in lines]
    if len(boxes) == 1:
        return boxes[0]
    stack = r"\\".join(box.source for box in boxes)
    source = rf"\begin{{tabular}}[{anchor}]{{@{{}}{align}@{{}}}}{stack}\end{{tabular}}"
    return Box(source, max(box.width for box in boxes), len(boxes))


def _broken_maths(text: Text, limit: float) -> list[Symbol]:
    """The label of a law made from laws, cut after its outermost commas and semicolons. Empty if that will not do."""
    if not isinstance(text, Symbol) or not re.search(r"(?<!\\);", text.math) or r"\left" in text.math:
        return []
    lines, rest = [], text.math
    while math_width(parse(rest)) > limit:
        heads = [rest[: found.end()] for found in re.finditer(r"(?<!\\)[,;]", rest)]
        heads = [head for head in heads if head.count("{") == head.count("}") and math_width(parse(head)) <= limit]
        if not heads:
            return []
        lines.append(max(heads, key=lambda head: (head.count(")") - head.count("("), head[-1] == ";", len(head))))
        rest = r"\;\;" + rest[len(lines[-1]) :]
    return [Symbol(line, line) for line in (*lines, rest)]


def widest_piece(text: Text) -> float:
    """The least width to which it wraps with no word cut."""
    return max(text_width(piece.rstrip()) for piece in pieces(escaping.typesettable(plain(text)), 1e9, text_width))


def strong(box: Box) -> Box:
    """In bold, mathematics too."""
    source = rf"\textbf{{\boldmath {box.source}}}" if "$" in box.source else rf"\textbf{{{box.source}}}"
    return box._replace(source=source, width=_BOLD * box.width) if box.source else box


@functools.lru_cache(256)
def paragraph(text: Text, width: float) -> Box:
    """Running text, in which long names may break. Its width is that of the text on one line."""

    def breakable(word: re.Match[str]) -> str:
        cut = pieces(word[0], width / 4, text_width) if text_width(word[0]) > width / 2 else [word[0]]
        return r"\allowbreak{}".join(map(escaping.latex, cut))

    fitting = [part if inline(part).width < 0.75 * width else plain(part) for part in parts(text)]
    source = "".join(
        re.sub(r"\S+", breakable, escaping.typesettable(part)) if isinstance(part, str) else inline(part).source
        for part in fitting
    )
    length = inline(tuple(fitting)).width
    return Box(source, length, 1 + int(length / (0.8 * width)))


def value(cell: Cell) -> Box:
    """A cell's value with its emphasis."""
    box = Box("--", 5) if cell.value is None else inline(cell.value)
    if cell.italic and cell.value:
        return Box(rf"\textit{{{box.source}}}", 1.03 * box.width + 1.5)
    # Bold figures are as wide as the others in Computer Modern, but not in every font.
    return Box(rf"\textbf{{{box.source}}}", 1.05 * box.width) if cell.bold else box


def error(cell: Cell) -> Box:
    """A cell's error in parentheses, if it shows one."""
    return Box("", 0) if cell.error is None else inline(("(", *parts(cell.error), ")"))
