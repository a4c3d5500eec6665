"""Keep a user's text as text in each format."""

import html
import re
import unicodedata
from typing import Any

from .latex_characters import source_of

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


def unsettable(text: str) -> list[str]:
    """The characters of a text that pdflatex has no glyph for."""
    return [c for c in unicodedata.normalize("NFC", one_line(text)) if source_of(c) is None]


def typesettable(text: str) -> str:
    """One line in which each character that pdflatex has no glyph for is its code point, such as [U+4E2D]."""
    return "".join(_code_point(c) if source_of(c) is None else c for c in unicodedata.normalize("NFC", one_line(text)))


def latex(text: str) -> str:
    """Text as ASCII that pdflatex sets with no package."""
    escaped = "".join(source_of(c) or "" for c in typesettable(text))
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
