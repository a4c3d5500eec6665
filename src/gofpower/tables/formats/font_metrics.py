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
    5.0: "$*/0123456789?\\^`´ago{}~",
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
_ITALIC_BY_WIDTH = {
    3.5: "il",
    4.0: "tι",
    4.5: "bcεℓ",
    5.0: "ejoqrsδθξ",
    5.5: "adgkpvyzIζηρτ",
    6.0: "fhnuxγκλνυφ",
    6.5: "JαβμπσχΓ",
    7.0: "LSψωΛΞ",
    7.5: "wATΠΣΦΩ",
    8.0: "CEFGOPQRUZΘΥΨ",
    8.5: "BVYΔ",
    9.0: "mD",
    9.5: "HKNX",
    11.0: "MW",
}
_IN_MATH = {c: width for width, characters in _ITALIC_BY_WIDTH.items() for c in characters} | {"-": 7.8, "'": 3.2}
"""Widths with the italic correction, where they differ from those of text."""

_SPACE_AROUND = {",": 1.7} | dict.fromkeys("-+*±×·∗⋆∘", 4.5) | dict.fromkeys("=<>:≤≥≠≈∼→∈", 5.6)
_SCRIPT = 0.87


@functools.lru_cache(4096)
def text_width(text: str) -> float:
    """The width of text in the upright face."""
    return sum(_WIDTHS.get(c) or _composed_width(c) for c in text)


def _composed_width(character: str) -> float:
    letters = [c for c in unicodedata.normalize("NFKD", character) if not unicodedata.combining(c)]
    return max(sum(_WIDTHS.get(c, _OTHER) for c in letters), _IN_MATH.get(character, 0))


def math_width(node: Node, spaced: bool = True) -> float:
    """The width of mathematics. Operators are not `spaced` in a script, or as the sign of a number."""
    if node.kind == "unknown":
        return max(text_width(node.text), 20)
    if node.kind == "text":
        return text_width(node.text)
    if node.kind == "math":
        return (_IN_MATH.get(node.text) or text_width(node.text)) + spaced * _SPACE_AROUND.get(node.text, 0)
    total, previous, previous_width = 0.0, Node("math", "("), 0.0
    for child in node.children:
        is_sign = child.text == "-" and previous.text in ("(", ",")
        width = math_width(child, spaced and not is_sign and node.kind not in ("_", "^"))
        total += max(width - previous_width, 0) if {child.kind, previous.kind} == {"_", "^"} else width
        previous, previous_width = child, width
    if node.kind in ("_", "^"):
        return _SCRIPT * total + 0.7
    return (
        total + 8.4 if node.kind == "sqrt" else total * (1.2 if node.text in ("mathbf", "boldsymbol", "mathcal") else 1)
    )
