"""The card that shows a run: its progress, and then its table, figure and downloads."""

import asyncio
import base64
from collections.abc import AsyncIterator

from htmltools import Tag, TagChild, tags
from shiny import Inputs, Session, module, reactive, render, ui

from ..jobs import Job
from ..plans import Plan
from ..result_views import Outcome
from .browser import problem_slot
from .table_view import TableView, controls_ui
from .watch import Watch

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
        controls_ui(),
        tags.div(ui.output_ui("table", class_="numbers"), ui.output_ui("figure", class_="picture"), class_="outcome"),
        id=module.resolve_id("result"),
        class_="panel result",
    )


class Runner:
    """Runs one plan at a time. `plan` is the last one started, with its seed."""

    def __init__(self, input: Inputs, session: Session, name: str, action: str) -> None:
        self.plan = reactive.Value[Plan | None](None, name="plan")
        self._run, self._drawing = Watch(session), Watch(session)
        self.looks = TableView(input, session, self.outcome, self._cautions).looks
        self._serve_progress(input, action)
        self._serve_outcome()
        for extension in _DOWNLOADS:
            self._serve_download(session, name, extension)

    def start(self, plan: Plan | None) -> None:
        """Stop the run under way, if any, and forget it. Then run this plan."""
        self.plan.set(plan)
        self._run.follow(None if plan is None else Job(plan.run))

    def error(self) -> Exception | None:
        return None if (job := self._run.ended()) is None or job.cancelled else job.error

    def outcome(self) -> Outcome | None:
        return None if (job := self._run.ended()) is None or job.cancelled else job.value

    def _cautions(self) -> list[str]:
        return [] if (job := self._run.ended()) is None else job.warnings

    def _serve_progress(self, input: Inputs, action: str) -> None:
        @reactive.effect
        @reactive.event(input.cancel)
        def _() -> None:
            self._run.cancel()

        @render.ui
        def status() -> TagChild:
            if (job := self._run.ended()) is not None:
                return "Cancelled." if job.cancelled else "It could not run." if job.error else None
            if (stage := self._run.stage()) is None:
                return f"Press “{action}” to see it here."
            if stage.stopping:
                return [tags.progress(), "Stopping…"]
            if stage.percent is None:
                return [tags.progress(), "Starting… The first use of a law or test takes longer."]
            return [tags.progress(value=str(stage.percent), max="100"), f"{stage.percent}%"]

        @render.ui
        def stop() -> TagChild:
            running = self.plan() is not None and self._run.ended() is None
            return ui.input_action_button("cancel", "Cancel") if running else None

    def _serve_outcome(self) -> None:
        @reactive.effect(priority=1)
        def _() -> None:
            outcome = self.outcome()
            self._drawing.follow(None if outcome is None else Job(lambda _: outcome.picture("png")))

        @render.ui
        def figure() -> TagChild:
            if (job := self._drawing.ended()) is None:
                return None if self.outcome() is None else tags.p("Drawing the figure…", class_="hint")
            if job.value is None:
                return tags.p(f"There is no figure: {job.error}", class_="hint")
            source = f"data:image/png;base64,{base64.b64encode(job.value).decode()}"
            return tags.img(srcset=f"{source} 2x", alt="The result as a figure")

        # A value of its own, so that the buttons are not replaced under the pointer when the figure arrives.
        no_figure = reactive.Value(False, name="no_figure")

        @reactive.effect(priority=1)
        def _() -> None:
            no_figure.set((job := self._drawing.ended()) is not None and job.value is None)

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
                yield await asyncio.to_thread(outcome.file, extension, self.looks())
