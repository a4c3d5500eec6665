"""Results as versioned JSON.

A document is `{"format": 2, "kind": ..., "result": ...}`. The result mirrors its class's fields, without leading
underscores. JSON has no NaN or infinity, so these are the strings "nan", "inf" and "-inf".
"""

import dataclasses
import functools
import json
import math
import os
import types
import typing
from pathlib import Path
from typing import Any

import numpy as np

from ..common.atomic_write import write_atomically
from ..common.messages import brief
from .migration import from_format_1

FORMAT = 2
LARGEST_FILE = 2**31

_NOT_STORED = ("live",)
_RANGES = {
    **dict.fromkeys(("power", "se", "se_left", "se_right", "ci_low", "ci_high", "pvalue"), (0, 1)),
    **dict.fromkeys(("level", "lower_share"), (0, 1)),
    **dict.fromkeys(("n", "n_low", "n_high", "n_max", "M", "M_null", "bootstrap"), (1, 2**62)),
    **dict.fromkeys(("failed", "replicates", "null_replicates", "dropped"), (0, 2**62)),
    "alter": (0, 4),
}
"""What a field of this name may hold, in any record, unless it is NaN or None."""


@functools.cache
def _fields(kind: Any) -> dict[str, Any]:
    hints = typing.get_type_hints(kind)
    names = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else kind._fields
    return {name: hints[name] for name in names if name not in _NOT_STORED}


def _is_record(kind: Any) -> bool:
    return dataclasses.is_dataclass(kind) or hasattr(kind, "_fields")


def encode(value: Any, versions: bool = True) -> Any:
    """A result, or any part of one, as plain data."""
    if isinstance(value, float):
        return value if math.isfinite(value) else str(float(value))
    if isinstance(value, np.ndarray):
        return value.tolist() if np.isfinite(value).all() else encode(value.tolist())
    if _is_record(type(value)):
        kind: Any = type(value)
        names = [name for name in _fields(kind) if versions or name != "versions"]
        return {name.lstrip("_"): encode(getattr(value, name), versions) for name in names}
    return [encode(item, versions) for item in value] if isinstance(value, tuple | list) else value


def _decode_record(kind: Any, data: dict[str, Any], where: str) -> Any:
    fields = {name: hint for name, hint in _fields(kind).items() if name.lstrip("_") in data}
    values = {
        name: decode(hint, data[name.lstrip("_")], f"{where}.{name.lstrip('_')}") for name, hint in fields.items()
    }
    for name, (low, high) in _RANGES.items():
        if type(value := values.get(name, math.nan)) in (int, float) and (value < low or value > high):
            raise ValueError(f"{where}.{name} cannot be {brief(value)}")
    try:
        return kind(**values)
    except TypeError:
        absent = [name.lstrip("_") for name in _fields(kind) if name not in fields]
        raise ValueError(f"{where} lacks {', '.join(absent)}") from None


def _decode_array(data: list[Any], where: str) -> Any:
    try:
        array = np.array(data, np.float64)
    except (ValueError, TypeError, OverflowError):
        raise ValueError(f"{where} is not an array of numbers") from None
    array.flags.writeable = False
    return array


def decode(kind: Any, data: Any, where: str) -> Any:
    """Plain data as the annotated type, or a ValueError that says where it does not fit."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        return None if data is None else decode(inner[0], data, where)
    if isinstance(data, dict) and _is_record(kind):
        return _decode_record(kind, data, where)
    if isinstance(data, list) and kind is np.ndarray:
        return _decode_array(data, where)
    if isinstance(data, list) and origin is tuple and (inner[-1] is ... or len(inner) == len(data)):
        return tuple(decode(inner[0 if inner[-1] is ... else k], item, f"{where}[{k}]") for k, item in enumerate(data))
    if kind is float and (data in ("nan", "inf", "-inf") or (type(data) is int and abs(data) < 2**63)):
        return float(data)
    if type(data) is kind:
        return data
    raise ValueError(f"{where} cannot be {brief(data)}")


def write_document(path: str | os.PathLike[str], kind: str, result: Any) -> None:
    """Write an encoded result."""
    write_atomically(path, json.dumps({"format": FORMAT, "kind": kind, "result": result}, allow_nan=False) + "\n")


def read_document(path: str | os.PathLike[str]) -> tuple[Any, Any]:
    """The kind and the encoded result in a file. Raises ValueError if it is not one that this version can read."""
    file = Path(path).expanduser()
    if file.stat().st_size > LARGEST_FILE:
        raise ValueError(f"it is larger than the limit of {LARGEST_FILE >> 30} GiB")
    try:
        document = json.loads(file.read_bytes())
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is not JSON, or it is cut short ({error})") from None
    if not isinstance(document, dict) or type(document.get("format")) is not int or document["format"] < 1:
        raise ValueError("it has no format number, so it was not written by `save`")
    if document["format"] > FORMAT:
        raise ValueError(f"it has format {brief(document['format'])}, which needs a newer gofpower")
    if document["format"] == 1:
        from_format_1(document.get("result"))
    return document.get("kind"), document.get("result")
