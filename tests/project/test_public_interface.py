"""Programs written against a release keep working: nothing in public_interface.txt may go or change.

After adding to the interface, append the new lines: python tests/project/test_public_interface.py
"""

import dataclasses
import inspect
from pathlib import Path

import typer.main

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.catalog.family import LAW_FAMILIES
from gofpower.catalog.family_names import FAMILIES
from gofpower.catalog.law_definition import LAWS
from gofpower.catalog.stat_families import family
from gofpower.cli.app import app

PINNED = Path(__file__).with_name("public_interface.txt")


def arguments(name, function):
    """A line for each argument, so that adding one with a default changes no other line."""
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name not in ("self", "cls")]
    yield f"{name}({', '.join(p.name for p in parameters if p.default is p.empty and 'VAR' not in p.kind.name)})"
    for position, p in enumerate(parameters):
        place = f"position {position}" if "POSITIONAL" in p.kind.name else "keyword"
        yield f"{name}: {place} {p.replace(annotation=p.empty)}"


def members(name, kind):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    inherited = {member for base in kind.__mro__ if not base.__module__.startswith("gofpower") for member in dir(base)}
    for member in sorted({*dir(kind), *fields} - inherited):
        if not member.startswith("_"):
            value = getattr(kind, member, None)
            yield from arguments(f"{name}.{member}", value) if inspect.isroutine(value) else [f"{name}.{member}"]


def interface():
    for module in (gp, gp.inference):
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            yield from arguments(name, value) if inspect.isfunction(value) else [name]
            yield from members(name, value) if inspect.isclass(value) else ()
    for name, command in typer.main.get_command(app).commands.items():
        yield from (f"gofpower {name} {flag}" for parameter in command.params for flag in parameter.opts)
    index = gp.getindex()
    for kind, table in ((gp.law, index.laws), (gp.stat, index.stats)):
        yield from (f"{kind.__name__} {number} is {kind(number)}" for number in table.index)
    for kind, registry in ((gp.law, LAWS), (gp.stat, STATS)):
        unnumbered = (entry.name for entry in registry.entries() if entry.builtin and entry.index is None)
        yield from (f"{kind.__name__} {name} is {kind(name)}" for name in unnumbered)
    yield from (f"fitted {entry.name}" for entry in LAW_FAMILIES.entries())
    for name in FAMILIES:  # on one line, so that a family can neither gain nor lose a member
        yield f"family {name} has {'; '.join(map(str, family(name)))}"


def test_the_interface_is_the_pinned_one():
    pinned, present = set(PINNED.read_text(encoding="utf-8").splitlines()), set(interface())
    assert sorted(pinned - present) == [], "these were promised"
    assert sorted(present - pinned) == [], "these are new: pin them, or make them private"


if __name__ == "__main__":
    known = PINNED.read_text(encoding="utf-8").splitlines() if PINNED.exists() else []
    PINNED.write_text("".join(f"{line}\n" for line in dict.fromkeys([*known, *interface()])), encoding="utf-8")
