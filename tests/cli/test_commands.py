"""Each command gives what the library gives."""

import codecs
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import tomli_w
import typer

import gofpower as gp
from gofpower.cli.app import app
from support import ROOT
from support.command import command_fixture  # noqa: F401

X = [[1, t * t] for t in range(12)]
GAMMA = "edf_watson(family='gamma')"
# A command line, and the kind and keys of the study file that means the same.
CASES = [
    ("crit --null laplace --stats 43 44 --n 10,20 --levels 0.1 0.05", "critical_values",
     {"law": 1, "stats": [43, 44], "n": [10, 20], "levels": [0.1, 0.05]}),
    ("crit --law 2 --stat 17 --n=9 --lower-share 0.2 --randomize --center-sample --scale-sample", "critical_values",
     {"law": 2, "stats": 17, "n": 9, "lower_share": 0.2, "randomize": True,
      "center_sample": True, "scale_sample": True}),
    ("crit --null 2 --stats 21 --n 12 --model X.csv", "critical_values", {"law": 2, "stats": 21, "n": 12, "model": X}),
    ("power --laws 'gamma(2, rate=0.5),3' --laws 7 --stats Shapiro_Wilk 7 --n 20 --M-null 2e3", "power",
     {"laws": ["gamma(2, rate=0.5)", 3, 7], "stats": [21, 7], "n": 20, "M_null": 2000}),
    ("power --laws 3 --stats 21 --n 2 20 --method direct --skip-invalid", "power",
     {"laws": 3, "stats": 21, "n": [2, 20], "method": "direct", "skip_invalid": True}),
    ("power --laws 3 --stats 17 --n 12 --null 1 --model X.csv --lower-share 0.3 --randomize", "power",
     {"laws": 3, "stats": 17, "n": 12, "null": 1, "model": X, "lower_share": 0.3, "randomize": True}),
    ("power --laws 3 --stats 21 --n 20 --precision 0.02", "power",
     {"laws": 3, "stats": 21, "n": 20, "precision": 0.02}),
    (f'power --laws 6 --stats "{GAMMA}" --n 20', "power", {"laws": 6, "stats": GAMMA, "n": 20}),
    ("pvalues --law 4 --stats 21 7 --n 20 --N 50 --method mc --null 1", "pvalues",
     {"law": 4, "stats": [21, 7], "n": 20, "N": 50, "method": "mc", "null": 1}),
    ("compare --stat 7 --against 21 17 --laws 3 7 --n 20 --lower-share 0.3", "compare",
     {"stat": 7, "against": [21, 17], "laws": [3, 7], "n": 20, "lower_share": 0.3}),
    ("curve --law normal --over loc=-1,0 2 --stats 21 --n 20", "power_curve",
     {"law": 2, "stats": 21, "over": {"loc": [-1, 0, 2]}, "n": 20}),
    ("sample-size --laws cauchy --stats 21 --power 0.7 --level 0.1 --n-max 50", "sample_size",
     {"laws": 3, "stats": 21, "power": 0.7, "level": 0.1, "n_max": 50}),
]  # fmt: skip
CALLS = {
    "critical_values": gp.many_crit,
    "power": gp.powcomp_fast,
    "pvalues": gp.many_pval,
    "compare": gp.compare,
    "power_curve": gp.power_curve,
    "sample_size": gp.sample_size,
}
POWER = "power --laws cauchy 7 --stats 21 7 --n 20 --M 500 --seed 0"
STUDY = 'format = 1\nkind = "power"\nlaws = ["cauchy", 7]\nstats = [21, 7]\nn = 20\nM = 500\nseed = 0\n'


def power(**changes):
    return gp.powcomp_fast([3, 7], [21, 7], **{"n": 20, "M": 500, "seed": 0} | changes)


