"""The names of laws and tests, and the key to them."""

import functools

import pytest
import scipy.stats

import gofpower as gp
from gofpower.simulation.selection import Selection
from support import ROOT
from support.tables import Page, invented_power


def mine(x, a=1, b=2):
    return x.max()


def head(*stats):
    return Page(invented_power([3], Selection(stats).statistics).to_html(summary=False)).grid[:-1]


def test_settings_of_one_test_share_a_heading():
    assert head("epps_pulley(0.7)", 21, 31) == [["Law", "T*(α)", ""], ["0.7", "1", "W"]]
    assert head(*gp.stat_grid(mine, a=[1, 5], alter=2), 21) == [["Law", "mine(a)", ""], ["1", "5", "W"]]
    assert head(*gp.stat_grid(mine, a=[1, 5], b=[0.5], label="T_a")) == [["Law", "Ta"], ["1", "5"]]
    assert head(*gp.stat_grid(mine, a=[1, 5], name="New")) == [["Law", "New(a)"], ["1", "5"]]
    assert head(*(gp.stat(functools.partial(mine, b=b), label="S") for b in (1, 3))) == [["Law", "S(b)"], ["1", "3"]]
    assert head(17, "bonett_seier(alter=2)") == [["Law", "Tw(tail)"], ["two-sided", "upper"]]


def test_values_follow_the_order_of_the_label():
    assert head("morales(0, 2)", "morales(1, 3)") == [["Law", "Dn,m(φλ)"], ["2, 0", "3, 1"]]


def test_tests_that_only_look_alike_stay_apart():
    assert head(4, "zhang_za_uniform") == [["Law", "ZA [1]", "ZA [2]"]]
    assert len(head(gp.pit("kolmogorov_uniform", "normal"), gp.pit("kolmogorov_uniform", "cauchy"))) == 1
    assert head(gp.stat(mine, a=1, name="A"), gp.stat(mine, a=2, name="B")) == [["Law", "A", "B"]]


def test_down_the_side_a_setting_is_in_the_symbol():
    source = invented_power([3], ["epps_pulley(0.7)", 31]).to_latex(layout="tests_down")
    assert "\n$T^*(0.7)$ &" in source and "\n$T^*(1)$ &" in source


@pytest.mark.parametrize(
    ("law", "shown"),
    [
        (scipy.stats.skewnorm(4), r"\text{SN}(4)"),
        (scipy.stats.norm(1, scale=2), "N(1,2^2)"),
        (scipy.stats.uniform(1, 2), "U(1,3)"),
        (scipy.stats.gamma(2, loc=-1, scale=3), r"-1+3\,\text{Gamma}(2)"),
        (scipy.stats.Normal(mu=1, sigma=2), "N(1,2^2)"),
        (scipy.stats.nakagami(2), r"\text{Nakagami}(2)"),
        ("chi_squared(4)", r"\chi^2(4)"),
        (gp.law("normal", label=r"\text{Normal}(0,1)"), r"\text{Normal}(0,1)"),
    ],
    ids=range(8),
)
def test_short_names_of_laws(law, shown):
    assert f"\n${shown}$ &" in invented_power([law], [21]).to_latex()


def test_the_key_explains_what_is_shown():
    table = invented_power(["gamma(2)", "gamma(3)", "location_contaminated", 3], [21, 44, gp.stat(mine, label="T")])
    notes = Page(table.to_html()).paragraphs
    assert "Tests: W, Shapiro–Wilk (1965); U2, Watson; T, mine." in notes
    assert "Laws: Gamma(shape, rate); LoConN(p, shift), location-contaminated normal." in notes
    assert "Tests:" not in table.to_latex(key=False) + table.to_markdown()


def test_relabel():
    table = invented_power([3, 4], [21, "epps_pulley(0.7)", 31], groups=["A"])
    renamed = table.relabel({"cauchy": "$t_1$", "shapiro_wilk": "S&W", "epps_pulley": "$EP_a$", "A": "Heavy"})
    grid = Page(renamed.to_html()).grid
    assert grid[:3] == [["Law", "", "EPa"], ["S&W", "0.7", "1"], ["Heavy"]] and grid[3][0] == "t1"
    assert renamed.to_frame().drop(columns="group").equals(table.to_frame().drop(columns="group"))
    assert renamed.to_latex(template="{{ columns[0] }} {{ rows[0].labels[0] }}") == r"S\&W $t_1$"


@pytest.mark.parametrize(
    ("names", "error", "message"),
    [
        ({"shapiro": "x"}, ValueError, "is no law, test or group .* 'shapiro_wilk'"),
        ({3: "x"}, ValueError, "both the law cauchy.* and the test zhang_wu_zc"),
        ({21: r"$\input{x}$"}, ValueError, "not LaTeX mathematics"),
        ({21: "x", "zhang_wu_zc": "x"}, ValueError, "both be called 'x'"),
        ({21: ""}, TypeError, "must be some text"),
        (["SW"], TypeError, "must map"),
    ],
)
def test_bad_names(names, error, message):
    with pytest.raises(error, match=message):
        invented_power([3], [21, 3]).relabel(names)


def test_a_result_of_format_1_gets_its_names_and_its_sizes():
    table = gp.load(ROOT / "tests/project/format_1/power.json")
    normal = table.design.laws[0].key
    assert table.design.size_cells == ((normal, "shapiro_wilk"), (normal, "bonett_seier(alter=2)"))
    assert "$t(5)$" in table.to_latex() and "Bonett" in table.bibtex()
