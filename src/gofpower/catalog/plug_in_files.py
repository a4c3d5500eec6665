"""The files of a package of plug-ins, and which of them seem to define an entry, found without importing any."""

import functools
import importlib
import os
import re
from collections import defaultdict
from collections.abc import Iterator

# Each starts with plain text, which keeps the search of a whole package to a few milliseconds.
_KEYS = tuple(map(re.compile, (rb"\ndef ([a-z]\w*)", rb"\nclass (\w+)", rb'register\w*\(\s*"?(\w+)', rb'name="(\w+)"')))


@functools.cache
def modules(package: str) -> dict[str, str]:
    """The path of each module of a package and of its folders, by the module's name."""
    return {name: path for root in importlib.import_module(package).__path__ for name, path in _walk(package, root)}


def _walk(package: str, folder: str) -> Iterator[tuple[str, str]]:
    for name in sorted(os.listdir(folder)):
        stem, path = name.removesuffix(".py"), os.path.join(folder, name)
        if not stem.isidentifier() or stem.startswith("__"):
            continue
        if stem != name:
            yield f"{package}.{stem}", path
        elif os.path.isfile(os.path.join(path, "__init__.py")):
            yield from _walk(f"{package}.{stem}", path)


def likely_modules(package: str, key: str | int) -> list[str]:
    """Those whose text has this name or number where an entry's would be. A computed name or number is missed."""
    return _modules_by_key(package).get(str(key).replace("_", ""), [])


@functools.cache
def _modules_by_key(package: str) -> dict[str, list[str]]:
    found = defaultdict(list)
    for module, path in modules(package).items():
        with open(path, "rb", buffering=0) as file:
            text = file.read()
        if b"register" in text:
            for key in {key for pattern in _KEYS for key in pattern.findall(text)}:
                found[key.decode().lower().replace("_", "")].append(module)
    return found
