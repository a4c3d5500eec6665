"""A test that does not hold its rivals' level is never ranked among them in silence. Any other warning fails a test."""

import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from support import SAMPLES, pareto

OPTIONS = {"n": 20, "M": 400, "seed": 1, "n_jobs": 1}
GAMMA = gp.edf_stat("watson", "gamma")


def gap(x):
    return abs(x.mean() - np.median(x))


def studentized_gap(x):
    return gap(x) / x.std()


def own(function, null="normal"):
    return gp.stat(function, alter="greater", null=null)


def assert_noted(match, call, *args, **options):
    with pytest.warns(gp.GofpowerWarning, match=match) as caught:
        result = call(*args, **OPTIONS | options)
    assert len(caught) == 1 and any(str(caught[0].message).startswith(note) for note in result.notes)
    return result


@pytest.mark.parametrize(
    ("mine", "rival", "what"),
    [
        (own(gap), 21, "the scale"),
        (own(lambda x: x.max() / x.std()), 21, "the location"),
        (own(np.max), own(studentized_gap), "the location and the scale"),
        (own(np.var, "exponential"), "lilliefors_exponential", "the scale"),
        (gp.pit(63, "normal"), 21, "the location and the scale"),
        (own(lambda x: x.std() / x.mean(), "weibull"), gp.edf_stat("watson", "weibull"), "the parameters"),
    ],
)
def test_a_statistic_that_changes_where_its_rivals_do_not(mine, rival, what):
    assert_noted(f"changes with {what} of the", gp.powcomp_fast, "gamma(2)", [mine, rival])


def test_every_call_that_ranks_is_covered():
    critval = gp.many_crit("normal", [own(gap), 21], **OPTIONS)
    table = assert_noted("Unlike shapiro_wilk, gap changes", gp.powcomp_fast, "normal(0, 3)", critval=critval)
    assert "does not hold its level" in " ".join(table.to_latex().split())
    assert_noted("gap changes", gp.compare, gp.stat(gap, alter=3), against=[21, 7], laws="gamma(2)")
    with pytest.warns(gp.GofpowerWarning, match="gap changes"):
        gp.sample_size("exponential", [own(gap), 21], power=0.3, M=200, seed=1)
    with pytest.warns(gp.GofpowerWarning, match="gap changes"):
        gp.battery(SAMPLES["gamma2"], [own(gap), 21], M=200, seed=1)


@pytest.mark.parametrize(
    ("tests", "options"),
    [
        ([own(gap)], {}),
        ([own(studentized_gap), 21], {}),
        ([own(gap), 21], {"scale_sample": True}),
        ([own(gap, "fitted(normal)"), 21], {}),
        ([own(studentized_gap, stats.norm()), 21], {}),
        ([own(studentized_gap, "normal(3, 2)"), 21], {}),
        ([own(studentized_gap, lambda rng, size: rng.normal(size=size)), 21], {}),
        ([own(lambda x, rng: studentized_gap(x) + rng.normal()), 21], {}),
        ([own(lambda x: studentized_gap(x) + np.random.default_rng().normal()), 21], {}),
        ([own(lambda x: x.std() / x.mean(), "exponential"), "lilliefors_exponential"], {}),
        ([own(lambda x: studentized_gap(np.log(x)), "weibull"), gp.edf_stat("watson", "weibull")], {}),
        ([own(studentized_gap, "uniform"), own(np.max, "uniform"), 63], {}),
        ([own(studentized_gap, gp.fitted(stats.gamma, floc=0)), GAMMA], {}),
        ([gp.stat(pareto.TEST, null=pareto.FAMILY), gp.pit(63, "fitted(pareto)")], {}),
        ([21, "laplace_watson"], {"null": "logistic"}),
        ([63], {"null": stats.uniform()}),
        ([63], {"null": "beta(1, 1)"}),
    ],
)
def test_no_false_alarm(tests, options):
    assert gp.powcomp_fast("1 + gamma(2)", tests, **OPTIONS | options).notes == ()


@pytest.mark.parametrize(
    ("tests", "nulls"),
    [
        ([63, 21], r"uniform\(.*\) for kolmogorov_uniform; normal\(.*\) for shapiro_wilk"),
        ([21, own(studentized_gap, "logistic")], "logistic.* for studentized_gap"),
        ([GAMMA, "lilliefors_exponential"], r"fitted\(gamma\) for edf_watson"),
        ([GAMMA, own(studentized_gap, "gamma(2)")], r"gamma\(shape=2, rate=1\) for studentized_gap"),
        ([gp.edf_stat("watson", "weibull"), "lilliefors_exponential"], "exponential"),
        ([gp.pit(63, "normal"), gp.pit(63, "normal(1, 1)")], r"normal\(loc=1, scale=1\) for pit"),
    ],
)
def test_different_nulls_are_named(tests, nulls):
    assert_noted(f"different null hypotheses.*{nulls}", gp.powcomp_fast, "beta(2, 3)", tests)


