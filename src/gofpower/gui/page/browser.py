"""The Python side of static/page.js."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from htmltools import Tag, TagAttrs, TagChild, tags
from shiny import Inputs, Session, module, reactive, ui

from ..data import LARGEST_UPLOAD, TOO_LARGE


def problem_slot(field: str) -> Tag:
    """Where the problem of a field is shown. The inputs in the nearest `.field` around it are marked too."""
    return tags.div(id=module.resolve_id(f"{field}_problem"), class_="problem", role="alert")


async def show_problems(session: Session, problems: Mapping[str, str]) -> None:
    """Replace all the problems of a tab."""
    by_slot = {session.ns(f"{field}_problem"): text for field, text in problems.items()}
    await session.send_custom_message("problems", {"tab": session.ns("tab"), "problems": by_slot})


async def reveal(session: Session, element: str) -> None:
    """Scroll to an element, and open whatever hides it."""
    await session.send_custom_message("reveal", {"id": session.ns(element)})


def event_button(label: TagChild, event: str, value: str, description: str) -> Tag:
    """A button that sends `value` to an input which several buttons share."""
    data: TagAttrs = {"data-event": module.resolve_id(event), "data-value": value, "aria-label": description}
    return tags.button(label, data, type="button", class_="btn btn-link", title=description)


def search_box(field: str, label: str, groups: Mapping[str, Mapping[str, str]], prompt: str) -> Tag:
    """A list to search, which sends each choice to the input `<field>_add` and is then empty again."""
    handlers = {"score": "score", "onType": "highlightBest", "onItemAdd": "pick"}
    options: dict[str, Any] = {option: ui.js_eval(f"gofpower.{name}") for option, name in handlers.items()}
    return ui.input_selectize(
        field, label, groups, multiple=True, width="100%", options=options | {"placeholder": prompt}
    )


def copy_button(element: str) -> Tag:
    return tags.button("Copy", {"data-copy": module.resolve_id(element)}, type="button", class_="btn btn-default")


def save_button(element: str, filename: str) -> Tag:
    """Saves the text of a box from the browser, since the server may not have its last words yet."""
    data: TagAttrs = {"data-save": module.resolve_id(element), "download": filename}
    return tags.a("Save", data, href="#", class_="btn btn-default")


def upload_input(field: str, label: str, button: str = "Browse…") -> Tag:
    box = ui.input_file(field, label, button_label=button, width="100%")
    return tags.div(box, {"data-largest": str(LARGEST_UPLOAD)}, class_="upload")


def uploads(input: Inputs, field: str) -> reactive.Value[tuple[str, bytes] | str | None]:
    """The name and content of the last file chosen, or why it was refused."""
    last = reactive.Value[tuple[str, bytes] | str | None](None, name="last")

    @reactive.effect(priority=1)
    @reactive.event(input[field])
    def _() -> None:
        file = input[field]()[0]
        last.set((file["name"], Path(file["datapath"]).read_bytes()))

    @reactive.effect(priority=1)
    @reactive.event(input[f"{field}_too_large"])
    def _() -> None:
        last.set(TOO_LARGE)

    return last


async def clear_uploads(session: Session) -> None:
    await session.send_custom_message("clear-uploads", {"tab": session.ns("tab")})
