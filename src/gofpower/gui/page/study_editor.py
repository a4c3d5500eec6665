"""The study file beside a form. It follows the form until the user edits it."""

from collections.abc import Iterator

from htmltools import Tag, tags
from shiny import Inputs, Session, reactive, render, ui

from ..data import study_text
from .browser import copy_button, problem_slot, upload_input, uploads


def editor_ui() -> Tag:
    return tags.div(
        ui.input_text_area(
            "study", tags.span("Study file", class_="visually-hidden"), rows=12, width="100%", spellcheck="false"
        ),
        problem_slot("study"),
        ui.output_ui("edited_note"),
        tags.div(
            ui.input_action_button("run_study", "Run this file", class_="btn-primary"),
            copy_button("study"),
            ui.download_button("save_study", "Save"),
            upload_input("load_study", "", "Load…"),
            class_="buttons",
        ),
        class_="field study",
    )


class StudyEditor:
    """`edited` is whether the text is the user's own, and `load_problem` why a file could not be loaded."""

    def __init__(self, input: Inputs, session: Session) -> None:
        self.edited = reactive.Value(False, name="edited")
        self.load_problem = reactive.Value("", name="load_problem")
        self.text = input.study
        self._latest = ""
        self._written = [""]  # the browser sends back each text that it is given, and those are no edits
        loaded = uploads(input, "load_study")

        @reactive.effect(priority=1)
        @reactive.event(self.text)
        def _() -> None:
            ours = self.text() in self._written
            if ours:
                del self._written[: self._written.index(self.text())]
            self.edited.set(not ours)
            self.load_problem.set("")

        @reactive.effect(priority=1)
        @reactive.event(loaded)
        def _() -> None:
            file = loaded()
            try:
                if not isinstance(file, tuple):
                    raise ValueError(file)
                ui.update_text_area("study", value=study_text(file[1]))
                self.load_problem.set("")
            except ValueError as error:
                self.load_problem.set(f"The file was not loaded. {error}")

        @reactive.effect
        @reactive.event(input.discard)
        def _() -> None:
            self.discard()

        @render.ui
        def edited_note() -> Tag | None:
            link = ui.input_action_link("discard", "Discard the changes")
            return tags.p("This file no longer follows the form. ", link, class_="hint") if self.edited() else None

        @render.download_button(filename="study.toml", media_type="application/toml")
        def save_study() -> Iterator[str]:
            yield self.text()

    def follow(self, text: str) -> None:
        """Show the form's study file, unless that would overwrite the user's."""
        self._latest = text
        with reactive.isolate():
            if self.edited():
                self._written = [text]
            else:
                self.discard()

    def discard(self) -> None:
        self.edited.set(False)
        self.load_problem.set("")
        self._written.append(self._latest)
        ui.update_text_area("study", value=self._latest)
