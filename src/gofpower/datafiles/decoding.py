"""Bytes as text."""

import codecs
import contextlib
import re

from ..common.messages import brief

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# All of these keep digits and separators where ASCII has them, so a wrong guess can spoil a name but not a number.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp932", "gbk", "cp949", "cp950", "mac_roman"),
)
_SAMPLE = 65_536


def _declared(content: bytes) -> str | None:
    """The encoding that a byte-order mark gives, or the zero bytes of UTF-16 without one."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:_SAMPLE:2], content[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 10:
            return encoding
    return None


def _appears(name: str, text: str) -> bool:
    return name.strip().casefold() in text[:_SAMPLE].casefold()


def _code_page(content: bytes, wanted: str) -> str:
    """The likeliest code page. One in which the name of the wanted column appears comes first."""
    from charset_normalizer import from_bytes

    first = next(re.finditer(rb"[\x80-\xff]", content)).start()
    lines = content[max(first - 200, 0) : first + _SAMPLE].splitlines()
    sample = b"\n".join([line for line in lines[:-1] if not line.isascii()] or lines)
    possible = []
    for page in _CODE_PAGES:
        with contextlib.suppress(UnicodeDecodeError):
            text = sample.decode(page)
            if not wanted.isascii() and _appears(wanted, text):
                return page
            possible.append(page)
    words = re.findall(rb"[A-Za-z\x80-\xff]+", sample)
    if possible[0] == "cp1252" and not any(re.search(rb"[\x80-\xff]{3}", word) for word in words):
        return "cp1252"  # a few accents are too little for a detector to go on
    best = from_bytes(sample, cp_isolation=possible).best()
    return best.encoding if best else possible[0]


def _text(content: bytes, encoding: str | None, wanted: str, notes: list[str]) -> str:
    stated = encoding or _declared(content)
    try:
        return content.decode(stated or "utf-8")
    except LookupError:
        raise ValueError(f"encoding must be a name such as 'utf-8' or 'cp1252', not {brief(encoding)}") from None
    except UnicodeDecodeError as error:
        row = content[: error.start].count(b"\n") + 1
        if encoding or stated not in (None, "utf-8"):
            raise ValueError(
                f"row {row} is not valid {stated}: the file is cut short, or in another encoding"
            ) from None
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    mostly_utf8 = len(text) - len(text.encode("ascii", "ignore")) >= 2 * damaged
    if stated or (mostly_utf8 and (wanted.isascii() or _appears(wanted, text))):
        notes.append(f"Row {row} has a byte that is not UTF-8.")
        return text
    page = _code_page(content, wanted)
    notes.append(f"The file is not UTF-8, and was read as {page}.")
    return content.decode(page, "replace")


def decode(content: bytes, encoding: str | None, wanted: str, notes: list[str]) -> str:
    """The text, with every line ending in a line feed."""
    text = _text(content, encoding, wanted, notes).lstrip("\ufeff").rstrip("\x1a\0")
    if len(re.findall(r"[\0-\x08\x0e-\x1a]", text[:_SAMPLE])) > 2 + len(text[:_SAMPLE]) / 50:
        raise ValueError("the file is not text or an xlsx workbook: save it as CSV or xlsx, or set its encoding")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(ending, "\n")
    return text
