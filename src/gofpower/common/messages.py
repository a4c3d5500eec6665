"""Wording that many error messages share."""

import difflib
from collections.abc import Iterable


def brief(value: object) -> str:
    """`repr`, cut to a length that fits in a message."""
    huge = isinstance(value, int) and value.bit_length() > 256
    text = "a number of more than 77 digits" if huge else repr(value)
    return text if len(text) <= 80 else text[:77] + "..."


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence that suggests the known names closest to a misspelt one."""
    word, names = word[:80].lower(), {name.lower(): name for name in known}
    close = difflib.get_close_matches(word, names, 3, 0.7)
    close += [name for name in names if len(word) > 2 and word in name and name not in close]
    close = close[:4] or difflib.get_close_matches(word, names, 2, 0)
    return f"Did you mean {' or '.join(repr(names[name]) for name in close)}?" if close else ""
