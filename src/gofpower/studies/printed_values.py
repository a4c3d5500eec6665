"""The values that a paper prints, as the package stores them.

A file of `printed/` is CSV under comments, and a comment of the form `# key: text` is read. `paper` and `copy` credit
a table that is second-hand. `replicates` is the size of the paper's run, if that is not the study's M, and is inf for
values that were not simulated. Any other key is a remark, which the column `remark` attaches to values.
"""

import csv
import re
from pathlib import Path
from typing import NamedTuple


class PrintedValue(NamedTuple):
    """`value` is text, so that its digits are known. It belongs to the statistic less `shift`, times `scale`."""

    law: str
    n: int
    level: float
    stat: str
    value: str
    shift: float
    scale: float
    remark: str


class PrintedTable(NamedTuple):
    """`credit` is a sentence, for a table that is second-hand."""

    values: tuple[PrintedValue, ...]
    replicates: float | None
    credit: str | None


def read_printed(path: Path) -> PrintedTable:
    """The table in this file, or an empty one if there is no such file."""
    text = path.read_text("utf-8") if path.exists() else ""
    head = dict(re.findall(r"(?m)^# (\w+): (.*)$", text))
    values = tuple(
        PrintedValue(
            row["law"],
            int(row["n"]),
            float(row["level"]),
            row["stat"],
            row["value"],
            float(row.get("shift", 0)),
            float(row.get("scale", 1)),
            head[row["remark"]] if row.get("remark") else "",
        )
        for row in csv.DictReader(line for line in text.splitlines() if not line.startswith("#"))
    )
    credit = f"The printed values are from {head['paper']}, as copied in {head['copy']}." if "copy" in head else None
    return PrintedTable(values, float(head["replicates"]) if "replicates" in head else None, credit)
