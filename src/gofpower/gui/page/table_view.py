"""A result's table, in the layout that is chosen above it, and its LaTeX source."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from htmltools import HTML, Tag, TagChild, tags
from shiny import Inputs, Session, module, reactive, render, ui

from ..jobs import Job
from ..result_views import Looks, Outcome
from .browser import copy_button
from .watch import Watch

_CHOICES = {
    "layout": {
        "": "Best fit",
        "n_down": "Sample sizes down the side",
        "n_across": "Sample sizes across",
        "by_n": "A table for each sample size",
        "tests_down": "Tests down the side",
    },
    "rivals": {"": "The best", "all": "All"},
}
_SOURCE = "source"


class _Typeset(NamedTuple):
    html: str
    latex: str | None


def controls_ui() -> Tag:
    return ui.output_ui("looks", class_="looks")


class TableView:
    """`cautions` are the warnings of the run that gave `outcome`."""

    def __init__(
        self,
        input: Inputs,
        session: Session,
        outcome: Callable[[], Outcome | None],
        cautions: Callable[[], Sequence[str]],
    ) -> None:
        self._input, self._outcome, self._writing = input, outcome, Watch(session)
        self.looks = reactive.Value[Looks]({}, name="looks")
        self._serve_controls()
        self._serve_table(cautions)

    def _chosen(self, name: str) -> str:
        return str(self._input[name]()) if self._input[name].is_set() else ""

    def _serve_controls(self) -> None:
        @reactive.effect(priority=2)
        def _() -> None:
            options = () if (outcome := self._outcome()) is None else outcome.options
            chosen = {name: value for name in options if (value := self._chosen(name)) in _CHOICES[name] and value}
            with reactive.isolate():
                if chosen != self.looks():
                    self.looks.set(chosen)

        @render.ui
        def looks() -> TagChild:
            if (outcome := self._outcome()) is None or "tex" not in outcome.files:
                return None
            with reactive.isolate():  # the choices outlast a run
                views, view = {"table": "Table", _SOURCE: "LaTeX source"}, self._chosen("view") or "table"
                lists = [ui.input_select(n, n.title(), _CHOICES[n], selected=self._chosen(n)) for n in outcome.options]
            return [ui.input_radio_buttons("view", "Show", views, selected=view, inline=True), *lists]

    def _serve_table(self, cautions: Callable[[], Sequence[str]]) -> None:
        @reactive.effect(priority=1)
        def _() -> None:
            outcome, looks, source = self._outcome(), self.looks(), self._chosen("view") == _SOURCE

            def typeset(progress: object) -> _Typeset:
                assert outcome is not None
                if source and "tex" in outcome.files:
                    return _Typeset("", outcome.files["tex"](looks))
                return _Typeset(outcome.html(looks), None)

            self._writing.follow(None if outcome is None else Job(typeset))

        @render.ui
        def table() -> TagChild:
            if (job := self._writing.ended()) is None:
                return None
            notices = [tags.p(text, class_="caution") for text in dict.fromkeys([*cautions(), *job.warnings])]
            if job.value is None:
                return [*notices, tags.p(str(job.error), class_="problem")]
            if job.value.latex is None:
                return [*notices, HTML(job.value.html)]
            source = tags.pre(job.value.latex, id=module.resolve_id("latex"))
            return [*notices, tags.div(source, copy_button("latex"), class_="script latex")]
