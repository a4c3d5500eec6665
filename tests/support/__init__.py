"""Reference data and helpers that many tests share."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.catalog.fitted import fitter

ROOT = Path(__file__).parents[2]
REFERENCE = ROOT / "tests" / "reference"
SAMPLES = {
    name: np.array(x) for path in REFERENCE.glob("samples*.json") for name, x in json.loads(path.read_text()).items()
}
B = np.array([1.0, 2, 2, 3, 5, 8, 9, 14, 15, 27, 28, 44])


def read_rows(path):
    with (REFERENCE / path).open(newline="") as file:
        return list(csv.DictReader(file))


def numbers(text):
    return [float(word) for word in text.split()]


LAW_ROWS = read_rows("laws.csv")
STAT_ROWS = [row for path in sorted(REFERENCE.glob("statistics/*.csv")) for row in read_rows(path)]


def stat_of(row):
    params = [row["params"]] if row["stat"].startswith("edf_") else numbers(row["params"])
    return gp.stat(row["stat"], *params, alter=row["alter"] or None)


def null_law(stat):
    """Its null law, or a member of its fitted family."""
    return stat.null if isinstance(stat.null, gp.Law) else fitter(stat.null).members()[0]


def law_of(row):
    return gp.law(int(row["law"]), *numbers(row["params"]))


DEFAULT_STATS = [gp.stat(entry.name) for entry in STATS.entries()]
# Each statistic at its defaults and at every parameter set that has reference values.
STAT_VARIANTS = list(dict.fromkeys(DEFAULT_STATS + [stat_of(row | {"alter": ""}) for row in STAT_ROWS]))
LAW_VARIANTS = list(dict.fromkeys(map(law_of, LAW_ROWS)))


UNLIKE_TESTS = pytest.mark.filterwarnings("ignore:(The tests have different null|Unlike .* changes? with)")
"""For a test that puts statistics of several hypotheses in one table on purpose."""
