"""A job is many statistics on many samples from one source. It is cut into tasks that can run anywhere."""

import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..catalog.block import Block
from ..catalog.statistic import Statistic
from ..numerics.arrays import Vector, keep_freed_memory
from ..numerics.streams import Streams
from .source import Source, blaming, block_width
from .tally import Tally

Arrays: TypeAlias = tuple[NDArray[Any], ...]

_TASK_VALUES = 2**21
_TASK_REPLICATES = 2**16
_INTERPRETED_TASK_REPLICATES = 2**10


class Reduction(Protocol):
    """What to keep of a job's values. It is a frozen dataclass of plain values, since checkpoints key on its repr."""

    def __call__(self, values: NDArray[np.float64], /) -> Arrays: ...


@dataclass(frozen=True, eq=False)
class Job:
    """The first M samples of a source.

    `quantity` is what is taken of each statistic: the values that it is ranked by, its own p-values, or, for
    "bootstrap", its values followed by its values on one parametric bootstrap sample each. The output is the
    counts of `tally` if there is one, else what `reduction` makes of the values, else the values.
    """

    source: Source
    statistics: tuple[Statistic, ...]
    M: int
    quantity: Literal["ranked", "pvalue", "bootstrap"] = "ranked"
    tally: Tally | None = None
    reduction: Reduction | None = None

    @property
    def rows(self) -> int:
        """Values for each sample."""
        return len(self.statistics) * (2 if self.quantity == "bootstrap" else 1)

    @property
    def interpreted(self) -> bool:
        """Whether it runs a user's Python code, which threads cannot speed up."""
        return self.source.interpreted or any(statistic._interpreted for statistic in self.statistics)

    @property
    def work(self) -> int:
        """Its size in observations."""
        return self.M * self.source.n

    def spans(self) -> Iterator[tuple[int, int]]:
        """The replicates of each task: whole blocks, a few milliseconds' worth of compiled work."""
        width = block_width(self.source.n)
        most = _INTERPRETED_TASK_REPLICATES if self.interpreted else _TASK_REPLICATES
        step = width * max(1, min(most, _TASK_VALUES // self.source.n) // width)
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


def _measure(job: Job, statistic: Statistic, block: Block) -> Vector:
    if job.quantity != "pvalue":
        return statistic._ranked(block)
    values, pvalues = statistic._outcome(block)
    return values if pvalues is None else pvalues


def _bootstrap_block(job: Job, statistic: Statistic, block: Block, first: int) -> Block:
    bootstrap = statistic._trait("bootstrap")
    if ("redrawn", bootstrap) not in block:  # statistics with the same fit share the redraw
        draws = bootstrap.redraw(block, Streams(job.source.key("bootstrap"), first, block.replicates))
        block["redrawn", bootstrap] = job.source.block(draws, job.source.key("bootstrap shuffle"), first)
    return block.get(("redrawn", bootstrap))  # type: ignore[return-value]


def _fill(job: Job, row: int, block: Block, first: int, out: NDArray[np.float64]) -> None:
    statistic = job.statistics[row]
    out[row] = _measure(job, statistic, block)
    if job.quantity == "bootstrap":
        redrawn = statistic._ranked(_bootstrap_block(job, statistic, block, first))
        out[len(job.statistics) + row] = np.where(np.isnan(out[row]), np.nan, redrawn)


def run_task(task: Task, cancelled: threading.Event | None = None) -> Done:
    """Draw a task's samples and measure them. What a cancelled task returns is never used."""
    began, job, first = time.perf_counter(), task.job, task.start
    keep_freed_memory()
    values = np.empty((job.rows, task.stop - task.start))
    trusted = [statistic._definition.builtin for statistic in job.statistics]
    with np.errstate(all="ignore"):
        for block in job.source.blocks(task.start, task.stop):
            out = values[:, first - task.start : first - task.start + block.replicates]
            for row, statistic in enumerate(job.statistics):
                if cancelled is not None and cancelled.is_set():
                    return Done(*task[:3], values, 0.0)
                if trusted[row]:
                    _fill(job, row, block, first, out)
                else:
                    with blaming(f"the statistic {statistic} failed on a sample from {job.source.law}, n = {block.n}"):
                        _fill(job, row, block, first, out)
            first += block.replicates
    for row, statistic in enumerate(job.statistics):
        if job.quantity == "pvalue" and statistic._definition.pvalue is not None:
            values[row] = statistic._formula_pvalues(values[row], job.source.n)
    output = values if job.tally is None else job.tally.count(values)
    return Done(*task[:3], output, time.perf_counter() - began)
