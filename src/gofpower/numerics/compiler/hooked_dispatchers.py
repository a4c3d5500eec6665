"""Dispatchers that use the project's cache and pipeline, and that Ctrl-C cannot leave half compiled."""

import contextlib
import functools
import gc
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, Self

import numba
from numba.core import errors, registry
from numba.core.compiler_lock import global_compiler_lock

from ...common.interrupts import interruptible
from .fallback import report_missing_hook
from .kernel_cache import KernelCache, file_digest
from .pipelines import InlinedCompiler, KernelCompiler


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """The compiler makes so many objects that Python would search all of its memory for cycles again and again."""
    with contextlib.ExitStack() as stack:
        if gc.isenabled():
            stack.callback(gc.enable)
            gc.disable()
        yield


class _Hooked(registry.CPUDispatcher):
    _private_options: ClassVar[dict[str, bool]] = {"nopython": True, "no_cfunc_wrapper": True}
    _pipeline: ClassVar[type]
    _cache: Any
    _compiler: Any

    @classmethod
    def of(cls, function: Callable[..., Any], options: dict[str, Any]) -> Self:
        """`options` are those of `numba.njit`."""
        file_digest(function.__code__.co_filename)
        self = cls(function, locals={}, targetoptions=options | cls._private_options, pipeline_class=cls._pipeline)
        for hook in ("_cache", "_compiler"):
            getattr(self, hook)  # to set one that numba no longer reads would fail in silence
        if issubclass(cls, Kernel):
            self._cache = KernelCache(function, cls.__name__)
        return self

    @property
    def _public_options(self) -> dict[str, Any]:
        return {name: value for name, value in self.targetoptions.items() if name not in self._private_options}

    @interruptible
    def compile(self, sig: Any) -> Any:
        turn = getattr(self._cache, "turn", contextlib.nullcontext())
        with global_compiler_lock, _without_garbage_collection(), turn:
            return self._compile_or_fall_back(sig)

    def _compile_or_fall_back(self, sig: Any) -> Any:
        try:
            return super().compile(sig)
        except (errors.TypingError, errors.ForceLiteralArg, Warning):
            raise
        except Exception as error:
            cause = error
        # Either a hook has changed or the function is at fault. numba's own pipeline tells which.
        hooked, plain = (self._compiler, self._cache), numba.njit(**self._public_options)(self.py_func)
        self._compiler, self._cache = plain._compiler, plain._cache
        try:
            entry_point = super().compile(sig)
        except Exception:
            self._compiler, self._cache = hooked
            raise
        report_missing_hook(cause)
        return entry_point


class Kernel(_Hooked):
    """A function that Python calls."""

    _pipeline = KernelCompiler


class Inlined(_Hooked):
    """A function that kernels call. It has no wrapper for Python, no machine code of its own, and so no cache."""

    _pipeline = InlinedCompiler
    _private_options: ClassVar[dict[str, bool]] = _Hooked._private_options | {"no_cpython_wrapper": True}

    @functools.cached_property
    def _for_python(self) -> Kernel:
        return _Wrapped.of(self.py_func, self._public_options)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self._for_python(*args, **kwargs)


class _Wrapped(Kernel):
    """A second copy of an inlined function, made if Python does call it. Its name keeps it apart in the cache."""
