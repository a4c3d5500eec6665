"""A user's own tests and laws, beside the built-in ones."""

import numba
import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from support import B


def powers(*args, **options):
    return gp.powcomp_fast(*args, **{"n": 15, "M": 600, "seed": 1} | options).to_frame().power.tolist()


def jarque_bera(x, weight=1.0):
    z = (x - x.mean()) / x.std()
    return (z**3).mean() ** 2 / 6 + weight * ((z**4).mean() - 3) ** 2 / 24


def by_block(block):
    return stats.jarque_bera(block.sorted, axis=0).statistic


def test_every_form_of_a_test_sees_the_same_samples():
    forms = [jarque_bera, numba.njit(jarque_bera), by_block, stats.jarque_bera, lambda x: tuple(stats.jarque_bera(x))]
    tests = [7, *(gp.stat(form, alter="greater") for form in forms), stats.jarque_bera]
    found = powers(["logistic", "gamma(4)"], tests, null="normal", M=300)
    assert len(found) == 14 and len(set(found[:6])) == len(set(found[7:13])) == 1
    # Ranked by its p-value, the critical value is the next order statistic.
    assert found[6] == pytest.approx(found[0], abs=0.03) and found[13] == pytest.approx(found[7], abs=0.03)


def test_parameters_reach_plain_and_compiled_functions():
    forms = [gp.stat(form, weight=0.0, alter=2, null=2) for form in (jarque_bera, numba.njit(jarque_bera))]
    skewness = gp.stat(lambda x: abs(stats.skew(x)), alter=2, null=2)
    assert len(set(powers("gamma", [*forms, skewness], M=200))) == 1


def test_the_direct_method_uses_a_functions_pvalue():
    assert len(set(powers("gamma", [21, stats.shapiro], method="direct"))) == 1
    assert gp.stat(stats.shapiro).has_pvalue and not gp.stat(np.mean).has_pvalue
    assert gp.statcompute(stats.shapiro, B).pvalue == stats.shapiro(B).pvalue


def test_a_function_gets_its_sample_in_random_order_and_cannot_spoil_anothers():
    def vandal(x):
        first = x[0]
        x[:] = 0
        return first

    def block_vandal(block):
        block.sorted[:] = 0
        return block.sorted[0]

    first = gp.stat(lambda x: x[0], alter=2)
    alone = gp.many_crit(2, [first, 21], n=15, M=2000, seed=1)._rows
    vandals = [gp.stat(vandal, alter=2), gp.stat(block_vandal, alter=2)]
    assert repr(gp.many_crit(2, [*vandals, first, 21], n=15, M=2000, seed=1)._rows[2:]) == repr(alone)
    assert alone[0].crit_right == pytest.approx(1.645, abs=0.15)


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_an_error_names_the_function_the_law_and_n(n_jobs):
    def fragile(x):
        return 1 / int(x.max() < 50)

    with pytest.raises(gp.UserFunctionError, match=r"fragile.*cauchy.*n = 15.*ZeroDivisionError"):
        powers([2, "cauchy"], gp.stat(fragile, alter=2, null=2), n_jobs=n_jobs)


@pytest.mark.parametrize("function", [lambda x: None, lambda x: x, lambda x: "a", lambda x: 1j])
def test_unusable_return_values(function):
    with pytest.raises(gp.UserFunctionError, match="must return"):
        powers(2, gp.stat(function, alter=2, null=2))


def test_a_law_that_returns_the_wrong_size():
    with pytest.raises(gp.UserFunctionError, match=r"law lambda failed at n = 15.*shape"):
        powers(lambda rng, size: rng.random(3), 21)


def test_every_form_of_a_law():
    forms = [4, stats.logistic(), stats.make_distribution(stats.logistic)(), lambda rng, size: rng.logistic(size=size)]
    frame = gp.powcomp_fast(forms, 21, n=50, M=20_000, seed=1).to_frame()
    assert frame.law.nunique() == 4 and np.ptp(frame.power) < 5 * frame.se.max()
    for form in forms[1:3]:
        law = gp.law(form)
        found = [law.pdf(1), law.cdf(1), law.ppf(0.9), law.var()]
        assert found == pytest.approx([gp.law(4).pdf(1), gp.law(4).cdf(1), np.log(9), np.pi**2 / 3])
    with pytest.raises(ValueError, match="no density"):
        gp.law(forms[3]).pdf(0)
    for unusable in (stats.t, stats.t(-1), stats.t([1, 2])):
        with pytest.raises(ValueError, match="parameters"):
            gp.law(unusable)


def test_a_law_written_for_one_sample_is_not_handed_many():
    def with_outlier(rng, size):
        x = rng.normal(size=size)
        x[0] = 100
        return x

    x = gp.gensample(with_outlier, 6, M=40, seed=1)
    assert (x[:, 0] == 100).all() and (x[:, 1:] < 10).all()
    walks = gp.gensample(lambda rng, size: rng.random(size).cumsum(), 6, M=40, seed=1)
    assert (np.diff(walks) > 0).all() and walks.max() < 6


def test_two_lambdas_stay_apart():
    tests = [gp.stat(f, alter=2) for f in (lambda x: x.max(), lambda x: x.min())]
    critical = gp.many_crit(2, tests, n=10, M=2000, seed=1)
    assert critical.to_frame().stat.tolist() == ["lambda", "lambda_2"]
    assert powers(2, tests[::-1], critval=critical, n=10) == powers(2, critval=critical, n=10)[::-1]


def test_registration():
    @gp.register_law(label="Benini")
    def benini(rng, size, start: float = 1, shape: float = 1):
        return start * np.exp(np.sqrt(rng.exponential(size=size) / shape))

    @gp.register_stat(500, alter="greater", null="normal", min_n=4, label="Q")
    def my_test(x, weight: float = 1):
        """Mine.

        Reference: a draft.
        """
        return jarque_bera(x, weight)

    law, test = gp.law("Benini(shape=2)"), gp.stat(500, 1)
    assert (str(law), law.label, test.reference) == ("benini(start=1, shape=2)", r"\text{Benini}(1,2)", "a draft.")
    assert gp.law(str(law)) == law and gp.stat(str(test)) == test == gp.stat(my_test)
    assert len(set(powers(law, ["my_test", 7], n_jobs=2))) == 1
    assert gp.getindex().stats.loc[500, "name"] == "my_test"
    assert "my_test(weight=1)" not in set(gp.many_crit(2, "normality", n=10, M=40).to_frame().stat)
    for clash in ({"name": "shapiro_wilk"}, {"name": "laplace"}, {"nul": "normal"}):
        with pytest.raises(ValueError, match=r"belongs to|Did you mean 'null'"):
            gp.register_stat(**clash)(jarque_bera)
    with pytest.raises(ValueError, match="already shapiro_wilk"):
        gp.register_stat(21, name="mine")(jarque_bera)
