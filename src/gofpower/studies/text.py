"""From the bytes of a study file to its keys."""

import json
import re
import tomllib
from typing import Any

LARGEST_FILE = 2**20

# The TOML parser takes time and memory quadratic in the depth of a dotted key.
_DEEP_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){40}""")


def _as_typed(text: str) -> str:
    """Without what a web page, a mail or an old editor adds: hard spaces, a code fence, other line ends."""
    text = re.sub("[\u00a0\u2007\u202f]", " ", re.sub(r"\r\r?\n|\r", "\n", text))
    return re.sub(r"(?m)^```\w*[ \t]*$", "", text)


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return tomllib.loads(_as_typed(text))


def parse(content: str | bytes) -> dict[str, Any]:
    """Read TOML in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    if not isinstance(content, str | bytes):
        raise TypeError(f"a study's text must be str or bytes, not {type(content).__name__}")
    if len(content) > LARGEST_FILE:
        raise ValueError(f"it is larger than the limit of {LARGEST_FILE >> 20} MiB")
    try:
        text = content if isinstance(content, str) else content.decode(json.detect_encoding(content))
        text.encode()  # refuses half of a surrogate pair, which could not be printed or saved
    except UnicodeError as error:
        raise ValueError(f"it is not text in UTF-8 or UTF-16 ({error}). Save it as UTF-8") from None
    if _DEEP_KEY.search(_as_typed(text)):
        raise ValueError("it has a key with too many dots")
    try:
        return _loads(text.removeprefix("\ufeff"))
    except RecursionError:
        raise ValueError("its brackets are nested too deeply") from None
    except ValueError as error:
        curly = ". Its quotation marks must be straight, not curly" if re.search(r"[=\[,]\s*[“”„‘’]", text) else ""
        raise ValueError(f"it is not valid TOML: {error}{curly}") from None
