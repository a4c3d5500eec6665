"""The bytes of a data file, and the limits on its size."""

import os
from typing import IO, Any, TypeAlias

from ..common.messages import brief

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes]

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 30_000_000


def refuse_past(limit: int, amount: int, unit: str) -> None:
    if amount > limit:
        raise ValueError(f"the file has more than {limit:,} {unit}, which is the limit")


def read_bytes(source: Any) -> bytes:
    """The content of a path, of bytes or of a binary file object. Nothing past the limit is read."""
    if isinstance(source, str | os.PathLike):
        if isinstance(source, str) and "\n" in source:
            raise ValueError(f"source {brief(source)} is taken as a path: give the text itself as text.encode()")
        with open(source, "rb") as file:
            refuse_past(MAX_BYTES, os.fstat(file.fileno()).st_size, "bytes")
            return read_bytes(file)
    if isinstance(source, bytes | bytearray | memoryview):
        refuse_past(MAX_BYTES, len(source), "bytes")
        return bytes(source)
    if not hasattr(source, "read"):
        raise TypeError(f"source must be a path, bytes or a binary file object, not {brief(source)}")
    content = bytearray()
    while part := source.read(1 << 20):
        if isinstance(part, str):
            raise TypeError("source must be opened in binary mode ('rb'), so that its encoding can be found")
        content += part
        refuse_past(MAX_BYTES, len(content), "bytes")
    return bytes(content)