@pytest.mark.parametrize("null", ["beta(2, 2)", "normal", "uniform(0, 2)", "fitted(normal)"])
def test_a_test_of_uniformity_under_another_null_points_to_pit(null):
    assert_noted(r"not transformed.*gp\.pit", gp.powcomp_fast, "beta(5, 5)", 63, null=null)


def test_other_calls_point_to_pit():
    critval = assert_noted("not transformed", gp.many_crit, "beta(2, 2)", 63)
    assert_noted("not transformed", gp.powcomp_fast, "beta(5, 5)", critval=critval)
    assert_noted("not transformed", gp.many_pval, "beta(5, 5)", 63, null="beta(2, 2)", method="mc", N=50)
    with pytest.warns(gp.GofpowerWarning, match="not transformed"):
        gp.pvalue_mc([0.2, 0.4, 0.5, 0.7], 63, null="beta(2, 2)", M=100)


@pytest.mark.parametrize("test", [GAMMA, gp.pit(63, "fitted(gamma)"), own(studentized_gap, "fitted(gamma)")])
def test_one_member_of_a_family(test, tmp_path):
    message = r"holds only at gamma\(shape=2"
    assert_noted(message, gp.powcomp_fast, "lognormal", test, null="gamma(2)")
    gp.many_crit("gamma(2)", test, **OPTIONS).save(tmp_path / "critical.json")
    assert_noted(message, gp.powcomp_fast, "lognormal", test, critval=gp.load(tmp_path / "critical.json"))


@pytest.mark.parametrize(
    ("option", "test", "matters"),
    [
        ({"center_sample": True}, 21, False),
        ({"scale_sample": True}, 21, False),
        ({"center_sample": True}, own(gap), False),
        ({"scale_sample": True}, own(gap), True),
        ({"center_sample": True}, own(np.max), True),
        ({"model": gp.regression(np.vander(np.arange(20.0), 3))}, 21, True),
    ],
)
@pytest.mark.parametrize("made_with_it", [True, False])
def test_critical_values_of_another_transform(option, test, matters, made_with_it):
    made, used = (option, {}) if made_with_it else ({}, option)
    critval = gp.many_crit("normal", test, **OPTIONS | made)
    assert gp.powcomp_fast("normal", critval=critval, **OPTIONS | made).notes == ()
    if matters:
        assert_noted("level may not hold", gp.powcomp_fast, "normal", critval=critval, **used)
    else:
        assert gp.powcomp_fast("normal", critval=critval, **OPTIONS | used).notes == ()


def test_null_values_of_another_transform():
    null_values = gp.compquant("normal", own(gap), **OPTIONS)
    with pytest.warns(gp.GofpowerWarning, match="level may not hold"):
        gp.pvalue_mc(SAMPLES["gamma2"][:20], own(gap), null_values=null_values, scale_sample=True)


@pytest.mark.parametrize(
    ("tests", "sizes", "others"),
    [
        (
            [21, own(studentized_gap)],
            ["normal(3, 2)", "1 + 2 * normal", stats.norm(1, 5)],
            ["student_t(200)", "uniform"],
        ),
        ([own(studentized_gap)], ["normal", "normal(3, 2)"], ["logistic"]),
        ([own(gap)], ["normal"], ["normal(0, 2)"]),
        (
            ["lilliefors_exponential"],
            ["exponential(3)", "gamma(1, 2)", "weibull(1)"],
            ["gamma(1.01)", "1 + exponential"],
        ),
        ([63], ["uniform", "beta(1, 1)"], ["uniform(0, 0.99)", "beta(1.01, 1)"]),
        ([GAMMA], ["gamma(0.5)", "gamma(7, 3)", "exponential", stats.chi2(3)], ["weibull(1.02)", "lognormal(0, 0.02)"]),
        (
            [gp.stat(pareto.TEST, null=pareto.FAMILY)],
            ["pareto(2)", "pareto(5)"],
            ["1 + exponential", "pareto(2, 1.01)"],
        ),
        ([gp.pit(63, "beta(2, 2)")], ["beta(2, 2)"], ["beta(2, 2.01)", "uniform"]),
    ],
)
def test_which_laws_satisfy_the_null(tests, sizes, others):
    table = gp.powcomp_fast([*others, *sizes], tests, **OPTIONS)
    assert set(table.design.size_cells) == {(str(gp.law(law)), str(gp.stat(test))) for law in sizes for test in tests}


def test_a_family_that_is_fitted_to_residuals():
    options = {"null": "fitted(normal)", "model": gp.regression(np.vander(np.arange(20.0), 4))}
    assert_noted("fitted to the residuals", gp.powcomp_fast, "normal", own(np.ptp), **options)
    assert gp.powcomp_fast("normal", [own(studentized_gap), 21], **OPTIONS | options).notes == ()


def test_a_bootstrap_critical_value_that_is_infinite():
    often_infinite = own(lambda x: np.inf if x[0] > np.median(x) else 0.0, "fitted(gamma)")
    assert_noted("critical value is infinite", gp.powcomp_fast, "gamma", often_infinite)
