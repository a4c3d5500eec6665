"""Estimate how wide LaTeX sets something, in points of 10-point Computer Modern. Estimates err on the wide side."""

import functools
import unicodedata

from .latex_maths import Node

_BY_WIDTH = {
    1.7: "\u2009",
    2.8: "!',.:;[]il|",
    3.4: " -fj",
    4.0: "()Irst_",
    4.5: "cez",
    5.0: "$*/0123456789?\\^`ago{}~",
    5.6: '"JSbdhknpquvxy',
    6.6: "FLZ",
    7.3: "BCEPTw",
    7.8: "&+<=>@ADGHKNOQRUVXY",
    8.4: "#%m",
    10.3: "MWΜÆŒ∞₩",
    13.4: "—…≤≥≠≈∼∈→←↔⇒≡≃≪≫∝∉⊂⊆⊥⩽⩾©®™‰№℃",
}
_WIDTHS = {character: width for width, characters in _BY_WIDTH.items() for character in characters}
_OTHER = 8.4
# What mathematics adds to a character: italic corrections, and the space around an operator.
_IN_MATH = (
    {"f": 2.7, "r": 0.9, "j": 1.4, ",": 1.7, "-": 8.9}
    | dict.fromkeys("+*±×·∗⋆∘", 4.5)
    | dict.fromkeys("=<>:≤≥≠≈∼→∈", 5.6)
)
_SCRIPT = 0.87


@functools.lru_cache(4096)
def text_width(text: str) -> float:
    """The width of text in the upright face."""
    return sum(_WIDTHS.get(c) or _composed_width(c) for c in text)


def _composed_width(character: str) -> float:
    letters = [c for c in unicodedata.normalize("NFKD", character) if not unicodedata.combining(c)]
    return sum(_WIDTHS.get(c, _OTHER) for c in letters)


def math_width(node: Node) -> float:
    """The width of mathematics."""
    if node.kind == "unknown":
        return max(text_width(node.text), 20)
    if node.kind in ("math", "text"):
        slant = 1.7 if node.text.isupper() else 0.7 if node.text.islower() else 0
        return text_width(node.text) + (_IN_MATH.get(node.text, slant) if node.kind == "math" else 0)
    total, previous = 0.0, ("", 0.0)
    for child in node.children:
        width = math_width(child)
        stacked = {child.kind, previous[0]} == {"_", "^"}
        total += max(width - previous[1], 0) if stacked else width
        previous = child.kind, width
    if node.kind in ("_", "^"):
        return _SCRIPT * total + 0.5
    return (
        total + 8.4 if node.kind == "sqrt" else total * (1.2 if node.text in ("mathbf", "boldsymbol", "mathcal") else 1)
    )
