"""The memory limit that a batch system or a container sets through Linux's control groups."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_ROOT = Path("/")
_USUAL_MOUNTS = {2: "/sys/fs/cgroup", 1: "/sys/fs/cgroup/memory"}
_LIMIT_FILES = {2: "memory.max", 1: "memory.limit_in_bytes"}


def _lines(path: str | PurePosixPath) -> list[str]:
    try:
        with open(_ROOT / str(path).lstrip("/"), encoding="utf-8", errors="surrogateescape") as file:
            return file.read().splitlines()
    except OSError:
        return []


def _own_groups() -> dict[int, str]:
    """This process's group, under each version."""
    groups = dict.fromkeys(_LIMIT_FILES, "/")
    for line in _lines("/proc/self/cgroup"):
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers or "memory" in controllers.split(","):
            groups[1 if controllers else 2] = group
    return groups


def _mounts() -> Iterator[tuple[int, str, str]]:
    """Each version, a group, and the folder that shows it. A container sees only its own part of the tree."""
    yield from ((version, "/", folder) for version, folder in _USUAL_MOUNTS.items())
    for line in _lines("/proc/self/mountinfo"):
        found = re.fullmatch(r"(?:\S+ ){3}(\S+) (\S+) .* - cgroup(2?) \S+ (\S+)", line)
        if found and (found[3] or "memory" in found[4].split(",")):
            yield 2 if found[3] else 1, found[1], found[2].replace(r"\040", " ")


def memory_limits() -> Iterator[int]:
    """The limits, in bytes, of this process's group and of those above it. SLURM sets one on the job, not the task."""
    groups = _own_groups()
    for version, top, folder in _mounts():
        own = PurePosixPath(groups[version])
        inner = own.relative_to(top) if own.is_relative_to(top) and ".." not in own.parts else PurePosixPath()
        for group in (inner, *inner.parents):
            for line in _lines(PurePosixPath(folder, group, _LIMIT_FILES[version])):
                with contextlib.suppress(ValueError):  # "max"
                    yield int(line)
