"""The flags that commands share, and how each becomes an argument of the library."""

from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import gofpower as gp

from . import lists
from .exits import say


class Format(StrEnum):
    TEXT = "text"
    CSV = "csv"
    MARKDOWN = "markdown"
    LATEX = "latex"


Law = Annotated[str, Option("--law", metavar="KEY", help='A name, a number, or a call such as "gamma(2)".')]
Laws = Annotated[
    list[str] | None,
    Option("--laws", "--law", metavar="KEY...", help='Laws to draw from: names, numbers, or calls such as "gamma(2)".'),
]
Stats = Annotated[
    list[str] | None,
    Option("--stats", "--stat", metavar="KEY...", help="Tests: names, numbers, calls, or a family such as normality."),
]
Null = Annotated[
    str | None,
    Option("--null", metavar="KEY", help="The null law, or a family: 'fitted(gamma)'.  [default: each test's own]"),
]
Size = Annotated[str, Option("--n", metavar="N", help="The sample size.")]
Sizes = Annotated[list[str] | None, Option("--n", metavar="N...", help="Sample sizes.")]
Levels = Annotated[
    list[str] | None, Option("--levels", "--level", metavar="LEVEL...", help="Levels, such as 0.05 (the default).")
]
Method = Annotated[
    str | None, Option("--method", metavar="mc|direct", help="Simulate the null, or use each test's own p-value.")
]
Bootstrap = Annotated[
    str | None,
    Option("--bootstrap", metavar="B", help="Under a fitted null, samples for each sample.  [default: warp speed]"),
]
Replicates = Annotated[str | None, Option("--M", metavar="COUNT", help="Replicates, such as 100000 or 1e5.")]
NullReplicates = Annotated[
    str | None, Option("--M-null", metavar="COUNT", help="Null samples for each critical value, if not M.")
]
PValueCount = Annotated[str | None, Option("--N", metavar="COUNT", help="P-values for each test.")]
Precision = Annotated[
    str | None, Option("--precision", metavar="SE", help="In place of --M: the largest standard error to accept.")
]
Center = Annotated[bool, Option("--center-sample", help="Subtract each sample's mean.")]
Scale = Annotated[bool, Option("--scale-sample", help="Divide each sample by its standard deviation.")]
Model = Annotated[
    Path | None, Option("--model", metavar="FILE", help="A regression design as CSV or xlsx. Tests then see residuals.")
]
LowerShare = Annotated[
    str | None, Option("--lower-share", metavar="SHARE", help="The lower tail's part of a two-sided level.")
]
Randomize = Annotated[bool, Option("--randomize", help="Reject at random at a tie, for an exact level.")]
Envelope = Annotated[bool, Option("--envelope", help="Add the highest power that any test can have.")]
SkipInvalid = Annotated[bool, Option("--skip-invalid", help="Leave a cell empty where its test does not apply.")]
Seed = Annotated[str | None, Option("--seed", metavar="SEED", help="A whole number that fixes the samples.")]
Jobs = Annotated[str | None, Option("--jobs", metavar="COUNT", help="Workers; -1 is all cores.  [default: fastest]")]
Checkpoint = Annotated[
    Path | None, Option("--checkpoint", metavar="DIR", help="Keep finished work here, and resume from it.")
]
Scheduler = Annotated[str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")]
Plugins = Annotated[
    list[Path] | None,
    Option("--plugin", metavar="FILE.py", help="Run this file first, to register your own tests and laws."),
]
Progress = Annotated[
    bool | None, Option("--progress/--no-progress", help="Show a bar.  [default: on a terminal, once slow]")
]
FormatChoice = Annotated[Format, Option("--format", case_sensitive=False, help="How to print the result.")]
Out = Annotated[
    Path | None, Option("--out", metavar="DIR", help="Also write result.json, table.csv, table.tex and figures here.")
]


def _say_notes(path: Path, notes: list[str]) -> None:
    for note in notes:
        say(f"{path}: {note}")


def _critical_values(path: Path) -> object:
    from ..datafiles.critical_table import read_critical_table

    if path.suffix.lower() == ".json":
        return gp.load(path)
    records, notes = read_critical_table(path)
    _say_notes(path, notes)
    return records


def _model(path: Path) -> object:
    from ..datafiles.design_matrix import read_design_matrix

    design, notes = read_design_matrix(path)
    _say_notes(path, notes)
    return gp.regression(design)


_RENAMED = {"replicates": "M", "null_replicates": "M_null", "pvalue_count": "N", "jobs": "n_jobs"}
_NUMBERS = (
    "bootstrap",
    "M",
    "M_null",
    "N",
    "n",
    "n_max",
    "n_jobs",
    "seed",
    "level",
    "levels",
    "power",
    "precision",
    "lower_share",
)


def _argument(name: str, value: Any) -> Any:
    if name in _NUMBERS:
        flag = "--jobs" if name == "n_jobs" else "--" + name.replace("_", "-")
        return lists.numbers(flag, value) if isinstance(value, list) else lists.number(flag, value)
    if name == "over":
        return lists.named_numbers("--over", value)
    if name in ("critval", "model"):
        return _critical_values(value) if name == "critval" else _model(value)
    return lists.keys(value) if name in ("laws", "stats", "stat", "against") else value


def arguments(flags: Mapping[str, Any]) -> dict[str, Any]:
    """The library's keywords for the flags that were given. The others are left to its defaults, or a study's."""
    given = {_RENAMED.get(name, name): value for name, value in flags.items() if value not in (None, False, [])}
    return {name: _argument(name, value) for name, value in given.items()}
