import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from support import UNLIKE_TESTS, numbers, read_rows
from support.published import disagreeing_powers, quantile_agrees


def reproducible(name):
    return [row for row in read_rows(f"published/{name}.csv") if row["reproduces"] == "yes"]


@pytest.mark.parametrize("name", ["table2", "table2_console", "shapiro_quantiles", "shapiro_critical"])
def test_critical_values_of_the_power_paper(name):
    rows = reproducible(f"power_jss_{name}")
    law, stat = int(rows[0]["law"]), int(rows[0]["stat"])
    for n in {int(row["n"]) for row in rows}:
        values = gp.compquant(law, stat, n=n, seed=1).values
        alike = [row for row in rows if int(row["n"]) == n]
        levels = [
            float(row["level"]) if row["side"] == "left" or stat == 43 else 1 - float(row["level"]) for row in alike
        ]
        frame = gp.many_crit(law, stat, n=n, levels=levels, seed=1).to_frame()
        for row, critical in zip(alike, frame.crit_left.fillna(frame.crit_right), strict=True):
            agrees, quantile = quantile_agrees(row, values)
            assert agrees and critical == pytest.approx(quantile, rel=1e-3), row


@pytest.mark.parametrize(
    ("name", "cells", "M"),
    [
        ("power_jss_table3", 140, 100_000),
        ("gel2008_table1", 83, 20_000),
        ("lawstat_table2_effective", 96, 20_000),
        ("peer_power", 390, 20_000),
    ],
)
@UNLIKE_TESTS
def test_power_tables(name, cells, M):
    rows = reproducible(name)
    assert len(rows) == cells and disagreeing_powers(rows, M) == []


def benini(rng, size, start=1.0, shape=1.0):
    return start * np.exp(np.sqrt(rng.exponential(size=size) / shape))


@pytest.mark.parametrize(("test", "M"), [(21, 100_000), (gp.stat(stats.shapiro, alter="less", null="normal"), 3000)])
def test_a_users_law_and_a_users_test(test, M):
    def law_of(row):
        return gp.law(benini if row["law"] == "benini" else int(row["law"]), *numbers(row["law_params"]))

    assert disagreeing_powers(reproducible("power_jss_shapiro_power"), M, law_of, lambda row: gp.stat(test)) == []


def test_summaries_follow_from_the_printed_powers():
    table = gp.powcomp_fast([2, 3, 4, 28], [43, 44, 42, 45, 46], n=[10, 15, 20, 35, 50, 75, 100], M=100, seed=1)
    printed = {
        (gp.law(r["law"]).name, str(gp.stat(r["stat"])), int(r["n"])): float(r["value"])
        for r in reproducible("power_jss_table3")
    }
    rows = tuple(row._replace(power=printed[gp.law(row.law).name, row.stat, row.n]) for row in table._rows)
    summary = gp.PowerTable(table.design, rows).summary().set_index(["stat", "n"])
    for row in reproducible("power_jss_table3_summary"):
        assert summary.loc[(str(gp.stat(row["stat"])), int(row["n"])), row["summary"]] == pytest.approx(
            float(row["value"]), abs=6e-6
        )
