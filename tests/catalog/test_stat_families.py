"""The named families of tests, their standard alternatives, and the provenance of their members."""

import pytest

import gofpower as gp
from gofpower.catalog.alternatives import NULL_HEADING
from gofpower.catalog.family_names import FAMILIES, NUMBERED_FAMILIES
from gofpower.catalog.stat_families import family, standard_alternatives
from gofpower.catalog.statistic import evaluator
from support import null_law

SIZES = {"normality": 47, "normality_extended": 54, "uniformity": 20, "uniformity_extended": 28, "exponentiality": 50}
SIZES |= {"gamma": 10, "weibull": 11, "gumbel": 11, "logistic": 8, "cauchy": 9, "inverse_gaussian": 10}
SIZES |= {"poisson": 11, "geometric": 5}
NEWER = [name for name in FAMILIES if name not in NUMBERED_FAMILIES]


def test_the_members():
    assert {name: len(family(name)) for name in SIZES} == SIZES
    assert all(member.index for name in NUMBERED_FAMILIES for member in family(name))
    assert family("normality_extended")[:47] == family("normality")
    assert gp.stat("normal_bhep") not in family("normality_extended")


@pytest.mark.parametrize("name", NEWER)
def test_a_battery_accepts_a_sample_of_its_null(name):
    members = family(name)
    result = gp.battery(gp.gensample(null_law(members[-1]), 30, seed=1), name, M=300, seed=2, n_jobs=1)
    assert result.to_frame().pvalue.notna().sum() == len(members) and result.pvalue > 0.01


@pytest.mark.parametrize("name", NEWER)
def test_compare_needs_only_the_name(name):
    mine = gp.stat(family(name)[1], name="mine")
    frame = gp.compare(mine, against=name, n=30, M=400, seed=1, n_jobs=1).to_frame()
    groups, null = standard_alternatives(name), frame.group == NULL_HEADING
    assert list(frame.group.unique()) == list(groups) and frame.law.nunique() == sum(map(len, groups.values()))
    assert frame.power.notna().all() and frame[~null].groupby("group").power.max().min() > 0.1
    assert not null.any() or frame[null].power.mean() == pytest.approx(0.05, abs=0.02)


def test_rivals_listed_one_by_one_bring_their_familys_alternatives():
    def laws(against):
        return gp.compare(against[0], against=against, n=10, M=100, seed=1).to_frame().law.unique().tolist()

    expected = [str(law) for group in standard_alternatives("weibull").values() for law in group]
    assert laws([gp.edf_stat("watson", "weibull"), "weibull_smith_bain"]) == expected
    assert laws(gp.pit([63, 64], "fitted(weibull)")) == expected
    with pytest.raises(ValueError, match="laws is needed"):
        laws(gp.pit([63, 64], "beta(2, 2)"))


def test_a_family_in_a_study_file():
    study = gp.Study.from_toml('format = 1\nkind = "compare"\nstat = "poisson_klar"\nagainst = "poisson"\nn = 20\n')
    expected = gp.compare("poisson_klar", against="poisson", n=20, M=100, seed=1)
    assert study.run(M=100, seed=1).to_csv() == expected.to_csv()


def test_every_newer_test_says_what_confirms_it():
    definitions = {evaluator(member).definition for name in NEWER for member in family(name)}
    silent = {
        each.name
        for each in definitions
        if each.index is None and "value confirmed" not in str(gp.help_stat(each.name))
    }
    assert all(name.startswith(("edf_", "lilliefors_")) for name in silent), silent


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("poisson_energy", ["another program (energy)"]),
        ("uniform_stein", ["defining integral alone", "definition unconfirmed"]),
        ("pit(uniform_watson, normal)", ["defining integral alone", "citation unverified"]),
    ],
)
def test_help_states_the_provenance(key, words):
    text = " ".join(str(gp.help_stat(key)).split())
    assert (
        all(each in text for each in words) and text.count("unconfirmed") + text.count("unverified") == len(words) - 1
    )


def test_a_table_notes_its_unconfirmed_tests_and_no_others(tmp_path):
    def notes(table):
        return " ".join(str(table).split())

    stats = [gp.stat("uniform_stein", name="a"), gp.stat("uniform_watson", name="b"), gp.stat(63, name="c")]
    gp.powcomp_fast("beta(2, 2)", stats, n=10, M=100, seed=1).save(tmp_path / "table.json")
    loaded = gp.load(tmp_path / "table.json")
    assert "The definition is unconfirmed for a. The citation is unverified for b." in notes(loaded)
    assert "unconfirmed" in loaded.to_latex()
    assert "unconfirmed" not in notes(gp.powcomp_fast("beta(2, 2)", stats[1:], n=10, M=100, seed=1))
