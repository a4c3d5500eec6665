"""Keep a user's text as text in each format."""

import html
import re
import unicodedata
from typing import Any

from .latex_maths import SYMBOLS

_LATEX = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    '"': r"\texttt{\char34}",
    "`": r"\textasciigrave{}",
    # After the end of a row, these would be read as its arguments.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    **{letter: rf"\ensuremath{{\{name}}}" for name, letter in SYMBOLS.items()},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{
        letter: rf"\{name}{{}}"
        for letter, name in zip("ßæÆœŒøØłŁı", ("ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"), strict=True)
    },
    **{letter: rf"\textsuperscript{{{digit}}}" for digit, letter in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{letter: rf"\textsubscript{{{digit}}}" for digit, letter in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    "−": r"\ensuremath{-}",
    "°": r"\ensuremath{^\circ}",
    "‘": "{`}",
    "’": "{'}",
    "“": "{``}",
    "”": "{''}",
    "µ": r"\ensuremath{\mu}",
    "…": r"\dots{}",
}
_LATEX_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327", "`'^~=u.\"rHvdc", strict=True)
)
_TURNS_TEXT_AROUND = re.compile("[\u202a-\u202e\u2066-\u2069]")


def _code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def one_line(text: str) -> str:
    """Text without line breaks, and with the characters that could steer a terminal spelt out."""
    if text.isprintable():
        return text
    return "".join(
        _code_point(c) if unicodedata.category(c) in ("Cc", "Cs") or _TURNS_TEXT_AROUND.match(c) else c
        for c in re.sub(r"\s+", " ", text)
    )


def _accented(character: str) -> str | None:
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha() and all(mark in _LATEX_ACCENTS for mark in marks)):
        return None
    for mark in marks:
        dotless = letter == "i" and _LATEX_ACCENTS[mark] not in "dc"
        letter = "\\" + _LATEX_ACCENTS[mark] + (r"{\i}" if dotless else f"{{{letter}}}")
    return letter


def typesettable(text: str) -> str:
    """One line in which each character that pdflatex has no glyph for is its code point, such as [U+4E2D]."""
    return "".join(
        c if c.isascii() or c in _LATEX or _accented(c) else _code_point(c)
        for c in unicodedata.normalize("NFC", one_line(text))
    )


def latex(text: str) -> str:
    """Text as ASCII that pdflatex sets with no package."""
    escaped = "".join(_LATEX.get(c) or (c if c.isascii() else _accented(c) or "") for c in typesettable(text))
    return re.sub(r"(?<=-)(?=-)|(?<=,)(?=,)", "{}", escaped)  # no ligatures


def latex_comment(text: str) -> str:
    """Text that stays within a comment, whatever the encoding of the document."""
    return one_line(text).encode("ascii", "backslashreplace").decode().replace("^^", "^ ^")


def html_attribute(text: str) -> str:
    """Text for a quoted attribute, or for an element that can hold no other."""
    return html.escape(one_line(text))


def html_text(text: str) -> str:
    """Text for an element. MathJax pairs no delimiters across elements, so each stands in one of its own."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html_attribute(text))


def markdown(text: str) -> str:
    """Text for a cell or a paragraph of Markdown, which MathJax may read afterwards."""
    escaped = html.escape(one_line(text), quote=False)
    # An underscore within a word is never emphasis.
    escaped = re.sub(r"[\\`*\[\]|$#~^@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.", r"\\\g<0>", escaped)
    escaped = re.sub(r"\\[\\$]|\\.", lambda m: f"<span>{m[0]}</span>" if m[0][1] in "\\$" else m[0], escaped)
    return re.sub(r"^(?:(\d+)(?=[.)](?: |$))|(?=[-+=](?![\d.]|inf)))", r"\1\\", escaped.strip())  # no list or rule


def spreadsheet(value: Any) -> Any:
    """A cell of a CSV file. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    is_formula = isinstance(value, str) and re.match(r"[\t\r]|\s*[-=+@]", value)
    return "'" + value if is_formula else value
