"""Processes that take steps only for the kernels that these leave in the cache. Nothing depends on their success.

Each is a new interpreter that runs this file: none is forked, and none imports the user's program.
"""

import contextlib
import gc
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self, TypeAlias

import numba

from ..numerics.compiler.claims import Claims
from ..numerics.compiler.first_run import helped_by

Step: TypeAlias = Callable[[], object]

_STEPS_FILE = "steps.pickle"


def _is_python(program: str | None) -> bool:
    """In a frozen or embedded interpreter, `sys.executable` is the host program."""
    return not getattr(sys, "frozen", False) and Path(program or "").name.lower().startswith("python")


class Helpers:
    """They start from the last step, so that they meet a caller who starts from the first only once."""

    def __init__(self) -> None:
        self.claims: Claims | None = None
        self._processes: list[subprocess.Popen[bytes]] = []

    def start(self, steps: Sequence[Step], count: int) -> None:
        """Start as many as the system allows, up to `count`."""
        if count < 1 or not _is_python(sys.executable):
            return
        with contextlib.suppress(OSError):
            folder = Path(tempfile.mkdtemp(prefix="gofpower-"))
            self.claims = Claims(folder, lambda: any(process.poll() is None for process in self._processes))
            (folder / _STEPS_FILE).write_bytes(pickle.dumps(steps))
            settings = {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
            for _ in range(count):
                process = subprocess.Popen(
                    [sys.executable, "-P", "-m", __name__, str(folder)],
                    env=os.environ | settings | {"NUMBA_CACHE_DIR": numba.config.CACHE_DIR},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,  # Ctrl-C is for the caller, who then stops them
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
                self._processes.append(process)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes:
            with process:
                process.kill()
        if self.claims is not None:
            shutil.rmtree(self.claims.folder, ignore_errors=True)


def _end_with_caller(folder: Path) -> None:
    """The pipe closes when the caller dies, however that happens."""
    os.read(0, 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(0)


def _help(folder: Path) -> None:
    gc.freeze()
    if sys.platform != "win32":  # there, a pending read blocks the loading of libraries, so it ends with its steps
        threading.Thread(target=_end_with_caller, args=(folder,), daemon=True).start()
    claims, steps = Claims(folder), pickle.loads((folder / _STEPS_FILE).read_bytes())
    with helped_by(lambda: claims):
        for number, step in enumerate(reversed(steps)):
            if claims.take(f"step-{number}"):
                with contextlib.suppress(Exception):  # the caller will meet the same fault, and report it
                    step()
    os._exit(0)


if __name__ == "__main__":
    _help(Path(sys.argv[1]))
