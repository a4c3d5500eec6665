"""The keys of a study file, and the type of each. Values are judged by the calls that receive them."""

import inspect
import sys
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from ..common.messages import brief, nearest
from ..results.table_options import check_table_options
from ..simulation.critical import many_crit
from ..simulation.planning import compare, power_curve
from ..simulation.power import powcomp_fast
from ..simulation.pvalues import many_pval
from ..simulation.sample_size import sample_size
from ..simulation.supplied_critical_values import CRITICAL_COLUMNS

FORMAT = 1
MOST_PARTS = 1000

DESCRIPTION = ("title", "citation", "caveats")
HEADER = ("format", "kind", *DESCRIPTION, "table", "part")
MACHINE = ("n_jobs", "progress", "checkpoint")
"""These say how a study is run, and do not change its numbers, so a file does not hold them."""

AXES = ("laws", "stats", "n", "levels")


def _parameters(call: Callable[..., Any], *without: str) -> tuple[str, ...]:
    named = [p.name for p in inspect.signature(call).parameters.values() if p.kind is not p.VAR_KEYWORD]
    return tuple(name for name in named if name not in (*MACHINE, *without))


class Kind(NamedTuple):
    """A call, its keys, those without which it cannot run, and those that a part may set."""

    call: Callable[..., Any]
    keys: tuple[str, ...]
    required: tuple[str, ...]
    in_parts: tuple[str, ...]


_POWER_OPTIONS = _parameters(powcomp_fast, *AXES, "M")
KINDS = {
    "power": Kind(powcomp_fast, _parameters(powcomp_fast), ("laws",), _parameters(powcomp_fast, "seed")),
    "critical_values": Kind(
        many_crit, ("null", *_parameters(many_crit)), ("stats", "n"), ("null", *_parameters(many_crit, "seed"))
    ),
    "pvalues": Kind(many_pval, (*_parameters(many_pval), "size_power"), ("stats", "n"), ()),
    "compare": Kind(compare, _parameters(compare) + _POWER_OPTIONS, ("stat",), ("laws", "n", "levels")),
    "power_curve": Kind(
        power_curve, _parameters(power_curve) + _POWER_OPTIONS, ("law", "stats", "over", "n"), ("stats", "n", "levels")
    ),
    "sample_size": Kind(sample_size, _parameters(sample_size), ("laws", "stats"), ("laws", "stats")),
}


class _Type(NamedTuple):
    words: str
    holds: Callable[[Any], bool]


def _is(*types: type) -> Callable[[Any], bool]:
    return lambda value: type(value) in types


