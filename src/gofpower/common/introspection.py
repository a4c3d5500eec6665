"""What a Python function reads from outside itself."""

import contextlib
from collections.abc import Iterator
from types import CodeType, FunctionType
from typing import Any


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
