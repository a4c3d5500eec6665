"""The field for a user's own sample."""

from dataclasses import dataclass

from htmltools import Tag, TagChild, tags
from shiny import Inputs, Session, reactive, render, ui

from .. import data
from ..data import Data
from .browser import upload_input, uploads
from .fields import Control, Field


@dataclass(frozen=True)
class DataField(Field):
    """Its value is the `Data`, or the reason why there is none."""

    default: str = ""

    def inputs(self) -> TagChild:
        sources = {"paste": "Paste", "upload": "Upload a file"}
        box = ui.input_text_area(
            "pasted", "Values, or columns copied from a spreadsheet", self.default, rows=6, width="100%"
        )
        return [
            ui.input_radio_buttons("source", self.label, sources, inline=True, width="100%"),
            ui.panel_conditional("input.source == 'paste'", box),
            ui.panel_conditional("input.source == 'upload'", upload_input("upload", "A CSV or text file")),
            ui.output_ui("column_choice"),
            tags.div(ui.output_text("data_read"), class_="hint"),
        ]

    def serve(self, input: Inputs, session: Session) -> Control:
        upload = uploads(input, "upload")

        def read(column: str | None) -> Data | ValueError:
            try:
                if input.source() == "paste":
                    return data.pasted(input.pasted(), column)
                if isinstance(file := upload(), tuple):
                    return data.uploaded(*file, column)
                return ValueError(file or "Choose a file")
            except ValueError as error:
                return error

        @reactive.calc
        def whole() -> Data | ValueError:
            return read(None)

        def columns() -> list[str]:
            return [str(name) for name in getattr(whole(), "columns", ())]

        def column() -> str | None:
            return input.column() if input.column.is_set() and input.column() in columns() else None

        @reactive.calc
        def chosen() -> Data | str:
            if columns() and column() is None:
                return "Several columns hold numbers: choose one"
            found = read(column()) if columns() else whole()
            return found if isinstance(found, Data) else str(found)

        @render.ui
        def column_choice() -> Tag | None:
            if not (names := columns()):
                return None
            with reactive.isolate():
                selected = column() or ""
            options = {"": "Choose a column"} | {name: name for name in names}
            return ui.input_select("column", "Column", options, selected=selected, width="100%")

        @render.text
        def data_read() -> str:
            return found.description if isinstance(found := chosen(), Data) else ""

        def reset() -> None:
            ui.update_radio_buttons("source", selected="paste")
            ui.update_text_area("pasted", value=self.default)
            upload.set(None)

        return Control(chosen, reset)
