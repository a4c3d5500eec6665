"""Twenty published statistics for positive samples, in the many styles in which authors write them."""

import itertools
from math import exp, log, pi, sqrt

import numpy
import numpy as np
import scipy.special
import scipy.stats as st
from numpy import cumsum, sort
from scipy.stats import norm

EULER = 0.5772156649015329


def scaled(x):
    return np.asarray(x, dtype=float) / np.mean(x)


def frosini(x):
    n = len(x)
    u = 1 - numpy.exp(-sort(scaled(x)))
    return numpy.abs(u - (numpy.arange(1, n + 1) - 0.5) / n).sum() / sqrt(n)


def kimber_michael(x):
    u = st.expon.cdf(sorted(x), scale=x.mean())
    positions = [(i + 0.5) / len(x) for i in range(len(x))]
    return 2 / pi * max(abs(np.arcsin(np.sqrt(u)) - np.arcsin(np.sqrt(positions))))


def mean_residual_life(x):
    y, n = np.concatenate(([0], sort(scaled(x)))), x.shape[0]
    tau = cumsum(np.diff(y) * np.arange(n, 0, -1)) / n
    largest = 0
    for i, t in enumerate(tau, start=1):
        distance = max(t - (i - 1) / n, i / n - t)
        if distance > largest:
            largest = distance
    return sqrt(n) * largest


def deshpande(x, b=0.44):
    n, count = len(x), 0
    for i in range(n):
        for j in range(n):
            if i != j and x[i] > b * x[j]:
                count += 1
    return count / (n * (n - 1))


def hollander_proschan(x):
    j, k = np.triu_indices(len(x), 1)
    return np.mean(x[:, None] > (x[j] + x[k])[None, :])


def baringhaus_henze(x, a=1.0):
    y = scaled(x)
    s, t = np.meshgrid(y, y)
    c = s + t + a
    return np.sum((1 - s) * (1 - t) / c + (2 * s * t - s - t) / c**2 + 2 * s * t / c**3) / len(y)


def henze(x, a=1.0):
    def h(s):
        return np.exp(s) * scipy.special.exp1(s)

    y, n = scaled(x), len(x)
    return (1 / (np.add.outer(y, y) + a)).sum() / n - 2 * h(y + a).sum() + n * (1 - a * h(a))


def gini(x):
    total = sum(abs(a - b) for a, b in itertools.combinations(x, 2))
    return total / ((len(x) - 1) * sum(x))


def cox_oakes(x):
    mean = sum(x) / len(x)
    return len(x) + sum([(1 - v / mean) * log(v / mean) for v in x])


def weibull_likelihood_ratio(x):
    logs, shape = np.log(x), 1.0
    for _ in range(50):
        weights = np.exp(shape * logs)
        first, second = weights @ logs / weights.sum(), weights @ logs**2 / weights.sum()
        step = (first - 1 / shape - logs.mean()) / (second - first**2 + 1 / shape**2)
        shape -= step
        if abs(step) < 1e-8:
            break
    return 2 * len(x) * (np.log(shape * x.mean() / np.mean(x**shape)) + (shape - 1) * logs.mean())


def pearson_chi_square(x, classes=8):
    counts, _ = np.histogram(norm.cdf(st.zscore(x, ddof=1)), bins=classes, range=(0, 1))
    expected = len(x) / classes
    return ((counts - expected) ** 2 / expected).sum()


def anderson_darling(x):
    n, y = len(x), np.sort(x)
    law = norm(loc=y.mean(), scale=y.std(ddof=1))
    i = np.arange(1, n + 1)
    return -n - np.dot(2 * i - 1, law.logcdf(y) + law.logsf(y[::-1])) / n


def gel_gastwirth(x):
    spread = sqrt(pi / 2) * np.mean(np.abs(x - np.median(x)))
    third, fourth = (np.mean((x - x.mean()) ** k) for k in (3, 4))
    return len(x) / 6 * (third / spread**3) ** 2 + len(x) / 64 * (fourth / spread**4 - 3) ** 2


def martinez_iglewicz(x):
    middle, n = np.median(x), len(x)
    z = (x - middle) / (9 * st.median_abs_deviation(x))
    inside = np.abs(z) < 1
    top = n * np.sum((x[inside] - middle) ** 2 * (1 - z[inside] ** 2) ** 4)
    bottom = np.sum((1 - z[inside] ** 2) * (1 - 5 * z[inside] ** 2)) ** 2
    return np.sum((x - middle) ** 2) / (n - 1) / (top / bottom)


def tail_balance(x):
    middle = np.median(x)
    upper, lower = [v - middle for v in x if v > middle], middle - x[x < middle]
    if st.skew(x) > 2:
        return np.log(np.mean(upper) / lower.mean())
    return (max(upper) - lower.max()) / st.iqr(x)


def signed_ranks(x):
    deviations = x - np.mean(x)
    return float(np.sum(st.rankdata(np.abs(deviations)) * (deviations > 0)))


def runs(x):
    signs = np.where(x > np.median(x), 1, -1)
    return 1 + np.count_nonzero(signs[1:] != signs[:-1])


def vasicek(x, m=4):
    x.sort()
    n, spacings = len(x), np.zeros(len(x))
    for i in range(n):
        spacings[i] = x[i + m if i + m < n else -1] - x[max(0, i - m)]
    return n / (2 * m) * exp(np.log(spacings).mean()) / x.std()


def characteristic_distance(x):
    t = np.linspace(0.1, 3, 30)
    empirical = np.exp(1j * t[:, np.newaxis] * scaled(x)).mean(axis=1)
    return len(x) * np.sum(np.abs(empirical - 1 / (1 - 1j * t)) ** 2 * np.exp(-t))


def moran(x):
    return np.sqrt(len(x) / (np.pi**2 / 6 - 1)) * (EULER + np.log(x / x.mean()).mean())


TESTS = [
    frosini,
    kimber_michael,
    mean_residual_life,
    deshpande,
    hollander_proschan,
    baringhaus_henze,
    henze,
    gini,
    cox_oakes,
    weibull_likelihood_ratio,
    pearson_chi_square,
    anderson_darling,
    gel_gastwirth,
    martinez_iglewicz,
    tail_balance,
    signed_ranks,
    runs,
    vasicek,
    characteristic_distance,
    moran,
]
