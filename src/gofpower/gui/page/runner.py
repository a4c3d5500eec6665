"""The card that shows a run: its progress, and then its table, figure and downloads."""

import asyncio
import base64
from collections.abc import AsyncIterator
from typing import Any

from htmltools import HTML, Tag, TagChild, tags
from shiny import Inputs, Session, module, reactive, render, ui

from ..jobs import Job
from ..outcomes import Outcome
from ..plans import Plan
from .browser import problem_slot

_POLL_SECONDS = 0.15
_DOWNLOADS = {"tex": "LaTeX", "csv": "CSV", "json": "JSON", "pdf": "Figure (PDF)"}


def runner_ui() -> Tag:
    return tags.section(
        tags.div(
            tags.h2("Result"),
            ui.output_ui("status", role="status"),
            ui.output_ui("stop"),
            ui.output_ui("downloads", class_="buttons"),
            class_="heading",
        ),
        problem_slot("result"),
        ui.output_ui("outdated"),
        tags.div(ui.output_ui("table", class_="numbers"), ui.output_ui("figure", class_="picture"), class_="outcome"),
        id=module.resolve_id("result"),
        class_="panel result",
    )


def _once_ended(current: reactive.Value[Job[Any] | None]) -> reactive.Value[Job[Any] | None]:
    """The current job if it has ended, and None until then."""
    ended = reactive.Value[Job[Any] | None](None, name="ended")

    @reactive.effect(priority=1)
    def _() -> None:
        job = current()
        if alive := job is not None and job.is_alive():
            reactive.invalidate_later(_POLL_SECONDS)
        ended.set(None if alive else job)

    return ended


class Runner:
    """Runs one plan at a time. `plan` is the last one started, with its seed."""

    def __init__(self, input: Inputs, session: Session, name: str, action: str) -> None:
        self.plan = reactive.Value[Plan | None](None, name="plan")
        self._job = reactive.Value[Job[Any] | None](None, name="job")
        self._ended = _once_ended(self._job)
        self._drawing = reactive.Value[Job[Any] | None](None, name="drawing")
        self._drawn = _once_ended(self._drawing)
        session.on_ended(self._cancel)
        reactive.effect(reactive.event(input.cancel)(self._cancel))
        self._serve_progress(action)
        self._serve_outcome()
        for extension in _DOWNLOADS:
            self._serve_download(session, name, extension)

    def start(self, plan: Plan | None) -> None:
        """Stop the run under way, if any, and forget it. Then run this plan."""
        self._cancel()
        self.plan.set(plan)
        self._ended.set(None)
        self._job.set(None if plan is None else Job(plan.run))

    def _cancel(self) -> None:
        with reactive.isolate():
            if (job := self._job()) is not None and job.is_alive():
                job.cancel()

    def running(self) -> bool:
        return self._job() is not None and self._ended() is None

    def error(self) -> str | None:
        return None if (job := self._ended()) is None or job.cancelled else job.error

    def outcome(self) -> Outcome | None:
        return None if (job := self._ended()) is None or job.cancelled else job.value

    def _stage(self, action: str) -> tuple[str, int | None]:
        """Words for the state of the run, and the percentage done if it is under way."""
        if (job := self._job()) is None:
            return f"Press “{action}” to see it here.", None
        if not self.running():
            return "Cancelled." if job.cancelled else "It could not run." if job.error else "", None
        reactive.invalidate_later(_POLL_SECONDS)
        percent = int(100 * job.share)
        if job.cancelled:
            return "Stopping…", percent
        return f"{percent}%" if job.share else "Starting… The first use of a law or test takes longer.", percent

    def _serve_progress(self, action: str) -> None:
        stage = reactive.Value[tuple[str, int | None]](("", None), name="stage")

        @reactive.effect
        def _() -> None:
            now = self._stage(action)
            with reactive.isolate():
                if now != stage():  # or a screen reader would repeat it at every poll
                    stage.set(now)

        @render.ui
        def status() -> TagChild:
            words, percent = stage()
            return [None if percent is None else tags.progress(value=percent or None, max=100), words]

        @render.ui
        def stop() -> TagChild:
            return ui.input_action_button("cancel", "Cancel") if self.running() else None

    def _serve_outcome(self) -> None:
        @reactive.effect(priority=1)
        def _() -> None:
            outcome = self.outcome()
            self._drawing.set(None if outcome is None else Job(lambda _: outcome.picture("png")))

        @render.ui
        def table() -> TagChild:
            if (outcome := self.outcome()) is None or (job := self._ended()) is None:
                return None
            return [*(tags.p(text, class_="caution") for text in job.warnings), HTML(outcome.html)]

        @render.ui
        def figure() -> TagChild:
            if (job := self._drawn()) is None:
                return None if self.outcome() is None else tags.p("Drawing the figure…", class_="hint")
            if job.value is None:
                return tags.p(f"There is no figure: {job.error}", class_="hint")
            source = f"data:image/png;base64,{base64.b64encode(job.value).decode()}"
            return tags.img(srcset=f"{source} 2x", alt="The result as a figure")

        # A value of its own, so that the buttons are not replaced under the pointer when the figure arrives.
        no_figure = reactive.Value(False, name="no_figure")

        @reactive.effect(priority=1)
        def _() -> None:
            no_figure.set((job := self._drawn()) is not None and job.value is None)

        @render.ui
        def downloads() -> TagChild:
            if (outcome := self.outcome()) is None:
                return None
            offered = [*outcome.files, *["pdf"] * (not no_figure())]
            return ["Download", *(ui.download_button(f"download_{each}", _DOWNLOADS[each]) for each in offered)]

    def _serve_download(self, session: Session, name: str, extension: str) -> None:
        @session.output(id=f"download_{extension}")
        @render.download_button(filename=f"{name}.{extension}")
        async def _() -> AsyncIterator[str | bytes]:
            if (outcome := self.outcome()) is not None:
                yield await asyncio.to_thread(outcome.file, extension)
