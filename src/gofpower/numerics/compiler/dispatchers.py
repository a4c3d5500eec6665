"""numba's dispatchers, with the project's options, cache and pipeline."""

from typing import Any

import numba

from .kernel_cache import KernelCache, file_digest
from .vectorizer_hints import HintedCompiler

# "contract" allows fused multiply-add. Full fastmath would assume that NaN and infinity never occur.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}


def _dispatcher(function: Any, **options: Any) -> Any:
    file_digest(function.__code__.co_filename)
    dispatcher = numba.njit(**_OPTIONS, **options)(function)
    dispatcher._cache = KernelCache(function)
    return dispatcher


def kernel_dispatcher(function: Any) -> Any:
    """For a loop that Python calls."""
    return _dispatcher(function, nogil=True, pipeline_class=HintedCompiler)


def inline_dispatcher(function: Any) -> Any:
    """For a function that kernels call."""
    return _dispatcher(function, forceinline=True)
