"""Imports go one way."""

import ast
import importlib.util

import pytest

from support import ROOT

LAYERS = ["numerics", "catalog", "datafiles", "engine", "report", "results", "simulation", "inference", "studies"]
LAYERS += ["gui", "cli"]
FOLDERS = {name: ROOT / "src" / "gofpower" / name for name in LAYERS} | {
    name: ROOT / name for name in ("laws", "stats")
}


def imported_folders(name):
    for path in FOLDERS[name].rglob("*.py"):
        package = ".".join(["gofpower", name, *path.parent.relative_to(FOLDERS[name]).parts])
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                targets = [f"{module}.{alias.name}" for alias in node.names]
            else:
                targets = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for parts in (target.split(".") for target in targets):
                if parts[0] == "gofpower" and parts[1:] != ["__version__"]:
                    yield parts[1] if parts[1:] and parts[1] in FOLDERS else "the public interface", path.name


@pytest.mark.parametrize("name", FOLDERS)
def test_a_folder_imports_only_from_those_above_it(name):
    allowed = LAYERS[: LAYERS.index(name)] if name in LAYERS else ["numerics", "catalog"]
    allowed += [name, "the public interface"] if name in ("gui", "cli") else [name]
    assert {(folder, file) for folder, file in imported_folders(name) if folder not in allowed} == set()


def test_every_folder_has_a_layer():
    assert {path.parent.name for path in (ROOT / "src" / "gofpower").glob("*/__init__.py")} == set(LAYERS)
