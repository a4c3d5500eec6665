"""Finished work in a SQLite file, so that a run can be resumed.

Format 1 has two tables. `settings(name, value)` holds the format and the seed. `work(job, start, stop, arrays,
checksum)` holds arrays in NumPy's .npy format, one after another: a task's output, or, with start = stop = 0, a
whole job's. `job` is a hash of everything that the numbers depend on, which for a user's code includes what it
returns on a few samples. With start = stop = -1, those values stand beside work whose hash lacks them.
"""

import contextlib
import hashlib
import io
import os
import sqlite3
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..catalog.law import Law
from ..catalog.statistic import Statistic
from ..common.errors import warn
from ..numerics.streams import STREAM_VERSION
from .behaviour import behaviour
from .file_locks import can_lock
from .fingerprint import fingerprint
from .tasks import Arrays, Done, Job

FORMAT = 1
FILE_NAME = "checkpoint.sqlite"

_COMMIT_SECONDS = 0.5
_SECONDS_WORTH_A_BYTE = 1.5e-7
"""A task's values are stored only if computing them took about 30 times as long as writing them would."""


def _checksum(*parts: object, content: bytes = b"") -> str:
    return hashlib.sha256(repr(parts).encode() + content).hexdigest()


def _pack(arrays: Arrays) -> bytes:
    buffer = io.BytesIO()
    for array in arrays:
        np.save(buffer, array, allow_pickle=False)
    return buffer.getvalue()


def _unpack(content: bytes) -> Arrays:
    buffer, arrays = io.BytesIO(content), []
    while buffer.tell() < len(content):
        arrays.append(np.load(buffer, allow_pickle=False))
    return tuple(arrays)


def _connect(path: Path) -> sqlite3.Connection:
    if can_lock(path):
        database = sqlite3.connect(path, timeout=60, isolation_level=None)
    else:  # SQLite would take that for another run's lock, and wait
        warn(f"the file system of the checkpoint {path} has no locks: it works, but for only one run at a time")
        database = sqlite3.connect(f"{path.absolute().as_uri()}?nolock=1", uri=True, isolation_level=None)
    try:
        database.execute("PRAGMA synchronous = NORMAL")
    except BaseException:
        database.close()  # or Windows would not let a damaged file be deleted
        raise
    return database


