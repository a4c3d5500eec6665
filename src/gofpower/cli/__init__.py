"""The `gofpower` command. Its modules import the library only inside functions, so that `--help` is quick."""

import atexit
import gc
from collections.abc import Sequence

from .exits import run_guarded


def main(args: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""

    def command() -> object:
        from .app import app  # here, so that Ctrl-C is quiet while Typer is imported

        return app(args, prog_name="gofpower", standalone_mode=False)

    if args is None:  # the process is ours, and its last search for garbage would take up to a second
        atexit.register(gc.freeze)
    return run_guarded(command)
