"""One simulation from start to end: its seed, its pool, its progress and its checkpoint."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..catalog.law import Law
from ..common.interrupts import check_interrupt, interruptible
from .checkpoint import Checkpoint
from .compile_ahead import compiling_ahead
from .compile_helpers import Step
from .compile_steps import steps_for
from .limits import require_memory
from .options import RunOptions, fresh_seed
from .pool import finish
from .progress import Progress
from .slow_notice import SlowNotice
from .source import Role, Source
from .tasks import Arrays, Done, Job, Task
from .transform import Transform


class _Collector:
    """Puts a job's tasks together, in any order."""

    def __init__(self, job: Job) -> None:
        self.job, self.missing = job, job.M
        self.restored: set[int] = set()
        self.output: Arrays = ()
        self._total: NDArray[Any] | None = None

    def add(self, done: Done) -> None:
        job = self.job
        if job.tally is not None:
            self._total = done.output if self._total is None else self._total + done.output
        else:
            self._total = np.empty((job.rows, job.M)) if self._total is None else self._total
            self._total[:, done.start : done.stop] = done.output
        self.missing -= done.stop - done.start
        if not self.missing:
            self.output = (self._total,) if job.reduction is None else job.reduction(self._total)
            self._total = None


def check_memory(jobs: Sequence[Job]) -> None:
    """Refuse jobs whose values cannot be held. Two reduced jobs may be open at once, and a row is copied to sort it."""
    held = [job for job in jobs if job.tally is None]
    if held:
        passing = sorted(job.rows * job.M for job in held if job.reduction is not None)[-2:]
        kept = [job.rows * job.M for job in held if job.reduction is None]
        largest = max(job.M for job in held)
        require_memory(sum(passing + kept) + largest, f"keeping the values of M = {largest:,} samples", "M")


def _steps(jobs: Sequence[Job]) -> list[Step]:
    statistics, sources = [each for job in jobs for each in job.statistics], [job.source for job in jobs]
    counted = any(job.tally for job in jobs)
    return steps_for(statistics, [each.n for each in sources], [each.law for each in sources], counted=counted)


class Run:
    """A context in which jobs are executed. With a checkpoint, entering it settles the seed."""

    def __init__(self, options: RunOptions) -> None:
        self.options = options
        self.seed = fresh_seed() if options.seed is None else options.seed
        self._progress = Progress(options.progress)
        self._slow = SlowNotice()
        self._checkpoint: Checkpoint | None = None
        self._exit = contextlib.ExitStack()

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as stack:
            stack.callback(self._progress.close)
            if self.options.checkpoint is not None:
                self._checkpoint = stack.enter_context(contextlib.closing(Checkpoint(self.options.checkpoint)))
                self.seed = self._checkpoint.settle_seed(self.options.seed, self.seed)
            self._exit = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._exit.close()

    def source(self, law: Law, n: int, role: Role, transform: Transform) -> Source:
        """Samples under this run's seed."""
        return Source(law, n, self.seed, role, transform)

    @interruptible
    def execute(self, jobs: Sequence[Job], work_to_follow: int = 0) -> list[Arrays]:
        """The output of each job. `work_to_follow`, in observations, lets the progress bar span several calls."""
        check_memory(jobs)
        self._progress.total = self._progress.done + sum(job.work for job in jobs) + work_to_follow
        collectors, store = [_Collector(job) for job in jobs], self._checkpoint
        keys = [self._restore(store, collector, position) for position, collector in enumerate(collectors) if store]

        def tasks() -> Iterator[Task]:
            for position, collector in enumerate(collectors):
                for start, stop in collector.job.spans() if collector.missing else ():
                    if start not in collector.restored:
                        yield Task(position, start, stop, collector.job)

        if unfinished := [collector.job for collector in collectors if collector.missing]:
            ahead = compiling_ahead(lambda: _steps(unfinished), self.options.n_jobs)
            with ahead, contextlib.closing(finish(tasks(), unfinished, self.options.n_jobs)) as outcomes:
                for done in outcomes:
                    collector = collectors[done.position]
                    collector.add(done)
                    if store is not None:
                        if not collector.missing and (collector.job.tally or collector.job.reduction):
                            store.store_whole(keys[done.position], collector.job, collector.output)
                        store.store_task(keys[done.position], collector.job, done)
                    self._progress.advance((done.stop - done.start) * collector.job.work // collector.job.M)
                    self._slow.add(collector.job, done.seconds)
                    check_interrupt()
        return [collector.output for collector in collectors]

    def _restore(self, store: Checkpoint, collector: _Collector, position: int) -> str:
        job, key = collector.job, store.key(collector.job)
        if whole := store.whole(key, job):
            collector.output, collector.missing = whole, 0
        else:
            for done in store.tasks(key, job, position):
                collector.add(done)
                collector.restored.add(done.start)
        self._progress.advance((job.M - collector.missing) * job.work // job.M)
        return key
