"""Decide where tasks run: in the caller, on threads, in joblib's process pool, or on a backend that the user chose."""

import collections
import contextlib
import itertools
import pickle
import threading
import time
import warnings
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeAlias

import joblib
from joblib.externals.loky.process_executor import TerminatedWorkerError
from joblib.parallel import get_active_backend

from ..common.errors import warn
from .tasks import Done, Job, Task, run_task

Finished: TypeAlias = Generator[Done, None, None]

_WORTH_THREADS = 2 * 10**6
"""Observations, below which starting threads costs more than it saves."""

_WORTH_PROCESSES = 10**10
"""Observations times statistics: tens of seconds of compiled work, against a second to start a worker."""

_WORTH_PROCESSES_SECONDS = 4.0
_WORKER_DEATHS = 3


def _in_caller(tasks: Iterator[Task]) -> Finished:
    for task in tasks:
        yield run_task(task)


def _on_threads(tasks: Iterator[Task], workers: int) -> Finished:
    """joblib's thread pool polls for results every 10 ms, which is a tenth of a short study."""
    cancelled = threading.Event()
    queue: collections.deque[Future[Done]] = collections.deque()
    with ThreadPoolExecutor(workers, "gofpower") as executor:
        try:
            for task in tasks:
                queue.append(executor.submit(run_task, task, cancelled))
                if len(queue) > 4 * workers:
                    yield queue.popleft().result()
            while queue:
                yield queue.popleft().result()
        finally:
            cancelled.set()
            executor.shutdown(cancel_futures=True)


@contextlib.contextmanager
def _using_a_lone_remote_worker() -> Iterator[None]:
    """Told of one thread, as when a batch system has started one Dask worker so far, joblib keeps the work here."""
    backend, _ = get_active_backend()
    with contextlib.ExitStack() as stack:
        if hasattr(backend, "client") and "effective_n_jobs" not in vars(backend):
            threads = backend.effective_n_jobs
            backend.effective_n_jobs = lambda n_jobs: max(2, threads(n_jobs))
            stack.callback(delattr, backend, "effective_n_jobs")
        yield


def _through_joblib(tasks: Iterator[Task], workers: int) -> Finished:
    backend, _ = get_active_backend()
    calls = (joblib.delayed(run_task)(task) for task in tasks)
    if not backend.supports_return_generator:
        with joblib.Parallel(workers, max_nbytes=None) as parallel:
            while batch := list(itertools.islice(calls, 16 * joblib.effective_n_jobs(workers))):
                yield from parallel(batch)
        return
    results = joblib.Parallel(workers, return_as="generator_unordered", max_nbytes=None)(calls)
    try:
        for done in results:  # noqa: UP028 (`yield from` would close the results before the filter below is set)
            yield done
    finally:
        with warnings.catch_warnings(action="ignore"):  # joblib remarks on the tasks that it abandons
            results.close()


def _on_workers(tasks: Iterator[Task], workers: int) -> Finished:
    """Run through joblib, and hand out again whatever was lost with a worker."""
    unfinished: dict[tuple[int, int], Task] = {}

    def tracked(lost: list[Task]) -> Iterator[Task]:
        for task in itertools.chain(lost, tasks):
            unfinished[task.position, task.start] = task
            yield task

    for deaths in itertools.count(1):
        try:
            results = _through_joblib(tracked(list(unfinished.values())), workers)
            with _using_a_lone_remote_worker(), contextlib.closing(results):
                for done in results:
                    del unfinished[done.position, done.start]
                    yield done
            return
        except TerminatedWorkerError as error:
            if deaths > _WORKER_DEATHS:
                cause = "they may be running out of memory, or a test or law of your own may be crashing them"
                raise RuntimeError(f"worker processes died {deaths} times: {cause}. Try n_jobs=1") from error
        except (pickle.PicklingError, BrokenProcessPool, joblib.externals.loky.BrokenProcessPool) as error:
            warn(f"a test or law could not be sent to worker processes, so the study runs on one core: {error}")
            yield from _in_caller(itertools.chain(list(unfinished.values()), tasks))
            return


def _in_caller_while_short(tasks: Iterator[Task], workers: int, work: int) -> Finished:
    """Time a user's Python code, and move to processes once what is left would repay starting them."""
    began, timed = None, 0
    for task in tasks:
        yield run_task(task)
        size = (task.stop - task.start) * task.job.source.n
        work -= size
        if began is None:  # the first task may have compiled
            began = time.perf_counter()
            continue
        timed += size
        seconds = time.perf_counter() - began
        if seconds > 0.2 and seconds * work / timed > _WORTH_PROCESSES_SECONDS:
            yield from _on_workers(tasks, workers)


def _user_chose_backend() -> bool:
    """joblib's preferences are ignored under `parallel_config(backend=...)`, and inside one of its workers."""
    backends: list[Any] = [get_active_backend(prefer=kind)[0] for kind in ("threads", "processes")]
    return type(backends[0]) is type(backends[1])


def local_workers(n_jobs: int | None) -> int:
    """The cores that a call may use here. Under a backend that the user chose, the workers are not ours to count."""
    n_jobs = n_jobs or get_active_backend()[1] or -1
    return 1 if _user_chose_backend() else n_jobs if n_jobs > 0 else max(1, joblib.cpu_count() + 1 + n_jobs)


def finish(tasks: Iterator[Task], jobs: Sequence[Job], n_jobs: int | None) -> Finished:
    """Run the tasks of these jobs, and yield each outcome. Closing the generator stops the work."""
    if n_jobs is None:
        n_jobs = get_active_backend()[1]
    if _user_chose_backend():
        return _on_workers(tasks, n_jobs or -1)
    work = sum(job.work for job in jobs)
    interpreted = any(job.interpreted for job in jobs)
    if n_jobs == 1 or (n_jobs is None and not interpreted and work < _WORTH_THREADS):
        return _in_caller(tasks)
    workers = local_workers(n_jobs)
    if workers == 1:
        return _in_caller(tasks)
    if interpreted:
        return _in_caller_while_short(tasks, workers, work) if n_jobs is None else _on_workers(tasks, workers)
    if sum(job.work * job.rows for job in jobs) > _WORTH_PROCESSES:
        return _on_workers(tasks, workers)
    return _on_threads(tasks, workers)
