"""The field for a user's own sample."""

from dataclasses import dataclass

from htmltools import Tag, TagChild, tags
from shiny import Inputs, Session, reactive, render, ui

from .. import data
from ..data import Data
from .browser import problem_slot, upload_input, uploads
from .fields import Control, Field

# The labels are the words that the messages of `read_column` use.
_CHOSEN = {
    "decimal": {"": "automatic", ".": "point (1.5)", ",": "comma (1,5)"},
    "delimiter": {"": "automatic", ",": "comma", ";": "semicolon", "tab": "tab", "space": "space"},
}
_TYPED = {"header": "Header (row of names)", "sheet": "Sheet"}


@dataclass(frozen=True)
class DataField(Field):
    """Its value is the `Data`, or the reason why there is none."""

    default: str = ""

    def ui(self) -> Tag:
        options = tags.div(
            *(ui.input_select(name, name.capitalize(), choices) for name, choices in _CHOSEN.items()),
            *(ui.input_text(name, label, placeholder="automatic") for name, label in _TYPED.items()),
            class_="field reading",
        )
        return tags.div(
            self.inputs(),
            problem_slot(self.id),
            tags.div(ui.output_text("data_read"), class_="hint"),
            tags.details(tags.summary("Decimal, delimiter, header and sheet"), options),
            class_="field",
        )

    def inputs(self) -> TagChild:
        sources = {"paste": "Paste", "upload": "Upload a file"}
        label = "Replace these values with yours, or with columns from a spreadsheet"
        box = ui.input_text_area("pasted", label, self.default, rows=4, width="100%")
        return [
            ui.input_radio_buttons("source", self.label, sources, inline=True, width="100%"),
            ui.panel_conditional("input.source == 'paste'", box),
            ui.panel_conditional("input.source == 'upload'", upload_input("upload", "A CSV, text or xlsx file")),
            ui.output_ui("column_choice"),
        ]

    def serve(self, input: Inputs, session: Session) -> Control:
        upload = uploads(input, "upload")

        def read(column: str) -> Data | ValueError:
            try:
                options = data.options({"column": column} | {name: input[name]().strip() for name in _CHOSEN | _TYPED})
                if input.source() == "paste":
                    return data.pasted(input.pasted(), options)
                if isinstance(file := upload(), tuple):
                    return data.uploaded(*file, options)
                return ValueError(file or "Choose a file")
            except ValueError as error:
                return error

        @reactive.calc
        def whole() -> Data | ValueError:
            return read("")

        def columns() -> tuple[str, ...]:
            return getattr(whole(), "columns", ())

        def column() -> str:
            return input.column() if columns() and input.column.is_set() and input.column() in columns() else ""

        @reactive.calc
        def chosen() -> Data | str:
            if columns() and not column():
                return "Several columns hold numbers: choose one"
            found = read(column()) if columns() else whole()
            return found if isinstance(found, Data) else str(found)

        @render.ui
        def column_choice() -> Tag | None:
            if not columns():
                return None
            with reactive.isolate():
                selected = column()
            options = {"": "Choose a column"} | {name: name for name in columns()}
            return ui.input_select("column", "Column", options, selected=selected, width="100%")

        @render.text
        def data_read() -> str:
            return found.description if isinstance(found := chosen(), Data) else ""

        def reset() -> None:
            ui.update_radio_buttons("source", selected="paste")
            ui.update_text_area("pasted", value=self.default)
            for name in _CHOSEN:
                ui.update_select(name, selected="")
            for name in _TYPED:
                ui.update_text(name, value="")
            upload.set(None)

        return Control(chosen, reset)
