"""An on-disk cache of compiled kernels that cannot go stale or hand out damaged code.

numba's own cache watches only the file that defines a function, trusts what it reads, and shares one
index between concurrent writers. This one keeps a checksummed file for each signature, stamped with
the source of everything that the kernel calls.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, cast

import numba
import numpy as np
from numba.core import caching, serialize
from numba.core.runtime import rtsys

from ...common.atomic_write import check_writable, write_disposable
from ...common.introspection import global_names, referenced_values

_SETTINGS = ("array_boxing", "dispatchers", "gil_spinlock", "intrinsics", "libraries", "pipelines", "vectorizer_hints")
_CHECKSUM_BYTES = 32


@functools.cache
def file_digest(path: str) -> bytes:
    """Hash of a source file. First asked for at import, so that it describes the code that is running."""
    try:
        return hashlib.sha256(Path(path).read_bytes()).digest()
    except OSError:
        return os.urandom(_CHECKSUM_BYTES)


def _with_attributes(function: FunctionType) -> Iterator[Any]:
    """What a function reads, with `module.name` for each name that it mentions."""
    for value in referenced_values(function):
        if isinstance(value, ModuleType):
            yield from (vars(value).get(name) for name in global_names(function.__code__))
        else:
            yield value


def _ingredients(function: FunctionType, seen: set[FunctionType]) -> Iterator[bytes]:
    seen.add(function)
    yield file_digest(function.__code__.co_filename)
    for value in _with_attributes(function):
        if isinstance(value, numba.core.dispatcher.Dispatcher):
            if value.py_func not in seen:
                yield from _ingredients(value.py_func, seen)
        elif isinstance(value, numba.core.extending._Intrinsic):
            yield file_digest(value._defn.__code__.co_filename)
        elif isinstance(value, np.ndarray):
            yield value.tobytes()
        elif isinstance(value, int | float | tuple | np.number):
            yield repr(value).encode()


class _FailsAtOnce:
    """numba tries a folder with `tempfile`, which on Windows all but never gives up on one that is read-only."""

    def ensure_cache_path(self: Any) -> None:
        os.makedirs(self.get_cache_path(), exist_ok=True)
        check_writable(self.get_cache_path())


class _Codec(caching.CompileResultCacheImpl):
    _locator_classes = tuple(
        type(locator.__name__, (_FailsAtOnce, locator), {})
        for locator in caching.CompileResultCacheImpl._locator_classes
    )


class KernelCache(caching.NullCache):
    """Stands in for a dispatcher's cache. Any trouble with the disk just means compiling again."""

    def __init__(self, function: Callable[..., Any], role: str = "") -> None:
        self._function, self._role = cast(FunctionType, function), role

    @functools.cached_property
    def _codec(self) -> Any:
        return _Codec(self._function)

    @functools.cached_property
    def _stamp(self) -> bytes:
        settings = [file_digest(str(Path(__file__).with_stem(name))) for name in _SETTINGS]
        versions = f"{numba.__version__} {np.__version__} {numba.config.BOUNDSCHECK}".encode()
        return b"".join([versions, *settings, *_ingredients(self._function, set())])

    def _checksum(self, payload: bytes) -> bytes:
        return hashlib.sha256(self._stamp + payload).digest()

    def _path(self, signature: Any, codegen: Any) -> Path:
        name = f"{self._function.__module__}.{self._function.__qualname__} {self._role}"
        variant = hashlib.sha256(f"{name} {signature} {codegen.magic_tuple()} {sys.version}".encode()).hexdigest()
        return Path(self._codec.locator.get_cache_path(), f"{self._function.__name__}-{variant[:20]}.nbc")

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            content = self._path(sig, target_context.codegen()).read_bytes()
        except (OSError, RuntimeError):  # RuntimeError: numba found no writable folder
            return None
        checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum != self._checksum(payload):
            return None
        # Running compiled code needs only numba's allocator. Loading its whole compiler would take a third of a second.
        rtsys.initialize(target_context)
        return self._codec.rebuild(target_context, pickle.loads(payload))

    def save_overload(self, sig: Any, cres: Any) -> None:
        with contextlib.suppress(OSError, RuntimeError):
            if not self._codec.check_cachable(cres):
                return
            path = self._path(sig, cres.codegen)
            payload = serialize.dumps(self._codec.reduce(cres))
            path.parent.mkdir(parents=True, exist_ok=True)
            write_disposable(path, self._checksum(payload) + payload)
