"""`help_law` and `help_stat`."""

import re

import pytest
import scipy.stats

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.catalog.law_definition import LAWS

BUILT_IN = [(gp.help_law, entry) for entry in LAWS.entries() if entry.builtin]
BUILT_IN += [(gp.help_stat, entry) for entry in STATS.entries() if entry.builtin]


def words(text):
    return " ".join(str(text).split())


def test_every_entry_shows_a_formula_its_parameters_and_its_whole_docstring():
    for describe, entry in BUILT_IN:
        found = describe(entry.name)
        assert "<pre" in found._repr_html_().partition("<table")[0], entry.name
        assert all(f"`{parameter.name}`: " in str(found) for parameter in entry.signature.parameters), entry.name
        assert all(words(paragraph) in words(found) for paragraph in entry.doc.split("\n\n")), entry.name


def test_a_statistic_states_its_traits_and_the_notation_of_its_formula():
    text = words(gp.help_stat("Shapiro_Wilk"))
    for expected in ("statistic 21", "small values", "n ≥ 3", "3 ≤ n ≤ 5,000", "normal(loc=0", "Biometrika", "m_k is"):
        assert expected in text
    assert "no formula" in words(gp.help_stat(45))
    assert "fitted to each sample" in words(gp.help_stat(gp.edf_stat("watson", "gamma")))
    assert '"greater"), chosen here' in words(gp.help_stat("bonett_seier(alter=2)"))


def test_a_law_is_described_at_the_parameters_given():
    found = gp.help_law("gamma(3, rate=0.5)")
    assert repr(found) == str(found)
    assert "here 0.5" in str(found)
    assert "support from 0 to ∞, mean 6, variance 12" in words(found)
    assert "mean undefined" in words(gp.help_law("cauchy"))


def test_unregistered_entries_are_described_too():
    assert "small p-values" in words(gp.help_stat(scipy.stats.shapiro))
    assert "mean 4, variance 8" in words(gp.help_law(scipy.stats.chi2(4)))
    assert "support" not in words(gp.help_law(lambda rng, size: rng.random(size)))


def test_a_users_text_stays_text_and_a_parameter_needs_no_default():
    @gp.register_stat(name="<b>x</b>")
    def mine(x, k):
        """Costs $5 & <script src="a.js"></script>\x1b[2J.

        T = <img src=x> `<i>`
        """
        return x[k]

    found = gp.help_stat("<b>x</b>")
    assert "`k`: required" in str(found)
    assert "\x1b" not in str(found)
    tags = set(re.findall(r"<(\w+)", found._repr_html_()))
    assert tags <= {"div", "h3", "p", "pre", "code", "span", "table", "tr", "th", "td", "br"}
    assert "&lt;b&gt;x&lt;/b&gt;" in found._repr_html_()


@pytest.mark.parametrize(
    ("describe", "key", "message"),
    [(gp.help_law, "gama", "gamma"), (gp.help_stat, 999, "1 to 112"), (gp.help_stat, "normality", "family")],
)
def test_a_bad_key_is_explained(describe, key, message):
    with pytest.raises(ValueError, match=message):
        describe(key)
