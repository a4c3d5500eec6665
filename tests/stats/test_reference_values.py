import itertools
import math

import numpy as np
import pytest

import gofpower as gp
from support import LAW_ROWS, LAW_VARIANTS, SAMPLES, STAT_ROWS, law_of, stat_of

BY_STAT = {
    key: list(rows) for key, rows in itertools.groupby(sorted(STAT_ROWS, key=lambda r: r["stat"]), lambda r: r["stat"])
}


@pytest.mark.filterwarnings("ignore:.*(ties|is meant for)")
@pytest.mark.parametrize("number", BY_STAT, ids=lambda number: gp.stat(number).name)
def test_statistic_and_pvalue(number):
    for row in BY_STAT[number]:
        result = gp.statcompute(stat_of(row), SAMPLES[row["sample"]])
        assert result.statistic == pytest.approx(float(row["statistic"]), rel=float(row["rtol"]), abs=1e-13), row
        if row["pvalue"]:
            assert result.pvalue == pytest.approx(float(row["pvalue"]), rel=0, abs=float(row["p_atol"])), row
        else:
            assert math.isnan(result.pvalue), row


@pytest.mark.parametrize("law", LAW_VARIANTS, ids=str)
def test_law_quantiles(law):
    rows = [row for row in LAW_ROWS if int(row["law"]) == law.index and law_of(row) == law]
    prob, quantile = np.array([[row["prob"], row["quantile"]] for row in rows], float).T
    np.testing.assert_allclose(law.ppf(prob), quantile, rtol=1e-8, atol=1e-11)

    draws = np.sort(gp.gensample(law, 200_000, seed=1))
    # A quantile is printed to 12 digits, which can span much probability where the density has a pole.
    below, above = (np.searchsorted(draws, quantile + side * 1e-11 * abs(quantile)) / draws.size for side in (-1, 1))
    margin = 5 * np.sqrt(prob * (1 - prob) / draws.size)
    assert np.all((below - margin <= prob) & (prob <= above + margin))
