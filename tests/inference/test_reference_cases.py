"""Values computed by other programs, and values in print."""

import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gofpower import inference
from support import REFERENCE

CASES = json.loads((REFERENCE / "inference.json").read_text())
PVALUES = ("pvalue", "non_bootstrap_pvalue", "component_pvalues")


@pytest.mark.parametrize("case", CASES, ids=[f"{case['function']}-{number}" for number, case in enumerate(CASES)])
def test_reference_case(case):
    result = getattr(inference, case["function"])(*case["args"], **case["kwargs"])
    for name, expected in case["expect"].items():
        tolerance = {"rtol": 0, "atol": case["p_atol"]} if name in PVALUES else {"rtol": case["rtol"], "atol": 1e-12}
        found = result if name == "value" else getattr(result, name)
        assert np.shape(found) == np.shape(expected), name
        np.testing.assert_allclose(found, np.array(expected, float), err_msg=name, **tolerance)


def test_every_function_has_reference_cases():
    assert {case["function"] for case in CASES} == set(inference.__all__)


def column(file, name):
    """The data sets of lawstat are under the GPL, so they are not part of this project."""
    if "GOFPOWER_TEST_DATA" not in os.environ:
        pytest.skip("GOFPOWER_TEST_DATA does not name a folder with lawstat's zuni.csv and bias.csv")
    return pd.read_csv(Path(os.environ["GOFPOWER_TEST_DATA"]) / file)[name]


def printed(text):
    """Equal to the digits of Hui, Gel and Gastwirth (2008), Journal of Statistical Software 28(3)."""
    return pytest.approx(float(text), abs=0.5 * 10.0 ** -len(text.partition(".")[2]))


def test_published_zuni_revenues():
    x = column("zuni.csv", "Revenue")
    plot = inference.rqq(x, scale="J", alpha=0.025)
    assert plot.left_outliers.size == 0
    assert plot.right_outliers.tolist() == list(map(printed, ["4.790642", "7.728014", "8.273093", "10.480665"]))
    sj = inference.sj_test(x, "empirical", 1000, seed=1)
    assert (sj.statistic, sj.ratio, sj.pvalue) == (printed("27.4543"), printed("1.774"), 1 / 1001)
    for option, value in (("RJB", "59035.41"), ("JB", "1340.501")):
        result = inference.rjb_test(x, option, "empirical", 1000, seed=1)
        assert (result.statistic, result.pvalue) == (printed(value), 1 / 1001)
    assert inference.shapiro_test(x).pvalue * 1e15 == printed("1.149")


def test_published_zuni_revenues_without_the_outliers():
    x = column("zuni.csv", "Revenue").sort_values()[:-4]
    for test, options, approximate, simulated in [
        (inference.sj_test, {}, "0.1986", 0.24),
        (inference.rjb_test, {}, "0.0115", 0.03),
        (inference.rjb_test, {"option": "JB"}, "0.0174", 0.02),
    ]:
        assert test(x, **options).pvalue == printed(approximate)
        found = test(x, crit_values="empirical", n_sim=200_000, seed=1, **options).pvalue
        assert found == pytest.approx(simulated, abs=0.005 + 4 * (simulated / 200_000) ** 0.5)
    assert inference.shapiro_test(x).pvalue == printed("0.0216")


def test_published_forecast_bias():
    x = column("bias.csv", "bias")
    for result, statistic, pvalue in [
        (inference.symmetry_test(x, boot=False), "1.3779", "0.1682"),
        (inference.symmetry_test(x, "CM", boot=False), "1.2898", "0.1971"),
        (inference.symmetry_test(x, "M", boot=False), "1.3209", "0.1865"),
        (inference.runs_test(x), "-0.8208", "0.4117"),
        (inference.bartels_test(x), "-1.1188", "0.2632"),
        (inference.box_pierce_test(x, lag=3), "5.5634", "0.1349"),
    ]:
        assert (result.statistic, result.pvalue) == (printed(statistic), printed(pvalue))
    assert inference.bartels_test(x).rvn == printed("1.772")
