"""What a Python function reads from outside itself."""

import contextlib
import hashlib
import os
import sys
import sysconfig
from collections.abc import Iterator
from types import CodeType, FunctionType
from typing import Any

PLAIN = (type(None), bool, int, float, complex, str, bytes, range)
_LIBRARY_FOLDERS = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})


def library_version(module_name: str | None) -> str | None:
    """The version of an installed package, or None for a user's own code."""
    top = sys.modules.get((module_name or "").partition(".")[0])
    if top is None or top.__name__ == "__main__":
        return None
    if top.__name__ in sys.stdlib_module_names or top.__name__ == "gofpower":
        return ""
    path = getattr(top, "__file__", None) or ""
    installed = path.startswith(_LIBRARY_FOLDERS) or "site-packages" in path
    return getattr(top, "__version__", None) if installed else None


def code_parts(code: CodeType) -> Iterator[object]:
    """What code does, without where it stands in its file."""
    yield code.co_code, code.co_names, code.co_varnames
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from code_parts(constant)
        else:
            yield sorted(map(repr, constant)) if isinstance(constant, frozenset) else constant


def digest(parts: Iterator[object]) -> str:
    """A hash of the parts' text."""
    found = hashlib.sha256()
    try:
        for part in parts:
            found.update(repr(part).encode(errors="backslashreplace"))
    except RecursionError:
        found.update(os.urandom(16))
    return found.hexdigest()


def global_names(code: CodeType) -> Iterator[str]:
    """The globals and attributes that code names, in nested functions too."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from global_names(constant)


def referenced_values(function: FunctionType) -> Iterator[Any]:
    """The globals and closure variables that a function reads."""
    for name in dict.fromkeys(global_names(function.__code__)):
        if name in function.__globals__:
            yield function.__globals__[name]
    for cell in function.__closure__ or ():
        with contextlib.suppress(ValueError):  # a variable not yet assigned
            yield cell.cell_contents
