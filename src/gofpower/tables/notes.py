"""The notes under a table, which say how its numbers were made."""

import dataclasses
from typing import Any

from ..records.design import Design
from .names import equation, listed, names, null_name
from .table import Symbol, Table, Text, parts


def _conditions(design: Design) -> list[str]:
    done = [word for word, asked in (("centred", design.center_sample), ("scaled", design.scale_sample)) if asked]
    notes = [f"Each sample is {' and '.join(done)}."] if done else []
    if design.model is not None:
        notes.append(f"The tests see the residuals of {design.model}.")
    if design.lower_share != 0.5:
        notes.append(f"Two-sided tests put {100 * design.lower_share:g}% of the level in the lower tail.")
    if design.randomize:
        notes.append("A statistic equal to its critical value rejects at random.")
    return notes


def _doubts(design: Design) -> list[Text]:
    """One note on the tests whose definition or citation was not checked against the source."""
    called, note = names(design.stats), list[str | Symbol]()
    for opening, keys in (
        ("The definition is unconfirmed for ", [item.key for item in design.stats if item.definition_unconfirmed]),
        ("The citation is unverified for ", [item.key for item in design.stats if item.citation_unverified]),
    ):
        if keys:
            note += [" " * bool(note) + opening, *listed(called[key] for key in keys), "."]
    return [tuple(note)] if note else []


def facts(design: Design) -> dict[str, Any]:
    """What it takes to reproduce a result."""
    return {"M": design.M, "seed": design.seed, "version": dict(design.versions).get("gofpower", "")}


def completed(table: Table, design: Design, caption: str | None) -> Table:
    """A layout with what every result adds. Under a user's caption, the layout's own becomes the first note."""
    caption = design.title if caption is None else caption
    notes: list[Text] = [] if caption is None else [(*parts(table.caption), ".")]
    notes += [*table.notes, *_conditions(design), *_doubts(design)]
    if any(cell.value is None for row in table.rows for cell in row.cells):
        notes.append("A dash marks an empty cell.")
    provenance = table.provenance or f"M = {design.M}"
    provenance += f", seed = {design.seed}"
    if design.null_seed is not None:
        provenance += f" (critical values: seed = {design.null_seed})"
    return dataclasses.replace(
        table,
        caption=table.caption if caption is None else caption,
        notes=[*notes, *design.notes],
        provenance=f"{provenance}, gofpower {facts(design)['version']}",
    )


def decision_clause(design: Design) -> tuple[str | Symbol, ...]:
    """How the tests decide, to end a sentence."""
    if design.method == "direct":
        return (", with each test's own p-value.",)
    if design.M_null is None or {item.key for item in design.stats} <= {*design.bootstrapped}:
        return (", with given critical values." if design.method == "given" else ".",)
    most = "up to " * (design.precision is not None)
    return (f", with critical values from {most}{design.M_null} samples of ", null_name(design), ".")


def bootstrap_notes(design: Design) -> list[Text]:
    """Which tests had their null law fitted to each sample, and which bootstrap they got."""
    shown = names(design.stats)
    fitted = [shown[key] for key in design.bootstrapped if key in shown]
    if not fitted:
        return []
    start = ("For each test",) if len(fitted) == len(shown) > 1 else ("For ", *listed(fitted))
    if design.bootstrap is None:
        return [(*start, ", one null sample is drawn from the law fitted to each sample (a warp-speed bootstrap).")]
    count = equation("B", design.bootstrap)
    return [(*start, ", each sample has its own p-value, from ", count, " bootstrap samples of the law fitted to it.")]
