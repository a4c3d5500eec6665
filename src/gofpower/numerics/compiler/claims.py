"""Keep processes that fill one cache together from compiling the same kernel."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

_PATIENCE_SECONDS = 15.0


@dataclass(frozen=True)
class Claims:
    """A claim is an empty file in `folder`. It is only advice: at worst a kernel is compiled twice."""

    folder: Path
    others_alive: Callable[[], bool] = lambda: True

    def take(self, name: str) -> bool:
        """False if another process has it."""
        try:
            (self.folder / name).touch(exist_ok=False)
        except OSError as error:
            return not isinstance(error, FileExistsError)
        return True

    @contextlib.contextmanager
    def holding(self, name: str) -> Iterator[None]:
        """Wait for whoever has the claim, and hold it."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not self.take(name) and self.others_alive() and time.monotonic() < deadline:
            time.sleep(0.005)
        try:
            yield
        finally:
            with contextlib.suppress(OSError):
                (self.folder / name).unlink()
