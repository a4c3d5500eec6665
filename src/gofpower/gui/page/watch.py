"""Bring the state of a job on another thread into the page."""

import asyncio
from typing import Any, NamedTuple

from shiny import Session, reactive

from ..jobs import Job

_POLL_SECONDS = 0.1


class Stage(NamedTuple):
    """How far a job under way is. `percent` is None until it first reports."""

    percent: int | None = None
    stopping: bool = False


class Watch:
    """One job at a time. `stage` is set while it runs, and `ended` is the job afterwards.

    Shiny's own timers are not used: one that is cancelled while it waits for another prints a traceback.
    """

    def __init__(self, session: Session) -> None:
        self.stage = reactive.Value[Stage | None](None, name="stage")
        self.ended = reactive.Value[Job[Any] | None](None, name="ended")
        self._job: Job[Any] | None = None
        self._polling: set[asyncio.Task[None]] = set()  # the event loop does not keep its tasks alive
        session.on_ended(self._abandon)

    def follow(self, job: Job[Any] | None) -> None:
        """Stop the job under way, if any, and watch this one in its place."""
        self._abandon()
        self._job = job
        self.ended.set(None)
        self.stage.set(None if job is None else Stage())
        if job is not None:
            self._polling.add(task := asyncio.create_task(self._poll(job)))
            task.add_done_callback(self._polling.discard)

    def cancel(self) -> None:
        if self._job is not None:
            self._job.cancel()

    def _abandon(self) -> None:
        self.cancel()
        self._job = None

    async def _poll(self, job: Job[Any]) -> None:
        shown: Stage | None = Stage()
        while self._job is job:
            await asyncio.sleep(_POLL_SECONDS)
            now = Stage(int(100 * job.share) if job.share else None, job.cancelled) if job.is_alive() else None
            if now == shown:
                continue
            async with reactive.lock():
                if self._job is job:
                    self.stage.set(shown := now)
                    if now is None:
                        self._job = None
                        self.ended.set(job)
                    await reactive.flush()
