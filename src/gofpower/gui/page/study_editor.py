"""The study file beside a form. It follows the form until the user edits it."""

from htmltools import Tag, tags
from shiny import Inputs, Session, reactive, render, ui

from ..data import study_text
from .browser import copy_button, problem_slot, save_button, upload_input, uploads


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
            save_button("study", "study.toml"),
            upload_input("load_study", "", "Load…"),
            class_="buttons",
        ),
        class_="field study",
    )


class StudyEditor:
    """The server's side of `StudyBox` in static/page.js.

    `own_text` is None while the file follows the form, and `load_problem` is why a file could not be loaded.
    """

    def __init__(self, input: Inputs, session: Session) -> None:
        self.own_text: reactive.Value[str | None] = input.study
        self.load_problem = reactive.Value("", name="load_problem")
        self._session = session
        edited = reactive.Value(False, name="edited")  # so that the note is not drawn anew as the user types
        loaded = uploads(input, "load_study")

        @reactive.effect(priority=1)
        def _() -> None:
            edited.set(self.own_text() is not None)
            self.load_problem.set("")

        @reactive.effect(priority=1)
        @reactive.event(loaded)
        def _() -> None:
            file = loaded()
            try:
                if not isinstance(file, tuple):
                    raise ValueError(file)
                session.send_input_message("study", {"own": study_text(file[1])})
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
            return tags.p("This file no longer follows the form. ", link, class_="hint") if edited() else None

    def follow(self, text: str) -> None:
        """Show the form's study file, unless that would overwrite the user's."""
        self._session.send_input_message("study", {"form": text})

    def discard(self) -> None:
        self.load_problem.set("")
        self._session.send_input_message("study", {"own": None})
