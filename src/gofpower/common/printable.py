"""Text that can be printed where the output is not Unicode, as when Windows redirects it to a file."""

import re
import sys
import unicodedata
from typing import TextIO

_SPELT = {
    "±": "+/-", "∓": "-/+", "×": "x", "·": "*", "⋅": "*", "∗": "*", "⋆": "*", "•": "*", "∘": "o", "÷": "/", "⁄": "/",
    "−": "-", "‐": "-", "–": "-", "—": "--", "‘": "'", "’": "'", "′": "'", "“": '"', "”": '"', "⋯": "...", "†": "+",
    "‡": "++", "→": "->", "←": "<-", "↦": "->", "⇒": "=>", "≈": "~=", "∼": "~", "≠": "!=", "≤": "<=", "≥": ">=",
    "⟨": "<", "⟩": ">", "‖": "||", "⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "∂": "d", "∈": "in", "∉": "not in",
    "∝": "proportional to", "√": "sqrt", "∞": "inf", "∫": "integral", "∑": "sum", "∏": "product", "°": "deg",
    "§": "section", "£": "GBP", "€": "EUR", "¥": "JPY", "Æ": "AE", "æ": "ae", "Ø": "O", "ø": "o", "ß": "ss", "ı": "i",
    "Ł": "L", "ł": "l", "Œ": "OE", "œ": "oe", "Đ": "D", "đ": "d", "λ": "lambda", "Λ": "Lambda",
}  # fmt: skip
_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar"}
_RAISED = re.compile("[⁰¹²³⁴-⁾ⁿⁱᵀᵃ-ᵛʲ]+")
_LOWERED = re.compile("[₀-ₜᵢ-ᵥⱼ]+")
_MARKED_SYMBOL = re.compile(rf"(?<![^\W\d_])([^\W\d_])([{''.join(_ACCENTS)}])(?![^\W\d_])")


def _script(mark: str, found: re.Match[str]) -> str:
    inside = unicodedata.normalize("NFKC", found[0])
    return f"{mark}{inside}" if re.fullmatch(r"\d+|.|\(.*\)", inside) else f"{mark}({inside})"


def _spelt(character: str) -> str:
    if character.isascii() or character in _SPELT:
        return _SPELT.get(character, character)
    if unicodedata.combining(character):
        return "/" if character == "\u0338" else ""  # the stroke that negates a sign
    if (simpler := unicodedata.normalize("NFKD", character)) != character:
        return "".join(map(_spelt, simpler))
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and " LETTER " in name:
        return name.split()[-1].title() if "CAPITAL" in name else name.split()[-1].lower()
    if name and unicodedata.category(character).startswith("S"):
        return f"<{name.lower()}>"
    return character.encode("ascii", "backslashreplace").decode()


def _in_context(found: re.Match[str]) -> str:
    """A symbol that becomes a word is set apart from the letters beside it."""
    word, text = _spelt(found[0]), found.string
    if len(word) < 2 or unicodedata.name(found[0], "").startswith("LATIN"):
        return word
    before, after = text[: found.start()][-1:], text[found.end() : found.end() + 1]
    left = word[0].isalpha() and before.isascii() and before.isalpha()
    right = word[-1].isalpha() and (after.isalpha() or (after.isalnum() and not found[0].isalpha()))
    return " " * left + word + " " * right


def as_ascii(text: str) -> str:
    """Greek letters and signs are spelt out, and accents are dropped."""
    text = _RAISED.sub(lambda found: _script("^", found), text)
    text = _LOWERED.sub(lambda found: _script("_", found), text)
    text = _MARKED_SYMBOL.sub(lambda found: f"{found[1]}_{_ACCENTS[found[2]]}", unicodedata.normalize("NFD", text))
    return re.sub(r"[^\0-\x7f]", _in_context, unicodedata.normalize("NFC", text))  # or ≠ would become =


def printable(text: str, stream: TextIO | None = None) -> str:
    """The text itself if the stream, by default standard output, can take it, and else `as_ascii`."""
    if text.isascii():
        return text
    try:
        text.encode(getattr(stream or sys.stdout, "encoding", None) or "utf-8")
    except (UnicodeError, LookupError):
        return as_ascii(text)
    return text
