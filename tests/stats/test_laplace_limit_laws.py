import numpy as np
import pytest
import scipy

import gofpower as gp
from gofpower.catalog.statistic import evaluator
from gofpower.stats.laplace import limit_laws
from support import numbers

FLOODS = numbers(
    "1.96 1.97 3.60 3.80 4.79 5.66 5.76 5.78 6.27 6.30 6.76 7.65 7.84 7.99 8.51 9.18 10.13 10.24 10.25 10.43 11.45 "
    "11.48 11.75 11.81 12.33 12.78 13.06 13.29 13.98 14.18 14.40 16.22 17.06"
)
SPECTRA = {
    42: limit_laws.anderson_darling_spectrum,
    43: limit_laws.cramer_von_mises_spectrum,
    44: limit_laws.watson_spectrum,
}


def pvalues(number, values):
    return evaluator(gp.stat(number)).formula_pvalues(np.array(values, float), 100)


def weights(spectrum):
    v = np.sqrt(spectrum.removed)
    return np.sort(np.r_[spectrum.even, np.linalg.eigvalsh(np.diag(spectrum.odd) - np.outer(v, v))])[::-1]


@pytest.mark.parametrize(
    ("number", "statistic", "pvalue"), [(42, 0.965449, 0.053367), (43, 0.155058, 0.038345), (44, 0.086291, 0.045300)]
)
def test_flood_data(number, statistic, pvalue):
    result = gp.statcompute(number, FLOODS)
    assert (result.statistic, result.pvalue) == pytest.approx((statistic, pvalue), abs=6e-7)


@pytest.mark.parametrize(
    ("number", "points"),
    [
        (42, [0.395512, 0.566563, 0.797922, 0.983251, 1.176804, 1.442218, 2.137641]),
        (43, [0.053922, 0.080033, 0.115562, 0.143896, 0.173368, 0.213690, 0.319295]),
        (44, [0.039391, 0.053953, 0.071536, 0.084459, 0.097309, 0.114343, 0.157878]),
    ],
)
def test_percentage_points(number, points):
    levels = [0.5, 0.25, 0.1, 0.05, 0.025, 0.01, 0.001]
    assert np.all(pvalues(number, np.add(points, 6e-7)) < levels)
    assert np.all(pvalues(number, np.add(points, -6e-7)) > levels)


@pytest.mark.parametrize("number", SPECTRA)
def test_weights_are_the_eigenvalues_of_the_covariance(number):
    s = (np.arange(400) + 0.5) / 400
    location = np.minimum(s, 1 - s)
    scale = np.sign(0.5 - s) * location * np.log(2 * location)
    covariance = np.minimum.outer(s, s) - np.outer(s, s) - np.outer(location, location) - np.outer(scale, scale)
    if number == 42:
        covariance /= np.sqrt(np.outer(s * (1 - s), s * (1 - s)))
    if number == 44:
        covariance += covariance.mean() - covariance.mean(axis=0) - covariance.mean(axis=1)[:, None]
    spectrum = SPECTRA[number]()
    np.testing.assert_allclose(weights(spectrum)[:8], np.linalg.eigvalsh(covariance / 400)[:-9:-1], rtol=5e-3)
    assert spectrum.largest() == pytest.approx(weights(spectrum)[0], rel=1e-12)
    assert spectrum.mean == pytest.approx(np.trace(covariance) / 400, rel=1e-3)


@pytest.mark.parametrize("number", SPECTRA)
def test_table_against_adaptive_quadrature(number):
    spectrum = SPECTRA[number]()
    lam = weights(spectrum)
    q = lam[0] * np.geomspace(0.4, 39, 40)

    def imhof(u):
        angle = np.arctan(lam * u).sum() + (spectrum.mean - lam.sum() - q) * u
        return np.sin(angle / 2) / u * np.exp(-np.log1p((lam * u) ** 2).sum() / 4)

    expected = 0.5 + scipy.integrate.quad_vec(imhof, 0, 200 / lam[0], epsabs=1e-13, epsrel=0)[0] / np.pi
    np.testing.assert_allclose(pvalues(number, q), expected, rtol=0, atol=1e-7)
    np.testing.assert_allclose(pvalues(number, q), expected, rtol=1e-4)


@pytest.mark.parametrize("number", SPECTRA)
def test_pvalues_fall_from_one_to_zero(number):
    p = pvalues(number, np.r_[-1e-17, 0, np.geomspace(1e-4, 1e4, 100_000), np.inf])
    assert p[0] == pytest.approx(1, abs=1e-8) and p[-1] == 0
    assert np.all(np.diff(p) <= 0)
    tail = p[(p > 1e-12) & (p < 1e-6)]
    assert np.all(tail[1:] / tail[:-1] > 0.99)
