"""The tests of exponentiality on bad and extreme data, and their levels, powers and published quantiles."""

import csv
import functools
import math
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gofpower as gp
from gofpower.catalog import Block
from gofpower.catalog.statistic import evaluator
from gofpower.engine.source import Source
from support import DEFAULT_STATS, REFERENCE, B, read_rows
from support.published import half_digit

pytestmark = pytest.mark.filterwarnings("ignore:.*ties")

TESTS = [stat for stat in DEFAULT_STATS if stat.name.startswith("exponential_")]
EVERY_TAIL = [gp.stat(stat, alter=tail) for stat in TESTS for tail in evaluator(stat).traits.tails]
RUN = {"seed": 1, "n_jobs": 1}


def in_one_block(stat, *samples):
    return evaluator(stat).ranked(Block(np.array(samples, float).T.copy()))


@pytest.mark.parametrize("stat", TESTS, ids=str)
def test_a_negative_value_in_data_is_named(stat):
    with pytest.raises(ValueError, match=r"-0\.5 at position 2"):
        gp.statcompute(stat, [3, 0, -0.5, 2, 7, 1])


def test_a_simulated_negative_value_is_rejected_in_any_tail():
    frame = gp.powcomp_fast("normal", EVERY_TAIL, n=30, M=400, **RUN).to_frame()
    assert (frame["power"] == 1).all() and (frame["failed"] == 0).all()
    for stat in (stat for stat in EVERY_TAIL if stat.has_pvalue):
        assert evaluator(stat).formula_pvalues(in_one_block(stat, B - 2), len(B)) == 0, stat


@pytest.mark.parametrize("stat", TESTS, ids=str)
def test_bad_samples_leave_their_neighbours_alone(stat):
    good, zeros, negative, missing, constant = in_one_block(stat, B, 0 * B, -B, B * np.nan, B**0)
    assert good == pytest.approx(gp.statcompute(stat, B).statistic, rel=1e-10)
    assert math.isnan(zeros) and math.isinf(negative) and math.isnan(missing)
    assert math.isnan(constant) == (stat.name == "exponential_shapiro_wilk")


@pytest.mark.parametrize("stat", TESTS, ids=str)
def test_huge_and_tiny_scales_and_negative_zero(stat):
    x = B + np.arange(len(B)) / 16
    for y in (x, x - 1):
        moved = gp.statcompute(stat, [y * 2.0**1018, y * 2.0**-1015, np.where(y == 0, -0.0, y)]).statistic
        np.testing.assert_allclose(moved, gp.statcompute(stat, y).statistic, rtol=1e-10)
        assert not np.isnan(moved).any()


@pytest.mark.parametrize(
    ("text", "n", "message"),
    [
        ("exponential_lorenz(0.1)", 9, "n >= 10"),
        ("exponential_gnedenko(0.05)", 19, "n >= 20"),
        ("exponential_harris", 3, "n >= 4"),
        ("exponential_ebrahimi(5)", 10, "n >= 11"),
        ("exponential_atkinson(0)", 10, "other than 0"),
        ("exponential_henze(1000)", 10, r"in \[1e-06, 100\]"),
        ("exponential_rossberg", 20_001, "n <= 20000"),
    ],
)
def test_limits(text, n, message):
    with pytest.raises(ValueError, match=message):
        gp.statcompute(text, np.arange(1.0, n + 1))


@pytest.mark.filterwarnings("ignore::gofpower.GofpowerWarning")
def test_a_battery_takes_a_lifetime_of_zero_but_no_negative_one():
    x = B + np.arange(len(B)) / 16 - 1
    result = gp.battery(x, "exponentiality", M=199, **RUN)
    statistics = result.to_frame().set_index("stat")["statistic"]
    assert statistics[list(map(str, TESTS))].notna().all()
    assert statistics.isna().sum() == 5 and "0.0 at position 0" in " ".join(str(result).split())
    with pytest.raises(ValueError, match=r"-1\.0 at position 0"):
        gp.battery(x - 1, "exponentiality", M=199, **RUN)


def test_a_share_of_n_is_not_lost_to_rounding():
    x = np.arange(1.0, 101)
    assert gp.statcompute("exponential_lorenz(0.29)", x).statistic == pytest.approx(x[:29].sum() / x.sum())


def test_levels_and_powers():
    """The powers are another program's, from 4,000 samples."""
    critical = gp.many_crit("exponential", TESTS, n=50, M=100_000, **RUN)

    def percent(law, stats):
        return 100 * gp.powcomp_fast(law, stats, n=50, M=20_000, critval=critical, **RUN).to_frame()["power"]

    assert percent("exponential(7)", TESTS).between(4.2, 5.8).all()
    for law, rows in pd.read_csv(REFERENCE / "exponentiality_power.csv").groupby("law"):
        np.testing.assert_allclose(percent(law, list(rows["stat"])), rows["percent"], rtol=0, atol=3, err_msg=law)


@functools.lru_cache(maxsize=1)
def null_values(name, n):
    blocks = Source(gp.law("exponential"), n, 1, "null").blocks(0, 100_000)
    return np.concatenate([evaluator(gp.stat(name)).ranked(block) for block in blocks])


def assert_quantiles_reproduce(rows, replicates):
    """The share beyond each is within 4 standard errors of its level. The sources do not state their `replicates`."""
    for row in rows:
        values, level = null_values(row["stat"], int(row["n"])), float(row["level"])
        below = [np.mean(values < float(row["value"]) + side * half_digit(row["value"])) for side in (-1, 1)]
        margin = 4 * math.sqrt(level * (1 - level) * (1 / replicates + 1 / len(values)))
        assert below[0] - margin <= (level if row["side"] == "left" else 1 - level) <= below[1] + margin, row


def test_shapiro_and_wilks_quantiles():
    assert_quantiles_reproduce(read_rows("published/exponential_shapiro_wilk_critical.csv"), 5000)


def test_the_quantiles_stored_in_renext():
    """They belong to that R package, so they are not part of this project."""
    path = Path(os.environ.get("GOFPOWER_TEST_DATA", ""), "exponential_renext_critical.csv")
    if not path.exists():
        pytest.skip(f"GOFPOWER_TEST_DATA does not name a folder with {path.name}")
    assert_quantiles_reproduce(csv.DictReader(path.read_text(encoding="utf-8").splitlines()), 50_000)
