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
from numba.core import caching, compiler, serialize
from numba.core.runtime import rtsys

from ...common.atomic_write import write_disposable
from ...common.introspection import global_names, referenced_values
from .blas_probe import skip_blas_probe
from .cache_folders import folders_for
from .first_run import turn_to_compile

_SETTINGS = (
    "array_boxing",
    "dispatchers",
    "gil_spinlock",
    "intrinsics",
    "libraries",
    "packs",
    "pipelines",
    "vectorizer_hints",
)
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


class KernelCache(caching.NullCache):
    """Stands in for a dispatcher's cache. Any trouble with the disk just means compiling again."""

    def __init__(self, function: Callable[..., Any], role: str = "") -> None:
        self._function, self._role = cast(FunctionType, function), role
        self.turn = contextlib.ExitStack()  # from a miss until the dispatcher is done compiling

    @functools.cached_property
    def _folders(self) -> tuple[list[Path], Path | None]:
        return folders_for(Path(self._function.__code__.co_filename).absolute())

    @functools.cached_property
    def _stamp(self) -> bytes:
        settings = [file_digest(str(Path(__file__).with_stem(name))) for name in _SETTINGS]
        versions = f"{numba.__version__} {np.__version__} {numba.config.BOUNDSCHECK}".encode()
        return b"".join([versions, *settings, *_ingredients(self._function, set())])

    def _checksum(self, payload: bytes) -> bytes:
        return hashlib.sha256(self._stamp + payload).digest()

    def _file_in(self, folder: Path, signature: Any, codegen: Any) -> Path:
        """Beside the source, new code replaces old. Elsewhere, several installations may share the folder."""
        name = f"{self._function.__module__}.{self._function.__qualname__} {self._role}"
        variant = f"{name} {signature} {codegen.magic_tuple()} {sys.version}".encode()
        digest = hashlib.sha256(variant if folder.name == "__pycache__" else variant + self._stamp).hexdigest()
        return folder / f"{self._function.__name__}-{digest[:20]}.nbc"

    def _path(self, signature: Any, codegen: Any) -> Path | None:
        """Where the kernel is written."""
        return self._folders[1] and self._file_in(self._folders[1], signature, codegen)

    def _read(self, path: Path | None) -> bytes | None:
        try:
            content = b"" if path is None else path.read_bytes()
        except OSError:
            return None
        checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        return payload if checksum == self._checksum(payload) else None

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        codegen = target_context.codegen()
        own = self._path(sig, codegen)
        paths = [*(self._file_in(folder, sig, codegen) for folder in self._folders[0]), own]
        payload = next(filter(None, map(self._read, paths)), None)
        if payload is None and self._function.__module__.startswith("gofpower."):
            self.turn.enter_context(turn_to_compile(own))
            payload = self._read(own)
        if payload is None:
            skip_blas_probe()
            return None
        # Running compiled code needs only numba's allocator. Loading its whole compiler would take a third of a second.
        rtsys.initialize(target_context)
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(payload))

    def save_overload(self, sig: Any, cres: Any) -> None:
        path = self._path(sig, cres.codegen)
        if path is not None and not cres.library.has_dynamic_globals:  # those are addresses in this process
            payload = serialize.dumps(cres._reduce())
            with contextlib.suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
                write_disposable(path, self._checksum(payload) + payload)
