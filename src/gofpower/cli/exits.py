"""How a command ends: with a status and at most one message, never a traceback for a user's mistake."""

import os
import sys
import warnings
from collections.abc import Callable

from ..common.printable import printable

INPUT_ERROR = 2
INTERRUPTED = 130
CLOSED_PIPE = 141


def say(message: str) -> None:
    """Write a line to standard error."""
    if sys.stderr is not None:
        print(printable(message, sys.stderr), file=sys.stderr)


def show(text: str, is_file: bool = False) -> None:
    """Write results to standard output, in UTF-8 if programs will read them. If the reader has gone, exit quietly."""
    line = text.removesuffix("\n")
    try:
        if is_file and hasattr(sys.stdout, "buffer"):
            sys.stdout.flush()
            content = memoryview(f"{line}\n".encode(errors="backslashreplace"))
            while content:  # an unbuffered stream may take only a part
                content = content[sys.stdout.buffer.write(content) :]
            sys.stdout.flush()
        else:
            print(printable(line), flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it flushes at exit
        if isinstance(error, BrokenPipeError):
            raise SystemExit(CLOSED_PIPE) from None
        raise ValueError(f"cannot write to standard output: {error.strerror}") from None


def _explained(error: Exception) -> str | None:
    """The message for an error that the user can mend, or None for a fault of the program."""
    if hasattr(error, "format_message"):  # Typer's usage errors have no public class
        command = getattr(getattr(error, "ctx", None), "command_path", "gofpower")
        return f"{error.format_message()} See '{command} --help'."
    if isinstance(error, OSError) and error.filename is not None:
        return f"{os.fsdecode(error.filename)}: {error.strerror}"
    if isinstance(error, MemoryError):
        return "out of memory: try a smaller --M or --n, or fewer --jobs"
    from ..common.errors import UserFunctionError

    # A plain RuntimeError reports workers that keep dying.
    known = isinstance(error, ValueError | TypeError | OSError | UserFunctionError) or type(error) is RuntimeError
    return str(error) if known else None


def run_guarded(command: Callable[[], object]) -> int:
    """Run a command, with each warning shown once, and return its exit status."""
    shown: set[str] = set()

    def show_warning(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            say(f"Warning: {message}")

    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # for a terminal that has no Greek letters
    try:
        with warnings.catch_warnings():
            warnings.showwarning = show_warning
            status = command()
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if (message := _explained(error)) is None:
            raise
        say(f"Error: {message}")
        return INPUT_ERROR
    return status if isinstance(status, int) else 0