def _list_of(holds: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: type(value) is list and all(map(holds, value))


def _some(holds: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: holds(value) or _list_of(holds)(value)


def _table_of(holds: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: type(value) is dict and all(type(key) is str and holds(item) for key, item in value.items())


def _number(value: Any) -> bool:
    """TOML has integers of any length, which neither a double nor `str` can take."""
    return type(value) is float or (type(value) is int and abs(value) <= sys.float_info.max)


_entry = _is(int, str)
_TYPES = {
    key: _Type(words, holds)
    for keys, words, holds in (
        ("title citation", "text in quotes", _is(str)),
        ("caveats", "text in quotes, or a list of such", _some(_is(str))),
        ("table", "options under the heading [table]", _is(dict)),
        ("part", "tables, each headed [[part]]", _list_of(_is(dict))),
        ("law null", 'one law, by name or number, as in "student_t(5)"', _entry),
        (
            "laws",
            'a list of names or numbers, as in ["normal", "student_t(5)"], or a table of such lists under headings',
            lambda value: _some(_entry)(value) or _table_of(_some(_entry))(value),
        ),
        ("stat stats against", 'a name or a number, or a list of them, as in [21, "jarque_bera"]', _some(_entry)),
        ("n", "a whole number or a list of them, as in [20, 50]", _some(_number)),
        ("levels", "a number or a list of them, as in [0.05, 0.01]", _some(_number)),
        ("M M_null N n_max seed bootstrap", "a whole number, as in 10_000", _number),
        ("level power precision lower_share", "a number between 0 and 1", _number),
        ("method", '"mc" or "direct"', _is(str)),
        ("center_sample scale_sample paired envelope randomize skip_invalid size_power", "true or false", _is(bool)),
        ("over", "a parameter and its values, as in { df = [2, 4, 8] }", _table_of(_some(_number))),
        ("model", "a matrix with a row for each observation, as in [[1, 0.5], [1, 0.7]]", _list_of(_some(_number))),
        (
            "critval",
            "a list of rows, as in [{ stat = 21, n = 20, level = 0.05, crit_left = 0.905 }]",
            _list_of(_table_of(_is(int, float, str))),
        ),
    )
    for key in keys.split()
}
ROW_KEYS = ("stat", "n", "level", *CRITICAL_COLUMNS, "reject_at_left", "reject_at_right")


def check_names(keys: Collection[Any], known: Collection[str], place: str = "") -> None:
    """Refuse a key that is not known, and suggest the nearest."""
    for key in keys:
        if key in known:
            continue
        if key in MACHINE:
            raise ValueError(f"the key {key!r} is not part of a design: give it to run_study, or as a command's flag")
        raise ValueError(f"unknown key {brief(key)}{place}. {nearest(str(key), known)}".strip())


def _check_types(keys: Mapping[str, Any]) -> None:
    for key, value in keys.items():
        if key in ("model", "critval") and type(value) is str:
            raise TypeError(
                f"the key {key!r} must be {_TYPES[key].words}. It may name a file, such as {brief(value)}, "
                "only in a study that is itself read from a file, by run_study or gofpower run"
            )
        if key in _TYPES and not _TYPES[key].holds(value):
            raise TypeError(f"the key {key!r} must be {_TYPES[key].words}, not {brief(value)}")
    for row in keys.get("critval", ()):
        check_names(row, ROW_KEYS, " in a row of 'critval'")
        if absent := [name for name in ROW_KEYS[:3] if name not in row]:
            raise ValueError(f"a row of 'critval' lacks the key {absent[0]!r}: {brief(row)}")
        for name, value in row.items():
            if not (_entry(value) if name == "stat" else _number(value)):
                raise TypeError(f"in a row of 'critval', the key {name!r} cannot be {brief(value)}")


def _check_header(keys: Mapping[str, Any]) -> None:
    version, kind = keys.get("format"), keys.get("kind")
    if type(version) is int and version > FORMAT:
        raise ValueError(f"format = {brief(version)} needs a newer gofpower: this one reads format = {FORMAT}")
    if version is None or kind is None:  # most likely misspelt
        check_names(keys, [*HEADER, *(key for each in KINDS.values() for key in each.keys)])
    if type(version) is not int or version != FORMAT:
        found = "is missing" if version is None else f"cannot be {brief(version)}"
        raise ValueError(f"the key 'format' {found}: start the file with format = {FORMAT}")
    if type(kind) is not str or kind not in KINDS:
        found = "is missing." if kind is None else f"cannot be {brief(kind)}."
        hint = f" {nearest(kind, KINDS)}" if type(kind) is str else ""
        raise ValueError(f"the key 'kind' {found}{hint} The kinds are {', '.join(map(repr, KINDS))}")


def check_part(kind: str, part: Mapping[str, Any]) -> None:
    """Refuse what a `[[part]]` table cannot hold."""
    allowed = KINDS[kind].in_parts
    if not allowed:
        raise ValueError(f"a study of kind {kind!r} has no parts: write a file for each")
    for key in part:
        if key not in allowed and key in (*HEADER, *KINDS[kind].keys):
            raise ValueError(f"the key {key!r} is shared by all parts: move it above the first [[part]]")
    check_names(part, allowed)
    _check_types(part)


def check_study(keys: Mapping[str, Any]) -> None:
    """Refuse a newer format, an unknown key or a wrong type, outside the parts."""
    _check_header(keys)
    check_names(keys, (*HEADER, *KINDS[keys["kind"]].keys), f" in a study of kind {keys['kind']!r}")
    _check_types(keys)
    check_table_options(keys.get("table", {}))
    if len(keys.get("part", ())) > MOST_PARTS:
        raise ValueError(f"it has {len(keys['part'])} parts, and the limit is {MOST_PARTS}")