class Checkpoint:
    """The stored work in a folder. Several runs may share it."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._path = Path(folder).expanduser() / FILE_NAME
        self._pending: list[tuple[str, int, int, bytes, str]] = []
        self._committed = time.monotonic()
        self._writable = True
        self._fingerprints: dict[int, tuple[object, str]] = {}
        with self._reading():
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._database = _connect(self._path)

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.Error, UnicodeDecodeError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            blocked = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)
            if isinstance(error, OSError) or code in (*blocked, sqlite3.SQLITE_BUSY):
                raise ValueError(
                    f"the checkpoint {self._path} cannot be used: {error}. Choose another folder"
                ) from None
            raise self._damaged(error) from None

    def _damaged(self, cause: object) -> ValueError:
        return ValueError(f"the checkpoint {self._path} is damaged ({cause}). Delete it to start again")

    def settle_seed(self, given: int | None, fresh: int) -> int:
        """The given seed, else the stored one, else the fresh one. It is stored for the next run."""
        database = self._database
        with self._reading(), database:
            database.execute("BEGIN IMMEDIATE")
            if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
                database.execute("CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT)")
                database.execute(
                    "CREATE TABLE work (job, start, stop, arrays, checksum, PRIMARY KEY (job, start, stop))"
                )
                database.execute("INSERT INTO settings VALUES ('format', ?)", (FORMAT,))
                stored = None
            else:
                stored = self._stored_seed(dict(database.execute("SELECT name, value FROM settings")))
            seed = next(seed for seed in (given, stored, fresh) if seed is not None)
            if seed != stored:
                database.execute("REPLACE INTO settings VALUES ('seed', ?)", (f"{seed} {_checksum(seed)}",))
        return seed

    def _stored_seed(self, settings: dict[str, object]) -> int:
        version, (seed, _, checksum) = str(settings.get("format")), str(settings.get("seed")).partition(" ")
        if version.isdecimal() and int(version) > FORMAT:
            raise ValueError(f"the checkpoint {self._path} has format {version}, which needs a newer gofpower")
        if version != str(FORMAT) or not seed.isdecimal() or checksum != _checksum(int(seed)):
            raise self._damaged("its settings are unreadable")
        return int(seed)

    def key(self, job: Job) -> str:
        """The hash under which a job's tasks are stored."""
        entries: list[Law | Statistic] = [job.source.law, *job.statistics]
        for entry in entries:  # once a run: a function that keeps a count must not change its key midway
            if id(entry) not in self._fingerprints:
                self._fingerprints[id(entry)] = entry, fingerprint(entry)
        source, tally = job.source, job.tally
        key = _checksum(
            STREAM_VERSION,
            (source.seed, source.role, source.n, source.transform.key, job.measure.key),
            [self._fingerprints[id(entry)][1] for entry in entries],
            tally and (tally.thresholds.tolist(), tally.paired),
        )
        shown = behaviour(job)
        return key if shown is None or self._adopts(key, job, shown) else _checksum(key, shown)

    def _adopts(self, key: str, job: Job, shown: str) -> bool:
        """Whether to go on with work that the first release stored, under a key that leaves out the job's behaviour.

        It is trusted when it is first met, and from then on for as long as the behaviour stays the same.
        """
        mark = np.frombuffer(shown.encode(), np.uint8)
        if met := self._load(key, -1, -1):
            return np.array_equal(met[0], mark)
        if not (self.whole(key, job) or any(self.tasks(key, job, 0))):
            return False
        self._store(key, -1, -1, (mark,))
        return True

    @staticmethod
    def _whole_key(key: str, job: Job) -> str:
        reduction = None if job.reduction is None else job.reduction.key
        return hashlib.sha256(f"({key!r}, {job.M}, {reduction})".encode()).hexdigest()

    def _load(self, key: str, start: int, stop: int) -> Arrays | None:
        with self._reading():
            query = "SELECT arrays, checksum FROM work WHERE job = ? AND start = ? AND stop = ?"
            content, checksum = self._database.execute(query, (key, start, stop)).fetchone() or (b"", None)
        intact = isinstance(content, bytes) and checksum == _checksum(key, start, stop, content=content)
        return _unpack(content) if intact else None

    def whole(self, key: str, job: Job) -> Arrays | None:
        """A job's output, if it was finished."""
        return self._load(self._whole_key(key, job), 0, 0)

    def tasks(self, key: str, job: Job, position: int) -> Iterator[Done]:
        """The job's tasks that are stored and intact."""
        with self._reading():
            stored = set(self._database.execute("SELECT start, stop FROM work WHERE job = ?", (key,)))
        for start, stop in job.spans() if stored else ():
            if (start, stop) in stored and (arrays := self._load(key, start, stop)):
                yield Done(position, start, stop, arrays[0], 0.0)

    def _store(self, key: str, start: int, stop: int, arrays: Arrays) -> None:
        content = _pack(arrays)
        self._pending.append((key, start, stop, content, _checksum(key, start, stop, content=content)))

    def store_task(self, key: str, job: Job, done: Done) -> None:
        """Keep a task's output, unless compiled code would compute it again about as quickly as it is written."""
        if job.interpreted or done.seconds > _SECONDS_WORTH_A_BYTE * done.output.nbytes:
            self._store(key, done.start, done.stop, (done.output,))
        if time.monotonic() - self._committed > _COMMIT_SECONDS:
            self._commit()

    def store_whole(self, key: str, job: Job, output: Arrays) -> None:
        """Keep a job's counts or summary."""
        self._store(self._whole_key(key, job), 0, 0, output)

    def _commit(self) -> None:
        pending, self._pending = self._pending, []
        if pending and self._writable:
            try:
                with self._database:
                    self._database.execute("BEGIN IMMEDIATE")
                    self._database.executemany("REPLACE INTO work VALUES (?, ?, ?, ?, ?)", pending)
            except sqlite3.Error as error:
                self._writable = False
                warn(f"the checkpoint {self._path} cannot be written ({error}): the run goes on without storing more")
        self._committed = time.monotonic()

    def close(self) -> None:
        try:
            self._commit()
        finally:
            self._database.close()
