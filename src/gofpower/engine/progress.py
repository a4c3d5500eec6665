"""A progress bar that appears only once a job turns out to be slow."""

import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

ProgressChoice: TypeAlias = bool | Callable[[float], object] | None

_PATIENCE_SECONDS = 1.0


class Progress:
    """Shows the share done: never (False), always (True), when slow and watched (None), or to a function."""

    def __init__(self, choice: ProgressChoice, activity: str = "Simulating") -> None:
        self._choice, self._activity = choice, activity
        self._began = time.monotonic()
        self._bar: Any = None
        self.total = self.done = 0

    def _wanted(self) -> bool:
        if self._choice is not None:
            return bool(self._choice)
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        return watched and time.monotonic() - self._began > _PATIENCE_SECONDS

    def advance(self, work: int) -> None:
        self.done += work
        share = self.done / max(self.total, self.done, 1)
        if callable(self._choice):
            self._choice(share)
        elif self._bar is not None:
            self._bar.update(share - self._bar.n)
        elif self._wanted():
            from tqdm import tqdm

            layout = self._activity + " {percentage:3.0f}%|{bar}| {remaining} left"
            self._bar = tqdm(total=1.0, initial=share, bar_format=layout, leave=self._choice is True)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
