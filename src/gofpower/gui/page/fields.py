"""The simple fields of a form."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from htmltools import Tag, TagChild, tags
from shiny import Inputs, Session, ui

from .browser import problem_slot


class Control(NamedTuple):
    """A field in one open page. `read` is reactive."""

    read: Callable[[], Any]
    reset: Callable[[], None]


@dataclass(frozen=True)
class Field:
    """An `advanced` field is folded away under "More options"."""

    id: str
    label: str
    _: KW_ONLY
    hint: str = ""
    advanced: bool = False

    def ui(self) -> Tag:
        hint = tags.div(self.hint, class_="hint") if self.hint else None
        return tags.div(self.inputs(), problem_slot(self.id), hint, class_=f"field {type(self).__name__.lower()}")

    def inputs(self) -> TagChild:
        raise NotImplementedError

    def serve(self, input: Inputs, session: Session) -> Control:
        raise NotImplementedError


@dataclass(frozen=True)
class Text(Field):
    default: str = ""
    placeholder: str | None = None

    def inputs(self) -> TagChild:
        return ui.input_text(self.id, self.label, self.default, placeholder=self.placeholder, width="100%")

    def serve(self, input: Inputs, session: Session) -> Control:
        return Control(input[self.id], lambda: ui.update_text(self.id, value=self.default))


@dataclass(frozen=True)
class Switch(Field):
    def inputs(self) -> TagChild:
        return ui.input_checkbox(self.id, self.label, width="100%")

    def serve(self, input: Inputs, session: Session) -> Control:
        return Control(input[self.id], lambda: ui.update_checkbox(self.id, value=False))


@dataclass(frozen=True)
class Choice(Field):
    """The first of `choices` is the default."""

    choices: dict[str, str]

    def inputs(self) -> TagChild:
        return ui.input_radio_buttons(self.id, self.label, self.choices, width="100%")

    def serve(self, input: Inputs, session: Session) -> Control:
        return Control(input[self.id], lambda: ui.update_radio_buttons(self.id, selected=next(iter(self.choices))))
