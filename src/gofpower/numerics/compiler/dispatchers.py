"""numba's dispatchers, with the project's options, and with its cache and pipeline where numba has the hooks."""

from collections.abc import Callable
from typing import Any

import numba

from .fallback import report_missing_hook

# "contract" allows fused multiply-add. Full fastmath would assume that NaN and infinity never occur.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract"}}
_KERNEL = _OPTIONS | {"nogil": True}
_INLINE = _OPTIONS | {"forceinline": True}


def _dispatcher(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    try:
        from .hooked_dispatchers import Inlined, Kernel

        return (Kernel if options is _KERNEL else Inlined).of(function, options)
    except Exception as error:
        # Without numba's own cache, which would miss edits to the functions that this one calls.
        plain = numba.njit(**options)(function)
        report_missing_hook(error)
        return plain


def kernel_dispatcher(function: Callable[..., Any]) -> Any:
    """For a loop that Python calls."""
    return _dispatcher(function, _KERNEL)


def inline_dispatcher(function: Callable[..., Any]) -> Any:
    """For a function that kernels call."""
    return _dispatcher(function, _INLINE)
