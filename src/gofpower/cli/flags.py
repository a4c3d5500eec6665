"""The flags that commands share, and how each becomes an argument of the library."""

import contextlib
import io
import json
from collections.abc import Mapping
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import gofpower as gp

from . import lists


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
    Path | None, Option("--model", metavar="FILE", help="A regression design as CSV. Tests then see residuals.")
]
LowerShare = Annotated[
    str | None, Option("--lower-share", metavar="SHARE", help="The lower tail's part of a two-sided level.")
]
Randomize = Annotated[bool, Option("--randomize", help="Reject at random at a tie, for an exact level.")]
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
Digits = Annotated[int | None, Option("--digits", min=0, max=15, metavar="COUNT", help="Decimals in a table.")]
Out = Annotated[
    Path | None, Option("--out", metavar="DIR", help="Also write result.json, table.csv, table.tex and figures here.")
]


_LARGEST_CSV = 2**28


def _read_csv(path: Path, **options: Any) -> Any:
    import pandas as pd

    with path.open("rb") as file:
        content = file.read(_LARGEST_CSV + 1)
    if len(content) > _LARGEST_CSV:
        raise ValueError(f"{path} is larger than the limit of {_LARGEST_CSV >> 20} MiB")
    try:
        text = io.StringIO(content.decode(json.detect_encoding(content)))  # Windows may have saved it as UTF-16
        return pd.read_csv(text, dtype=str, skipinitialspace=True, **options)
    except ValueError as error:
        raise ValueError(f"{path} cannot be read as CSV: {str(error).strip()}") from None


def _number_or_text(cell: Any) -> Any:
    """Python reads back every digit, which not every version of pandas does."""
    with contextlib.suppress(ValueError):
        return lists.number("", cell) if isinstance(cell, str) else cell
    return cell


def _critical_values(path: Path) -> Any:
    return gp.load(path) if path.suffix.lower() == ".json" else _read_csv(path).map(_number_or_text)


def _model(path: Path) -> Any:
    cells = _read_csv(path, header=None).to_numpy()
    for first_row in (0, 1):  # there may be a row of headings
        with contextlib.suppress(ValueError):
            design = cells[first_row:].astype(float)
            break
    else:
        raise ValueError(f"{path} must hold a row of numbers for each observation, separated by commas")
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