@pytest.mark.parametrize(("line", "kind", "keys"), CASES, ids=range(len(CASES)))
def test_flags_and_a_study_file_give_the_calls_frame(command, line, kind, keys):
    effort = {"seed": 3} if "precision" in keys else {"seed": 3, "M": 1000}
    expected = CALLS[kind](**keys | effort | ({"model": gp.regression(X)} if "model" in keys else {})).to_csv()
    Path("X.csv").write_text("one,square\n" + "\n".join(f"{a},{b}" for a, b in X), encoding="utf-8")
    Path("study.toml").write_text(tomli_w.dumps({"format": 1, "kind": kind} | keys | effort), encoding="utf-8")
    flags = " ".join(f"--{name} {value}" for name, value in effort.items())
    assert command(f"{line} {flags} --format csv")[1:] == (expected, "")
    assert command("run study.toml --format csv").out == expected


def test_the_formats(command):
    assert command(POWER).out == f"{power()}".removesuffix("\n") + "\n"
    assert command(f"{POWER} --format Markdown --digits 2").out == power().to_markdown(digits=2)
    assert command(f"{POWER} --format latex --jobs 2").out == power().to_latex()


def test_a_fresh_seed_is_told_and_repeats_the_run(command):
    line = POWER.removesuffix("--seed 0") + "--format csv"
    first = command(line)
    assert command(f"{line} --seed {first.err.removeprefix('seed = ')}").out == first.out


@pytest.mark.filterwarnings("default::gofpower.GofpowerWarning")
def test_progress_and_warnings_stay_off_standard_output(command):
    done = command("power --laws 'student_t(0.005)' --stats 21 --n 20 --M 500 --seed 1 --progress --format csv")
    assert done.frame.failed.item() > 0
    assert done.err.count("Warning: ") == 1 and "%" in done.err


@pytest.mark.parametrize("file", ["result.json", "table.csv"])
def test_power_takes_the_critical_values_that_crit_wrote(command, file):
    command("crit --null normal --stats 21 17 --n 20 --M 1000 --seed 1 --out crit")
    expected = gp.powcomp_fast(3, critval=gp.many_crit(2, [21, 17], n=20, M=1000, seed=1), M=500, seed=2)
    found = command(f"power --laws 3 --critval crit/{file} --M 500 --seed 2 --format csv")
    pd.testing.assert_frame_equal(found.frame, expected.to_frame())


def test_compare_prints_and_writes_its_ranking(command):
    text = command("compare --stat 7 --against 21 2 --n 20 --M 500 --seed 1 --out out").out
    table, written = gp.load("out/result.json"), pd.read_csv("out/ranking.csv")
    expected = pd.concat([table.ranking(), table.ranking("group")])
    assert written.stat.tolist() == expected.stat.tolist() and written.group.isna().sum() == 3
    np.testing.assert_allclose(written.average_power, expected.average_power)
    shown = re.findall(r"(?m)^(\w+)(?: \(proposed\))? +(\d) +([\d.]+)(\*?) ", text.partition("in order of")[2])
    rows = table.ranking().itertuples()
    assert text.count("in order of") == 1 and "jarque_bera (proposed)" in text
    assert shown == [(r.stat, str(r.rank), f"{100 * r.average_power:.1f}", "*" * r.tied_with_best) for r in rows]


def test_a_ranking_has_a_section_for_each_level_and_dashes_for_an_incomplete_test(command):
    line = "power --laws 3 --stats 21 2 --n 5 20 --levels 0.05 0.1 --M 500 --seed 1 --paired --skip-invalid"
    ranking = command(line).out.partition("in order of")[2]
    assert ranking.count("All laws, at level") == len(re.findall(r"anderson_darling +- +-", ranking)) == 2


def test_samples(command):
    one, many = gp.gensample("gamma(2)", 4, seed=1), gp.gensample(3, 4, M=3, seed=1)
    assert list(map(float, command("sample --law 'gamma(2)' --n 4 --seed 1").out.split())) == one.tolist()
    lines = command("sample --law 3 --n 4 --M 3 --seed 1 --format csv").out.splitlines()
    assert lines[0] == "x1,x2,x3,x4" and np.loadtxt(lines[1:], delimiter=",").tolist() == many.tolist()


