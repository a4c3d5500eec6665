"""The keys of a study file that may name a file beside it."""

from pathlib import Path
from typing import Any

from ..datafiles.critical_table import read_critical_table
from ..datafiles.design_matrix import read_design_matrix
from .parts import located
from .schema import ROW_KEYS


def _table(key: str, path: Path) -> list[Any]:
    if not path.is_file():
        raise ValueError(f"there is no file {path}")
    if key == "model":
        return list(read_design_matrix(path)[0].tolist())
    return [{name: row[name] for name in ROW_KEYS if name in row} for row in read_critical_table(path)[0]]


def with_tables(keys: dict[str, Any], folder: Path) -> dict[str, Any]:
    """The keys, with each table in place of its file's name, so that the study is whole without its files."""
    parts = keys.get("part")
    for table in (keys, *(parts if isinstance(parts, list) else ())):
        for key in ("model", "critval"):
            if isinstance(table, dict) and isinstance(table.get(key), str):
                with located(f"the key {key!r}"):
                    table[key] = _table(key, folder / table[key])
    return keys
