"""What a user pastes or uploads: a sample, or a study file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import gofpower as gp

from ..numerics.arrays import Vector
from .form_fields import number
from .scripts import call, literal

LARGEST_UPLOAD = 10 * 2**20
TOO_LARGE = f"The file is larger than the page's limit of {LARGEST_UPLOAD >> 20} MiB"
LONGEST_TEXT = 2**20


@dataclass(frozen=True, eq=False)
class Data:
    """`statement` is Python that gives `x` these values."""

    values: Vector
    description: str
    statement: str


def _described(column: Any, source: str) -> str:
    name = f", column “{column.name}”" if column.name else ""
    empty = f" Empty cells left out: {column.empty:,}." if column.empty else ""
    first = ", ".join(f"{value:.10g}" for value in column.values[:4]) + ", …" * (len(column.values) > 4)
    return " ".join([f"{source}{name}: {len(column.values):,} values ({first}).{empty}", *column.notes])


def options(typed: Mapping[str, str]) -> dict[str, Any]:
    """The keywords of `read_column` that are not blank."""
    return {name: number(text) if name == "header" else text for name, text in typed.items() if text}


def pasted(text: str, keywords: Mapping[str, Any]) -> Data:
    if not text.strip():
        raise ValueError("Paste your values here, or upload a file")
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"The text is longer than the limit of {LONGEST_TEXT:,} characters: upload it as a file")
    found = gp.read_column(text.encode(), **keywords)
    return Data(found.values, _described(found, "Pasted data"), f"x = {literal(found.values.tolist())}")


def uploaded(name: str, content: bytes, keywords: Mapping[str, Any]) -> Data:
    found = gp.read_column(content, **keywords)
    statement = call("x = gp.read_column", literal(name), keywords) + ".values"
    return Data(found.values, _described(found, name), statement)


def study_text(content: bytes) -> str:
    """A study file as it was written. It is not parsed yet, so that a mistake in it can be mended in the page."""
    if len(content) > LONGEST_TEXT:
        raise ValueError(f"A study file is limited to {LONGEST_TEXT >> 20} MiB")
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeError:
        raise ValueError("It is not text in UTF-8 or UTF-16") from None