def test_the_catalogue(command):
    assert command("laws --format csv").frame["index"].dropna().tolist() == list(range(1, 44))
    assert command("stats Uniformity --format csv").frame["index"].tolist() == list(range(63, 83))
    assert re.search(r"(?m)^21 +shapiro_wilk +normality ", command("stats").out)
    assert command("laws 'gamma(3)'").out == f"{gp.help_law('gamma(3)')}\n"
    assert command("stats 21").out == f"{gp.help_stat(21)}\n"
    assert command("stats 21 --format markdown").out.startswith("## shapiro_wilk")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_files_saved_on_windows(command, encoding):
    def save(name, text):
        Path(name).write_bytes(
            codecs.BOM_UTF16_BE * encoding.endswith("be") + text.replace("\n", "\r\n").encode(encoding)
        )

    save("étude 1.toml", STUDY + 'title = "Cramér"\n')
    save("X.csv", "\n".join(f"{a},{b}" for a, b in X))
    assert command("run 'étude 1.toml' --format csv").out == power().to_csv()
    assert command(f"{POWER.replace('20', '12')} --model X.csv --format csv").out == (
        power(n=12, model=gp.regression(X)).to_csv()
    )


def test_flags_take_the_place_of_a_files_keys(command):
    Path("study.toml").write_text(STUDY, encoding="utf-8")
    found = command("run --n 10 30 study.toml --M 300 --seed 5 --format csv")
    assert found.out == power(n=[10, 30], M=300, seed=5).to_csv()


def test_reproduce_counts_the_cells_that_agree(command):
    expected = gp.reproduce("power_jss_table2", M=1000)
    text = command("reproduce power_jss_table2 --M 1000 --out out").out
    assert f"{expected.agreeing} of 48 cells agree" in text and re.search("Paper +Ours", text)
    assert pd.read_csv("out/comparison.csv").agrees.tolist() == expected.to_frame().agrees.tolist()
    as_csv = command("reproduce power_jss_table2 --M 1000 --format csv")
    assert as_csv.out == expected.result.to_csv() and "cells agree" in as_csv.err
    assert "agree" not in command("reproduce spiegelhalter1977_table1 --M 200").out


def test_reproduce_lists_and_shows_the_designs(command):
    names = gp.published_studies().index.tolist()
    assert re.findall(r"(?m)^\w+", command("reproduce --list").out) == names
    assert command("reproduce --list --format csv").frame.name.tolist() == names
    assert gp.Study.from_toml(command("reproduce gel2008_table1 --show").out) == gp.Study.read("gel2008_table1")


def test_every_example_has_flags_that_exist(command):
    """In the help texts and in the manual."""
    commands = typer.main.get_command(app).commands
    helps = {name: command(f"{name} --help").out for name in commands}
    assert all(f"  gofpower {name}" in text for name, text in helps.items())
    manual = [page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md")]
    lines = re.findall(r"(?m)^ *gofpower ([a-z].*)", "\n".join([command("--help").out, *helps.values(), *manual]))
    for name, *words in (shlex.split(line, comments=True) for line in lines if " --" in line):
        known = {flag for parameter in commands[name].params for flag in parameter.opts + parameter.secondary_opts}
        assert {word for word in words if word.startswith("--")} <= known | {"--help"}, name


def test_help_imports_nothing_heavy(run_python):
    code = (
        "import sys; from gofpower.cli import main; from gofpower.cli.app import app; import typer\n"
        "names = [[name] for name in typer.main.get_command(app).commands]\n"
        "assert not any(main([*name, '--help']) for name in [[], *names]) and not main(['--version'])\n"
        "print(*sys.modules)"
    )
    modules = run_python(code).splitlines()[-1].split()
    assert "typer" in modules and not {"numba", "numpy", "pandas", "scipy", "matplotlib"} & set(modules)
