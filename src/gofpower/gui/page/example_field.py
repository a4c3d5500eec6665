"""The field that chooses a published study."""

from dataclasses import dataclass

from htmltools import Tag, TagChild, tags
from shiny import Inputs, Session, render, ui

import gofpower as gp

from ...studies.study import published_path
from .fields import Control, Field

_HEADINGS = {"power": "Power", "critical_values": "Critical values", "pvalues": "P-values"}


@dataclass(frozen=True)
class ExampleField(Field):
    default: str

    def inputs(self) -> TagChild:
        groups: dict[str, dict[str, str]] = {heading: {} for heading in _HEADINGS.values()}
        for name, study in gp.published_studies().iterrows():
            groups.setdefault(_HEADINGS.get(study.kind, "Others"), {})[name] = f"{study.title} ({name})"
        options = {"placeholder": "Type a test or an author", "onType": ui.js_eval("gofpower.highlightBest")}
        return [
            ui.input_selectize(self.id, self.label, groups, selected=self.default, width="100%", options=options),  # type: ignore[arg-type]
            ui.output_ui("about"),
        ]

    def serve(self, input: Inputs, session: Session) -> Control:
        @render.ui
        def about() -> Tag | None:
            if not input[self.id]():
                return None
            study = gp.Study.read(published_path(input[self.id]()))
            caveats = tags.ul(*map(tags.li, study.caveats), class_="hint") if study.caveats else None
            return tags.div(tags.p(study.citation), caveats, class_="about")

        return Control(input[self.id], lambda: ui.update_selectize(self.id, selected=self.default))
