"""The notes under a table, which say how its numbers were made."""

import dataclasses
import itertools
from collections.abc import Sequence
from typing import Any

from ..records.design import Design
from .key import key_notes
from .names import equation, form, listed, names, null_name
from .options import Options
from .table import Symbol, Table, Text, parts


def conditions(design: Design) -> list[str]:
    """What was done to the samples, and how the tails were shared."""
    done = [word for word, asked in (("centred", design.center_sample), ("scaled", design.scale_sample)) if asked]
    notes = [f"Each sample is {' and '.join(done)}."] if done else []
    if design.model is not None:
        notes.append(f"The tests see the residuals of {design.model}.")
    if design.lower_share != 0.5:
        notes.append(f"Two-sided tests put {100 * design.lower_share:g}% of the level in the lower tail.")
    if design.randomize:
        notes.append("A statistic equal to its critical value rejects at random.")
    return notes


def _doubts(table: Table, design: Design) -> list[Text]:
    """One note on the table's tests whose definition or citation was not checked against the source."""
    called, note = names(design.stats), list[str | Symbol]()
    shown = table.names()
    tests = [item for item in design.stats if called[item.key] in shown or form(item) in shown]
    for opening, keys in (
        ("The definition is unconfirmed for ", [item.key for item in tests if item.definition_unconfirmed]),
        ("The citation is unverified for ", [item.key for item in tests if item.citation_unverified]),
    ):
        if keys:
            note += [" " * bool(note) + opening, *listed(called[key] for key in keys), "."]
    return [tuple(note)] if note else []


def facts(design: Design) -> dict[str, Any]:
    """What it takes to reproduce a result."""
    return {"M": design.M, "seed": design.seed, "version": dict(design.versions).get("gofpower", "")}


def completed(table: Table, design: Design, options: Options) -> Table:
    """A layout with what every result adds. Under a user's caption, the layout's own becomes the first note."""
    caption = design.title if options.caption is None else options.caption
    notes: list[Text] = [] if caption is None else [(*parts(table.caption), ".")]
    notes += [*table.notes, *conditions(design), *_doubts(table, design)]
    if any(cell.value is None for row in table.rows for cell in row.cells):
        notes.append("A dash marks an empty cell.")
    provenance = table.provenance or f"M = {design.M}"
    provenance += f", seed = {design.seed}"
    if design.null_seed is not None:
        provenance += f" (critical values: seed = {design.null_seed})"
    return dataclasses.replace(
        table,
        caption=table.caption
        if caption is None
        else (caption, " (", *parts(table.part), ")")
        if table.part
        else caption,
        key=(key_notes(table, design, options.symbols) if options.key else ()) if table.key is None else table.key,
        notes=[*notes, *design.notes],
        provenance=f"{provenance}, gofpower {facts(design)['version']}",
    )


def without_repeats(tables: Sequence[Table]) -> list[Table]:
    """Tables for one screen: each note stands under the first that has it, and the seed under the last."""
    seen: set[Text] = set()
    shorter = []
    for table in tables:
        notes, key = ([note for note in texts if note not in seen] for texts in (table.notes, table.key or ()))
        seen.update(notes, key)
        provenance = table.provenance if table is tables[-1] else ""
        shorter.append(dataclasses.replace(table, notes=notes, key=key, provenance=provenance))
    return shorter


def referring_back(tables: Sequence[Table]) -> list[Table]:
    """Tables for a paper: one with the columns of the last has only the notes that differ."""
    shorter = list(tables[:1])
    for before, table in itertools.pairwise(tables):
        if table.columns == before.columns:
            notes = [note for note in table.footnotes() if note not in before.footnotes()]
            notes.append(f"The {'other ' * bool(notes)}notes are those of the previous table.")
            table = dataclasses.replace(table, notes=notes, key=(), bold_means="")
        shorter.append(table)
    return shorter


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
