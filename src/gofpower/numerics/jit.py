"""The compile options, set once."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from .cache import KernelCache, file_digest
from .hints import HintedCompiler

F = TypeVar("F", bound=Callable[..., Any])

# "contract" allows fused multiply-add. Full fastmath would assume that NaN and infinity never occur.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}


def _compile(function: Any, **options: Any) -> Any:
    file_digest(function.__code__.co_filename)
    dispatcher = numba.njit(**_OPTIONS, **options)(function)
    dispatcher._cache = KernelCache(function)
    return dispatcher


def kernel(function: F) -> F:
    """Compile a loop over a block on first use, cache it on disk, and release the GIL while it runs."""
    return cast(F, _compile(function, nogil=True, pipeline_class=HintedCompiler))


def inline(function: F) -> F:
    """Compile a small function into the kernels that call it, so that their loops still vectorise."""
    return cast(F, _compile(function, forceinline=True))


def specialized(loop: F, scalar: Callable[..., Any]) -> F:
    """Compile `loop`, a closure over `scalar`, under that function's name: compiled symbols must be unique."""
    loop.__name__ = f"{scalar.__name__}_{loop.__name__}"
    loop.__qualname__ = f"{scalar.__module__}.{loop.__name__}"
    return kernel(loop)


def per_n(function: F) -> F:
    """Remember constants that depend only on n and parameters. Callers must not write to them."""
    return cast(F, functools.lru_cache(maxsize=16)(function))
