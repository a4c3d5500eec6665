"""The decorators that compiled code is written with."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from .compiler.dispatchers import inline_dispatcher, kernel_dispatcher

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile a loop over a block on first use, cache it on disk, and release the GIL while it runs."""
    return cast(F, kernel_dispatcher(function))


def inline(function: F) -> F:
    """Compile a small function into the kernels that call it, so that their loops still vectorise."""
    return cast(F, inline_dispatcher(function))


def specialized(loop: F, scalar: Callable[..., Any]) -> F:
    """Compile `loop`, a closure over `scalar`, under that function's name: compiled symbols must be unique."""
    loop.__name__ = f"{scalar.__name__}_{loop.__name__}"
    loop.__qualname__ = f"{scalar.__module__}.{loop.__name__}"
    return kernel(loop)


def per_n(function: F) -> F:
    """Remember constants that depend only on n and parameters. Callers must not write to them."""
    return cast(F, functools.lru_cache(maxsize=16)(function))
