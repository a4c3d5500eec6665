"""A field that lists laws or tests, each with its parameters."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from htmltools import HTML, Tag, TagChild, tags
from shiny import Inputs, Session, module, reactive, ui

from .. import catalogue
from ..catalogue import TAIL, Entry, Kind
from .browser import event_button, problem_slot, search_box
from .fields import Control, Field

_TAILS = {"two-sided": "both tails", "less": "small values", "greater": "large values"}


@dataclass(frozen=True)
class Picker(Field):
    """A search box under a list of rows. With `single`, a new choice takes the place of the row."""

    kind: Kind
    default: tuple[Entry, ...] = ()
    single: bool = False

    def inputs(self) -> TagChild:
        noun = {"law": "law", "null": "law or a family", "stat": "test or a family"}[self.kind]
        prompt = f"{'Choose' if self.single else 'Add'} a {noun}: type a name or a number"
        search = search_box(self.id, self.label, catalogue.choices(self.kind), prompt)
        return [search, tags.div(id=module.resolve_id(f"{self.id}_rows"), class_="entries")]

    def _row(self, entry: Entry) -> Tag:
        title = catalogue.title(self.kind, entry.name)
        actions = [("Help", "help", "Help on"), ("×", "remove", "Remove")]
        if catalogue.is_family(self.kind, entry.name):
            actions.insert(0, ("List", "list", "List, one by one,"))
        buttons = [event_button(text, f"{self.id}_{act}", entry.key, f"{verb} {title}") for text, act, verb in actions]
        parameters: list[Tag] = []
        for name, text in entry.typed.items():
            if name == TAIL:
                tails = {tail: _TAILS[tail] for tail in catalogue.tails(self.kind, entry.name)}
                parameters.append(ui.input_select(f"{entry.key}_{name}", "rejects", tails, selected=text))
            else:
                blank = catalogue.defaults(self.kind, entry.name)[name] or "auto"
                parameters.append(ui.input_text(f"{entry.key}_{name}", name, text, placeholder=blank))
        return tags.div(
            tags.div(tags.span(title), *buttons, class_="heading"),
            tags.div(*parameters, class_="parameters"),
            problem_slot(entry.key),
            id=module.resolve_id(entry.key),
            class_="field entry",
        )

    def serve(self, input: Inputs, session: Session) -> Control:
        rows = reactive.Value[dict[str, Entry]]({}, name="rows")
        numbers = itertools.count(1)

        # Rows are inserted and removed one by one: drawing the list anew would lose what is being typed.
        def change(add: Iterable[Entry] = (), remove: Iterable[str] = ()) -> None:
            with reactive.isolate():
                kept = dict(rows())
            for key in remove:
                kept.pop(key, None)
                ui.remove_ui(f"#{session.ns(key)}")
            for entry in add:
                tail = {TAIL: tails[0]} if (tails := catalogue.tails(self.kind, entry.name)) else {}
                typed = catalogue.defaults(self.kind, entry.name) | tail | dict(entry.typed)
                row = Entry(entry.name, typed, f"{self.id}{next(numbers)}")
                kept[row.key] = row
                ui.insert_ui(self._row(row), f"#{session.ns(f'{self.id}_rows')}")
            rows.set(kept)

        @reactive.effect(priority=1)
        @reactive.event(input[f"{self.id}_add"])
        def _() -> None:
            change([Entry(input[f"{self.id}_add"]())], list(rows()) if self.single else [])

        @reactive.effect(priority=1)
        @reactive.event(input[f"{self.id}_remove"])
        def _() -> None:
            change(remove=[input[f"{self.id}_remove"]()])

        @reactive.effect(priority=1)
        @reactive.event(input[f"{self.id}_list"])
        def _() -> None:
            if family := rows().get(input[f"{self.id}_list"]()):
                change(catalogue.members(family.name), [family.key])

        @reactive.effect
        @reactive.event(input[f"{self.id}_help"])
        def _() -> None:
            if row := rows().get(input[f"{self.id}_help"]()):
                text = tags.div(HTML(catalogue.help_html(self.kind, row.name)), class_="help")
                ui.modal_show(ui.modal(text, footer=ui.modal_button("Close"), size="l", easy_close=True, fade=False))

        def current(row: Entry) -> Entry:
            boxes = {name: input[f"{row.key}_{name}"] for name in row.typed}
            return Entry(
                row.name, {name: box() if box.is_set() else row.typed[name] for name, box in boxes.items()}, row.key
            )

        change(self.default)
        return Control(lambda: list(map(current, rows().values())), lambda: change(self.default, list(rows())))
