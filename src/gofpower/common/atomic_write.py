"""Write a file so that it is never found half written.

`tempfile` is of no use here: on Windows it tries two billion names in a folder that it may not write to.
"""

import contextlib
import errno
import os
import secrets
import shutil
import time
from pathlib import Path

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)
"""Seconds between attempts. A virus scanner or an indexer lets go of a file within that time."""


def _draft_in(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(8)}.tmp"


def _discard(draft: Path) -> None:
    with contextlib.suppress(OSError):
        draft.unlink()


def check_writable(folder: str | os.PathLike[str]) -> None:
    """Raise OSError unless a file can be made in the folder."""
    draft = _draft_in(Path(folder))
    try:
        with draft.open("xb") as file:
            file.write(b"trial")
    finally:
        _discard(draft)


def write_disposable(path: Path, content: bytes) -> None:
    """Replace a file that can be made again, with no wait for the disk or for other programs."""
    draft = _draft_in(path.parent)
    try:
        with draft.open("xb") as file:
            file.write(content)
        draft.replace(path)
    finally:
        _discard(draft)


def _replace(draft: Path, target: Path) -> None:
    """Windows refuses while another program has the target open. The new content is then kept beside it."""
    for pause in (*_PAUSES, None):
        try:
            draft.replace(target)
            return
        except PermissionError:
            if pause is None:
                break
            time.sleep(pause)
    spare = target.with_stem(f"{target.stem}-{secrets.token_hex(3)}")
    try:
        draft.rename(spare)
    except OSError:  # the draft itself may be what is held
        shutil.copyfile(draft, spare)
    raise PermissionError(
        errno.EACCES,
        "the file is open in another program, or protected, and is left as it was. "
        f"The new content is beside it, in {spare.name}",
    )


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace a file in one step. If anything fails, what was there before is left as it was."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(path).expanduser()
    if target.exists() and not target.is_file():  # a device or a pipe must not be replaced
        target.write_bytes(data)
        return
    target = target.resolve()
    draft = _draft_in(target.parent)
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        _replace(draft, target)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        _discard(draft)
