"""Every public function, class and method has a whole NumPy-style docstring, and real types."""

import doctest
import enum
import importlib
import inspect
import re
import typing

import pytest
from numpydoc.docscrape import NumpyDocString

import gofpower as gp
from gofpower.catalog.definition import StatDefinition
from gofpower.simulation.parameters import PowerOptions
from support import ROOT

SOURCES = [path for path in sorted((ROOT / "src").rglob("*.py")) if ">>> " in path.read_text(encoding="utf-8")]
IMPORT = re.compile(r">>> (import|from) gofpower")


def own_members(kind):
    """What a class has from gofpower, and not from dict or Exception."""
    for base in reversed(kind.__mro__):
        if base.__module__.startswith("gofpower"):
            yield from (name for name in vars(base) if not name.startswith("_"))


def public():
    for module in (gp, gp.inference):
        for name in module.__all__:
            value = getattr(module, name)
            yield name, value
            if inspect.isclass(value):
                yield from ((f"{name}.{member}", getattr(value, member, None)) for member in own_members(value))
            elif module is gp.inference and (plot := getattr(value.__annotations__["return"], "plot", None)):
                yield f"{name}.plot", plot


NAMED = dict(public())
FUNCTIONS = {name: value for name, value in NAMED.items() if inspect.isroutine(value)}
DOCUMENTED = FUNCTIONS | {name: value for name, value in NAMED.items() if inspect.isclass(value)}
MADE_BY_USERS = ("Block", "Study")


def arguments(value):
    return [each for each in inspect.signature(value).parameters.values() if each.name != "self"]


def described(entries):
    """The names that have a description. An entry may be about several."""
    return {name.strip(" *") for entry in entries if entry.desc for name in entry.name.split(",")}


def lacks(name, value):
    text = NumpyDocString(inspect.getdoc(value) or "")
    yield from (section for section in ("Summary", "See Also") if not any(text[section]))
    yield from ["Examples"] * (not any(map(IMPORT.search, text["Examples"])))
    if name in FUNCTIONS or name in MADE_BY_USERS:
        yield from sorted(described(text["Parameters"]) ^ {each.name for each in arguments(value)})
        yield from (f"type of {each.name}" for each in text["Parameters"] if not each.type and each.name[0] != "*")
    if not inspect.isclass(value) and inspect.signature(value).return_annotation not in (None, "None"):
        yield from ["Returns"] * (not text["Returns"])
    if inspect.isclass(value) and issubclass(value, enum.Enum):
        yield from sorted(set(value.__members__) - described(text["Attributes"]))
    fields = {field for field in getattr(value, "__dataclass_fields__", ()) if not field.startswith("_")}
    yield from sorted(fields - described(text["Attributes"]))


def test_each_docstring_has_every_part():
    assert {name: missing for name, value in DOCUMENTED.items() if (missing := list(lacks(name, value)))} == {}


def test_a_missing_part_is_noticed():
    def draw(n, seed) -> float:
        """Draw.

        Parameters
        ----------
        n : int
            The size.
        M : int
            Gone.
        """

    assert list(lacks("gensample", draw)) == ["See Also", "Examples", "M", "seed", "Returns"]


def test_each_property_is_described():
    assert [name for name, value in NAMED.items() if isinstance(value, property) and not value.__doc__] == []


def test_see_also_names_what_exists():
    def exists(target, owner):
        short = target.removeprefix("gofpower.").removeprefix("inference.")
        return short in NAMED or f"{owner}.{short}" in NAMED or target.startswith(("scipy.", "numpy.", "pandas."))

    unknown = [
        (name, target)
        for name, value in DOCUMENTED.items()
        for targets, _ in NumpyDocString(inspect.getdoc(value))["See Also"]
        for target, _ in targets
        if not exists(target, name.partition(".")[0])
    ]
    assert unknown == []


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: f"{path.parent.name}.{path.stem}")
def test_examples_run(path, tmp_path, monkeypatch):
    """One that imports gofpower runs as a reader would paste it, and any other among the names of its module."""
    monkeypatch.chdir(tmp_path)
    name = ".".join(path.relative_to(ROOT / "src").with_suffix("").parts).removesuffix(".__init__")
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for example in doctest.DocTestFinder().find(importlib.import_module(name)):
        if IMPORT.search(example.docstring):
            example.globs = {"__name__": "__main__"}
        runner.run(example)
    assert runner.tries and not runner.failures


def test_no_named_argument_is_untyped():
    untyped = [
        f"{name}({each.name})"
        for name, function in FUNCTIONS.items()
        for each in arguments(function)
        if "VAR" not in each.kind.name and each.annotation in (each.empty, typing.Any, "Any")
    ]
    assert untyped == []


def test_the_typed_options_are_those_of_powcomp_fast():
    named = {each.name for each in arguments(gp.power_curve)}
    assert set(PowerOptions.__annotations__) == {each.name for each in arguments(gp.powcomp_fast)} - named - {"laws"}


def test_every_trait_of_a_statistic_is_described():
    traits = set(StatDefinition.__dataclass_fields__) - {"function", "name", "index", "registered", "builtin"}
    assert described(NumpyDocString(inspect.getdoc(gp.register_stat))["Other Parameters"]) == traits
