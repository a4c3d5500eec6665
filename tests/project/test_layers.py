"""Imports go one way, and the tree is what the documents and the packaging say."""

import ast
import graphlib
import importlib.util
import re
import tomllib

import pytest

from support import ROOT

LAYERS = re.findall(r"^(\w+)/ ", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"), re.MULTILINE)
PLUG_INS = ("laws", "stats")
ROOTS = {"gofpower": ROOT / "src" / "gofpower"} | {f"gofpower.{name}": ROOT / name for name in (*PLUG_INS, "templates")}
FILES = {
    ".".join([package, *path.relative_to(root).with_suffix("").parts]).removesuffix(".__init__"): path
    for package, root in ROOTS.items()
    for path in root.rglob("*.py")
}
TREES = {module: ast.parse(path.read_bytes()) for module, path in FILES.items()}


def imported_by(module):
    """The package's own modules, those in functions and under TYPE_CHECKING too."""
    package = module if FILES[module].stem == "__init__" else module.rpartition(".")[0]
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in FILES)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{base}.{alias.name}" for alias in node.names]
            yield from (name if name in FILES else base for name in names if base in FILES)


def folder_of(module):
    return [*module.split("."), "the public interface"][1]


@pytest.mark.parametrize("name", [*LAYERS, *PLUG_INS])
def test_a_folder_imports_only_from_those_above_it(name):
    allowed = [*LAYERS[: LAYERS.index(name if name in LAYERS else "catalog") + 1], name]
    allowed += ["the public interface"] * (name in ("gui", "cli"))
    pairs = [(module, target) for module in FILES if folder_of(module) == name for target in imported_by(module)]
    assert [pair for pair in pairs if folder_of(pair[1]) not in allowed] == []


def test_no_files_import_one_another_in_a_ring():
    graphlib.TopologicalSorter({module: set(imported_by(module)) - {module} for module in FILES}).prepare()


def test_every_folder_has_a_layer():
    assert {path.parent.name for path in ROOTS["gofpower"].glob("*/__init__.py")} == set(LAYERS)


def test_every_folder_is_packaged():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    present = {
        ".".join([package, *path.parent.relative_to(root).parts])
        for package, root in ROOTS.items()
        for path in root.rglob("*.*")
        if "__pycache__" not in path.parts
    }
    assert present == set(listed)


def test_every_folder_of_tests_mirrors_one_of_the_source():
    folders = {path.parent.relative_to(ROOT / "tests").parts[0] for path in (ROOT / "tests").rglob("test_*.py")}
    assert folders <= {*LAYERS, *PLUG_INS, "project"}


def test_only_the_catalogue_reaches_behind_laws_and_statistics():
    outside = [module for module in FILES if folder_of(module) != "catalog"]
    used = [(module, getattr(node, "attr", "")) for module in outside for node in ast.walk(TREES[module])]
    assert [pair for pair in used if pair[1] in ("_sampler", "_evaluator")] == []


def test_only_one_folder_leans_on_the_internals_of_numba():
    inside = re.compile(r"numba\.core|llvmlite")
    leaning = [module for module, path in FILES.items() if inside.search(path.read_text(encoding="utf-8"))]
    assert [module for module in leaning if not module.startswith("gofpower.numerics.compiler.")] == []
