"""The field that chooses a published study."""

from dataclasses import dataclass

from htmltools import Tag, TagChild, tags
from shiny import Inputs, Session, reactive, render, ui

import gofpower as gp

from ...studies.study import published_path
from .browser import search_box
from .fields import Control, Field

_HEADINGS = {"power": "Power", "critical_values": "Critical values", "pvalues": "P-values"}


@dataclass(frozen=True)
class ExampleField(Field):
    default: str

    def inputs(self) -> TagChild:
        studies = gp.published_studies()
        groups: dict[str, dict[str, str]] = {heading: {} for heading in _HEADINGS.values()}
        for name, study in studies.iterrows():
            groups.setdefault(_HEADINGS.get(study.kind, "Others"), {})[str(name)] = f"{study.title} ({name})"
        prompt = f"Choose among {len(studies)} studies: type a test or an author"
        return [search_box(self.id, self.label, groups, prompt), ui.output_ui("about")]

    def serve(self, input: Inputs, session: Session) -> Control:
        chosen = reactive.Value(self.default, name="chosen")

        @reactive.effect(priority=1)
        @reactive.event(input[f"{self.id}_add"])
        def _() -> None:
            chosen.set(input[f"{self.id}_add"]())

        @render.ui
        def about() -> Tag:
            study = gp.Study.read(published_path(chosen()))
            caveats = tags.ul(*map(tags.li, study.caveats), class_="hint") if study.caveats else None
            return tags.div(tags.p(tags.strong(study.title)), tags.p(study.citation), caveats, class_="about")

        def reset() -> None:
            chosen.set(self.default)

        return Control(chosen, reset)
