"""From what is typed to a run, a script and a study file, without a browser."""

import ast
import io
import threading
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gofpower as gp
from gofpower.catalog.stat_families import standard_alternatives
from gofpower.gui import catalogue, data, form_fields, forms, scripts
from gofpower.gui.catalogue import Entry
from gofpower.gui.form_fields import FormError
from gofpower.gui.jobs import Job, route_warnings
from gofpower.gui.plans import FilePlan

STATE = {
    "law": [Entry("gamma", {"shape": "3", "rate": ""})],
    "laws": [Entry("student_t", {"df": "5"}, "first"), Entry("student_t", {"df": "2.5"}, "second")],
    "stats": [Entry("shapiro_wilk"), Entry("jarque_bera")],
    "null": [],
    "n": "20",
    "levels": "0.05; 0.1",
    "M": "2,000",
    "seed": "",
    "method": "mc",
}


def executed(script):
    names = {}
    exec(script, names)
    return names


def csv_of(plan):
    return plan.run(lambda share: None).file("csv")


@pytest.mark.parametrize(
    ("form", "changes", "call"),
    [
        (forms.power, {}, lambda **k: gp.powcomp_fast(["student_t(5)", "student_t(2.5)"], [21, 7], **k)),
        (
            forms.power,
            {"null": [Entry("logistic")], "center_sample": True},
            lambda **k: gp.powcomp_fast(["student_t(5)", "student_t(2.5)"], [21, 7], null=4, center_sample=True, **k),
        ),
        (
            forms.power,
            {"method": "direct"},
            lambda **k: gp.powcomp_fast(["student_t(5)", "student_t(2.5)"], [21, 7], method="direct", **k),
        ),
        (
            forms.power,
            {"laws": [Entry("weibull")], "null": [Entry("fitted(gamma)")], "bootstrap": "19"},
            lambda **k: gp.powcomp_fast("weibull", [21, 7], null=gp.fitted("gamma"), bootstrap=19, **k),
        ),
        (
            forms.power,
            {"stats": [Entry("uniformity"), Entry("lilliefors")], "null": [Entry("fitted(logistic)")], "pit": True},
            lambda **k: gp.powcomp_fast(
                ["student_t(5)", "student_t(2.5)"],
                ["pit(uniformity, fitted(logistic))", 1],
                null="fitted(logistic)",
                **k,
            ),
        ),
        (
            forms.power,
            {"stats": [Entry("durbin")], "null": [Entry("cauchy")], "pit": True, "method": "direct"},
            lambda **k: gp.powcomp_fast(["student_t(5)", "student_t(2.5)"], gp.pit(66, 3), method="direct", **k),
        ),
        (
            forms.critical_values,
            {"stats": [Entry("durbin")], "null": [Entry("fitted(pareto)", {"scale": "2"})], "pit": True},
            lambda **k: gp.many_crit("pareto(2, 2)", gp.pit(66, gp.fitted("pareto", scale=2)), **k),
        ),
        (
            forms.power,
            {"laws": [], "stats": [Entry("gumbel")]},
            lambda **k: gp.powcomp_fast(standard_alternatives("gumbel"), "gumbel", **k),
        ),
        (forms.critical_values, {"stats": [Entry("laplace_watson")]}, lambda **k: gp.many_crit("laplace", 44, **k)),
        (forms.critical_values, {"null": [Entry("cauchy")]}, lambda **k: gp.many_crit("cauchy", [21, 7], **k)),
    ],
)
def test_the_run_the_script_and_the_study_file_agree_with_the_call(form, changes, call):
    plan = form(STATE | changes).seeded()
    expected = call(n=20, levels=[0.05, 0.1], M=2000, seed=plan.seed).to_csv()
    from_file = FilePlan.read(plan.study_text())
    assert csv_of(plan) == csv_of(from_file) == expected
    assert executed(plan.script())["result"].to_csv() == executed(from_file.script())["result"].to_csv() == expected


@pytest.mark.parametrize(
    ("changes", "own", "options"),
    [
        ({"against": [Entry("lilliefors")], "envelope": True}, [21, 7], {"against": 1, "envelope": True}),
        (
            {"stats": [Entry("durbin")], "against": [Entry("uniformity")], "null": [Entry("fitted(gamma)")]}
            | {"pit": True, "bootstrap": "19"},
            "pit(durbin, fitted(gamma))",
            {"against": "pit(uniformity, fitted(gamma))", "null": "fitted(gamma)", "bootstrap": 19},
        ),
    ],
)
def test_a_comparison_with_no_law_has_the_standard_alternatives(changes, own, options):
    plan = forms.compare(STATE | {"laws": [], "M": "100", "seed": "2"} | changes)
    expected = gp.compare(own, n=20, levels=[0.05, 0.1], M=100, seed=2, **options).to_csv()
    assert csv_of(plan) == csv_of(FilePlan.read(plan.study_text())) == expected


def test_a_seed_of_zero_is_kept():
    assert "seed=0" in forms.power(STATE | {"seed": "0"}).seeded().script()


def test_a_study_file_without_a_seed_gets_one_in_its_script():
    plan = FilePlan.read(forms.power(STATE).study_text()).seeded()
    assert executed(plan.script())["result"].to_csv() == csv_of(plan)


@pytest.mark.parametrize("n", [3, 50])
def test_a_sample_downloads_with_every_digit(n):
    plan = forms.sample(STATE | {"n": str(n)}).seeded()
    expected = gp.gensample("gamma(3, 1)", n, seed=plan.seed)
    assert np.array_equal(np.loadtxt(io.StringIO(csv_of(plan)), skiprows=1), expected)
    assert np.array_equal(executed(plan.script())["x"], expected)


