"""A job is many statistics on many samples from one source. It is cut into tasks that can run anywhere."""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..catalog.law import sampler
from ..catalog.statistic import Statistic, evaluator
from ..numerics.arrays import keep_freed_memory
from .measure import Measure, Place
from .source import Source, block_width
from .tally import Tally

Arrays: TypeAlias = tuple[NDArray[Any], ...]

_TASK_VALUES = 2**21
_TASK_REPLICATES = 2**16
_INTERPRETED_TASK_REPLICATES = 2**10


class Reduction(Protocol):
    """What to keep of a job's values."""

    @property
    def key(self) -> str:
        """What a checkpoint knows it by."""

    def __call__(self, values: NDArray[np.float64], /) -> Arrays: ...


@dataclass(frozen=True, eq=False)
class Job:
    """The first M samples of a source.

    The output is the counts of `tally` if there is one, else what `reduction` makes of the values, else the values.
    """

    source: Source
    statistics: tuple[Statistic, ...]
    M: int
    measure: Measure = field(default_factory=Measure)
    tally: Tally | None = None
    reduction: Reduction | None = None

    @property
    def rows(self) -> int:
        """Values for each sample."""
        return len(self.statistics) * self.measure.rows_each

    @property
    def interpreted(self) -> bool:
        """Whether it runs a user's Python code, which threads cannot speed up."""
        return sampler(self.source.law).interpreted or any(evaluator(each).interpreted for each in self.statistics)

    @property
    def work(self) -> int:
        """Its size in observations."""
        return self.M * self.source.n * self.measure.samples_each

    def spans(self) -> Iterator[tuple[int, int]]:
        """The replicates of each task: whole blocks, a few milliseconds' worth of compiled work."""
        width = block_width(self.source.n)
        most = _INTERPRETED_TASK_REPLICATES if self.interpreted else _TASK_REPLICATES
        step = width * max(1, min(most, _TASK_VALUES // self.source.n) // (width * self.measure.samples_each))
        return ((start, min(start + step, self.M)) for start in range(0, self.M, step))


class Task(NamedTuple):
    """Replicates `start` to `stop` of the job at `position` in its run."""

    position: int
    start: int
    stop: int
    job: Job


class Done(NamedTuple):
    """What a task sends back."""

    position: int
    start: int
    stop: int
    output: NDArray[Any]
    seconds: float


def run_task(task: Task, cancelled: threading.Event | None = None) -> Done:
    """Draw a task's samples and measure them. Raises `Cancelled` once the event is set."""
    began, job, at = time.perf_counter(), task.job, 0
    keep_freed_memory()
    values, tests = np.empty((job.rows, task.stop - task.start)), [*map(evaluator, job.statistics)]
    with np.errstate(all="ignore"):
        for block in job.source.blocks(task.start, task.stop):
            place = Place(job.source, task.start + at, cancelled)
            job.measure.fill(tests, block, place, values[:, at : at + block.replicates])
            at += block.replicates
    job.measure.finish(tests, values, job.source.n)
    output = values if job.tally is None else job.tally.count(values)
    return Done(task.position, task.start, task.stop, output, time.perf_counter() - began)
