"""Table options as flags, and under [table] in a study file."""

from pathlib import Path

import pytest

import gofpower as gp
from support.command import command_fixture  # noqa: F401

POWER = "power --laws normal cauchy --stats 21 7 --n 20 50 --M 500 --seed 0"
STUDY = """format = 1
kind = "power"
laws = ["normal", "cauchy"]
stats = [21, 7]
n = [20, 50]
M = 500
seed = 0

[table]
"""


def power():
    return gp.powcomp_fast(["normal", "cauchy"], [21, 7], n=[20, 50], M=500, seed=0)


def test_flags_are_the_options_of_to_latex(command):
    flags = (
        "--layout n_across --bold-best 2 --shade --landscape --se --no-key --include-size --width page --font-size 11"
    )
    flags += " --label t --caption 5% --standalone --rename 'cauchy(loc=0)=$t_1$' --rename shapiro_wilk=a=b"
    options = {"layout": "n_across", "bold_best": 2, "se": True, "key": False, "include_size": True, "caption": "5%"}
    page = {"shade": True, "landscape": True, "width": "page", "font_size": 11, "label": "t", "standalone": True}
    renamed = power().relabel({"cauchy": "$t_1$", 21: "a=b"})
    assert command(f"{POWER} {flags} --format markdown --out out").out == renamed.to_markdown(**options)
    assert Path("out/table.tex").read_text(encoding="utf-8") == renamed.to_latex(**options, **page)


def test_a_study_file_lays_out_its_table_and_a_flag_overrides_it(command):
    Path("s.toml").write_text(
        STUDY + 'layout = "by_n"\nse = true\ndigits = 2\nnames = { shapiro_wilk = "SW" }\n', encoding="utf-8"
    )
    renamed, study = power().relabel({21: "SW"}), gp.Study.read("s.toml")
    assert command("run s.toml --format latex --no-se").out == renamed.to_latex(layout="by_n", digits=2)
    assert study.run().to_latex(**study.table) == renamed.to_latex(layout="by_n", digits=2, se=True)
    assert gp.Study.from_toml(study.to_toml()) == study


@pytest.mark.parametrize(
    ("line", "message"),
    [("layuot = 1", "Did you mean 'layout'"), ("digits = 99", "digits must be"), ("names = 1", "names must give")],
)
def test_a_bad_option_in_a_file_is_refused_before_the_run(line, message):
    with pytest.raises((ValueError, TypeError), match=f"the study: .*{message}"):
        gp.Study.from_toml(STUDY + line)


def test_a_name_that_fits_nothing_does_not_cost_the_result():
    with pytest.warns(gp.GofpowerWarning, match="was not used"):
        assert gp.Study.from_toml(STUDY + 'names = { lilliefors = "L" }').run() == power()


def test_an_option_that_does_not_suit_the_result_loses_nothing(command):
    early, late = command(f"{POWER} --layout wide", status=2), command(f"{POWER} --rivals 3 --out out", status=2)
    assert not early.out and "layout must be" in early.err
    assert "rivals does not apply" in late.err and "Average power" in late.out and gp.load("out/result.json") == power()