def test_pasted_data_are_in_the_script():
    x = np.random.default_rng(1).normal(size=40).tolist()
    plan = forms.statistic(STATE | {"data": data.pasted("\n".join(map(repr, x)), {}), "seed": "4"})
    assert executed(plan.script())["result"].to_csv() == csv_of(plan) == gp.battery(x, [21, 7], M=2000, seed=4).to_csv()


def test_every_problem_is_reported_at_its_field():
    laws = [Entry("student_t", {"df": "-1"}, "first"), Entry("student_t", {"df": "2,5"}, "second")]
    with pytest.raises(FormError) as caught:
        forms.power(STATE | {"laws": laws, "stats": [], "n": "20 x", "levels": "0,05", "M": "", "seed": "1.5"})
    expected = {"first": "> 0", "second": "point", "stats": "Choose", "n": "'x'", "levels": "point", "M": "needed"}
    assert set(caught.value.problems) == {*expected, "seed"}
    assert all(words in caught.value.problems[field] for field, words in expected.items())


@pytest.mark.parametrize(
    ("form", "changes", "field", "words"),
    [
        (forms.critical_values, {"stats": [Entry("poisson")]}, "null", "choose one law"),
        (forms.power, {"pit": True, "null": [Entry("normal")]}, "pit", "test of uniformity"),
        (forms.power, {"pit": True, "stats": [Entry("durbin")], "null": [Entry("poisson")]}, "pit", "discrete"),
        (forms.power, {"bootstrap": "many"}, "bootstrap", "not a number"),
        (forms.compare, {"against": [Entry("durbin"), Entry("lilliefors")], "laws": []}, "laws", "Choose some laws"),
    ],
)
def test_a_fitted_null_that_cannot_work_is_reported_at_its_field(form, changes, field, words):
    with pytest.raises(FormError, match=words) as caught:
        form(STATE | changes)
    assert list(caught.value.problems) == [field]


@pytest.mark.parametrize("name", catalogue.FAMILIES)
def test_a_family_can_be_listed_one_by_one(name):
    rows = catalogue.members(name)
    assert [form_fields.entry_text("stat", row) for row in rows] == list(map(str, catalogue.statistics([name])))
    assert catalogue.help_html("stat", name).count("<br>") == len(rows) - 1


def test_tests_of_different_laws_need_a_null_law():
    with pytest.raises(FormError, match="do not share a null law") as caught:
        forms.critical_values(STATE | {"stats": [Entry("normality"), Entry("laplace_watson")]})
    assert list(caught.value.problems) == ["null"]


@pytest.mark.parametrize(
    ("form", "changes", "field"),
    [
        (forms.power, {"n": "2"}, "n"),
        (forms.power, {"M": "5"}, "M"),
        (forms.power, {"method": "direct", "stats": [Entry("coin")]}, "method"),
        (forms.statistic, {"data": data.pasted("4\n4\n4\n4\n4", {})}, "data"),
        (
            forms.statistic,
            {"data": data.pasted("1\n2\n4\n8", {}), "stats": [Entry("lilliefors"), Entry("laplace_watson")]},
            "stats",
        ),
    ],
)
def test_an_error_of_the_library_finds_its_field_and_gives_no_python_advice(form, changes, field):
    with pytest.raises(ValueError) as caught:
        csv_of(form(STATE | changes))
    blamed, message = form_fields.blame(caught.value)
    assert blamed == field
    assert not any(python in message for python in ("=True", "null=", "method="))


@pytest.mark.parametrize("kind", ["law", "null", "stat"])
def test_every_entry_reads_back_from_the_defaults_shown(kind):
    names = [name for group in catalogue.choices(kind).values() for name in group]
    assert len(names) > 40
    for name in (name for name in names if not catalogue.is_family(kind, name) and not catalogue.is_typed(kind, name)):
        defaults = catalogue.defaults(kind, name)
        assert catalogue.help_html(kind, name)
        assert catalogue.make(kind, form_fields.entry_text(kind, Entry(name, defaults))) == catalogue.make(kind, name)
        for tail in catalogue.tails(kind, name):
            assert gp.stat(form_fields.entry_text(kind, Entry(name, defaults | {"alter": tail}))).alter.tail == tail


@given(st.text() | st.text("'\"\\\n\r x"))
def test_text_stays_text_in_a_script(text):
    assert ast.literal_eval(scripts.literal(text)) == ast.literal_eval(scripts.long_text(text)) == text


def test_a_cancelled_job_leaves_no_thread():
    before, begun = set(threading.enumerate()), threading.Event()
    plan = forms.power(STATE | {"M": "1e8", "method": "direct"})
    job = Job(lambda progress: plan.run(lambda share: (progress(share), begun.set())))
    assert begun.wait(300)
    job.cancel()
    job.join(300)
    assert (job.value, job.error) == (None, None)
    assert 0 < job.share < 1
    assert set(threading.enumerate()) <= before


def test_each_job_gets_its_own_warnings():
    with warnings.catch_warnings():
        route_warnings()
        jobs = [Job(lambda _, text=text: warnings.warn(text, gp.GofpowerWarning, stacklevel=1)) for text in "aab"]
        for job in jobs:
            job.join()
    assert [job.warnings for job in jobs] == [["a"], ["a"], ["b"]]
