"""The one-pass EDF distances against their definitions, computed with SciPy."""

import numpy as np
import pytest
from scipy import stats

import gofpower as gp


def by_definition(law, y):
    n = y.shape[1]
    i, u, log_u, log_v = np.arange(1, n + 1), law.cdf(y), law.logcdf(y), law.logsf(y)
    above, below = (i / n - u).max(axis=1), (u - (i - 1) / n).max(axis=1)
    w2 = ((u - (i - 0.5) / n) ** 2).sum(axis=1) + 1 / (12 * n)
    return {
        "D": np.maximum(above, below),
        "V": above + below,
        "W2": w2,
        "U2": w2 - n * (u.mean(axis=1) - 0.5) ** 2,
        "A2": -n - (log_u @ (2 * i - 1) + log_v @ (2 * n + 1 - 2 * i)) / n,
        "ZC": ((log_v - log_u - np.log((n - 0.5) / (i - 0.75) - 1)) ** 2).sum(axis=1),
        "ZA": -log_u @ (1 / (n - i + 0.5)) - log_v @ (1 / (i - 0.5)),
    }


@pytest.mark.parametrize("n", [8, 9, 47, 48, 49, 50, 97, 600])
@pytest.mark.parametrize("source", ["normal", "cauchy", "uniform", "lognormal(0, 2)"])
def test_they_equal_their_definitions(source, n):
    x = np.sort(gp.gensample(source, n, M=70, seed=1), axis=1)
    d = x - np.median(x, axis=1, keepdims=True)
    laplace = by_definition(stats.laplace, d / np.abs(d).mean(axis=1, keepdims=True))
    normal = by_definition(stats.norm, stats.zscore(x, axis=1, ddof=1))
    expected = {1: normal["D"], 2: normal["A2"], 3: normal["ZC"], 4: 10 * normal["ZA"] - 32}
    expected |= {42: laplace["A2"], 43: laplace["W2"], 44: laplace["U2"]}
    expected |= {45: n**0.5 * laplace["D"], 46: n**0.5 * laplace["V"]}
    for number, values in expected.items():
        np.testing.assert_allclose(gp.statcompute(number, x).statistic, values, rtol=1e-10, err_msg=str(number))
