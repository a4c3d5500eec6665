"""A user's own tests and laws, from `--plugin FILE.py`."""

import contextlib
import os
import sys
import traceback
import types
from collections.abc import Iterable, Iterator
from pathlib import Path


@contextlib.contextmanager
def stdout_to_stderr() -> Iterator[None]:
    """Keep what a user's code prints, here or in a worker started meanwhile, out of the results."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # a closed stream
            stack.callback(os.close, saved := os.dup(1))
            stack.callback(os.dup2, saved, 1)
            os.dup2(2, 1)
        stack.enter_context(contextlib.redirect_stdout(sys.stderr))
        yield


def _load(path: Path) -> None:
    source, file = path.read_bytes(), str(path.resolve())
    module = types.ModuleType(f"gofpower_plugin_{path.stem.replace('.', '_')}")
    module.__file__ = file
    sys.path.append(os.path.dirname(file))
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, file, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        lines = [
            f", line {frame.lineno}" for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
        ]
        raise ValueError(f"the plugin {path}{''.join(lines[-1:])} failed: {type(error).__name__}: {error}") from None
    finally:
        # Functions whose module cannot be imported are pickled by value, so a worker does not need the file.
        del sys.modules[module.__name__]


def load(paths: Iterable[Path] | None) -> None:
    """Run each file, so that what it registers is in the catalogue."""
    with stdout_to_stderr():
        for path in paths or ():
            _load(path)
