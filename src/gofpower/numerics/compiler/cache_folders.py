"""Where compiled kernels are kept. No name depends on the installation's path, so a cache can be moved."""

import contextlib
from pathlib import Path

import numba

from ...common.atomic_write import check_writable


def _candidates(source: Path) -> list[Path]:
    from numba.misc.appdirs import AppDirs

    named = [Path(numba.config.CACHE_DIR, "gofpower-kernels").expanduser()] if numba.config.CACHE_DIR else []
    return [*named, source.with_name("__pycache__"), Path(AppDirs("gofpower", appauthor=False).user_cache_dir)]


def folders_for(source: Path) -> tuple[list[Path], Path | None]:
    """For the kernels of a source file: the read-only folders to look in first, and the one to write to, if any."""
    read_only = list[Path]()
    for folder in _candidates(source) if source.is_file() else ():
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            check_writable(folder)
            return read_only, folder
        read_only.append(folder)
    return read_only, None


def describe_cache() -> str:
    """Where the package's kernels go, in words. It is an error if they cannot go where the user said, or anywhere."""
    refused, folder = folders_for(Path(__file__))
    if folder is None or (refused and numba.config.CACHE_DIR):
        raise ValueError(f"compiled code cannot be kept in {refused[0]}: set NUMBA_CACHE_DIR to a writable folder")
    return f"in {folder}" if folder.name != "__pycache__" else f"beside the source, under {Path(__file__).parents[2]}"
