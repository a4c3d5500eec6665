import json
import math
import re
import runpy

import numpy as np
import pytest

import gofpower as gp
from gofpower.stats.uniformity.bands import Band
from gofpower.studies import published
from gofpower.studies.printed_values import read_printed
from support import REFERENCE, ROOT, numbers, read_rows

# The designs by catalogue number: 11(3, 1) has parameters, 17[2] a tail, and "10..50 by 5" is a range.
DESIGNS = json.loads((REFERENCE / "published" / "designs.json").read_text())
PRINTED = {
    "gel2008_table1": 84,
    "lawstat_table2_effective": 96,
    "lawstat_table4_effective": 48,
    "power_jss_table2": 48,
    "power_jss_table3": 140,
}
SECOND_HAND = {
    "dallal1986": 138,
    "davis1989": 150,
    "durbin1969_table1": 385,
    "filliben1975_table1": 741,
    "lilliefors1967": 95,
    "lilliefors1969": 5,
    "puig2000_table1": 144,
    "puig2000_table4": 42,
    "shapiro1965_table6": 423,
    "shapiro1972": 143,
    "stephens1977": 5,
    "stephens1979": 6,
}
NAMES = sorted({*DESIGNS, *PRINTED, *SECOND_HAND})


def entries(text, make):
    found = re.findall(r"(\d+(?:\([^)]*\))?)(?:\[(\d)\])?", text)
    return [make(key, **({"alter": int(alter)} if alter else {})) for key, alter in found]


def sizes(text):
    ranges = re.findall(r"(\d+)(?:\.\.(\d+)(?: by (\d+))?)?", text)
    return [n for first, last, step in ranges for n in range(int(first), int(last or first) + 1, int(step or 1))]


def listed(value):
    if isinstance(value, dict):
        return [item for group in value.values() for item in group]
    return value if isinstance(value, list) else [value]


def test_the_listing():
    studies = gp.published_studies()
    assert len(DESIGNS) == 53 and list(studies.index) == NAMES
    assert studies.printed[studies.printed > 0].to_dict() == PRINTED | SECOND_HAND
    assert studies.citation.str.contains(r"\(\d{4}.*(?:Table|Figure|\d-\d)").all() and studies.title.notna().all()


@pytest.mark.parametrize("name", DESIGNS)
def test_a_file_matches_its_design(name):
    design, study = DESIGNS[name], gp.Study.read(name)
    keys = study.to_dict()
    assert gp.Study.from_toml(study.to_toml()) == study
    assert (keys["kind"], keys.get("N", keys.get("M"))) == (design["kind"], design["M"])
    assert keys.get("M_null") == design.get("M_null")
    assert gp.law(keys.get("null") or keys["law"]) == gp.law(design["null"])
    laws = keys.get("laws", keys["law"] if keys.get("size_power") else [])
    assert list(map(gp.law, listed(laws))) == entries(design["laws"], gp.law)
    for part, grid in zip(keys.get("part", [{}]), design["grids"], strict=True):
        part = keys | part
        assert list(map(gp.stat, part["stats"])) == entries(grid["stats"], gp.stat)
        assert (listed(part["n"]), part.get("levels", [])) == (sizes(grid["n"]), grid["levels"])


@pytest.mark.parametrize("name", DESIGNS)
def test_a_study_runs_at_a_small_m(name):
    design = DESIGNS[name]
    if design["kind"] == "pvalues":
        frame = gp.run_study(name, M=200, N=200).to_frame()
        assert frame.shape == (200, 3) and frame.stack().between(0, 1).all()
        return
    result = gp.run_study(name, M=1000 if 0.001 in design["grids"][0]["levels"] else 200)
    frame, laws = result.to_frame(), len(entries(design["laws"], gp.law)) or 1
    cells = [
        (s, n)
        for g in design["grids"]
        for s in entries(g["stats"], gp.stat)
        for n in sizes(g["n"])
        for _ in g["levels"]
    ]
    filled = frame.power.notna() if "power" in frame else frame.crit_left.notna() | frame.crit_right.notna()
    assert len(frame) == laws * len(cells)
    assert filled.sum() == laws * sum(n >= statistic.min_n for statistic, n in cells)
    assert result.design.title[:30] in str(result)


def reference_cells(name):
    """The printed rows, by their cell."""
    rows = read_rows(f"published/{name}.csv")
    laws = [str(gp.law(row["law"], *numbers(row["law_params"]))) for row in rows]
    return {
        (law, int(row["n"]), float(row["level"]), str(gp.stat(row["stat"]))): row
        for law, row in zip(laws, rows, strict=True)
    }


# At the 1,000 replicates of the lawstat paper the tolerance is wide, so its tables also run with more.
@pytest.mark.parametrize(
    ("name", "M"), [*((name, None) for name in PRINTED), *((name, 20_000) for name in PRINTED if "lawstat" in name)]
)
def test_printed_values_reproduce(name, M):
    found, reference = gp.reproduce(name, M=M), reference_cells(name)
    assert found.compared == len(reference) == PRINTED[name]
    assert M or int(next(iter(reference.values()))["replicates"]) == found.result.M
    for cell in found.to_frame().itertuples(index=False):
        assert cell.printed == float(reference[cell[:4]]["value"])
        assert cell.agrees or reference[cell[:4]]["reproduces"] == "no"
    assert f"{found.agreeing} of {found.compared} cells agree" in str(found)
    assert M or f"| `{name}` | {found.agreeing} of {found.compared} |" in (ROOT / "docs/studies.md").read_text("utf-8")


@pytest.mark.parametrize("name", PRINTED)
def test_reproduce_gives_the_study_its_own_result(name):
    assert gp.reproduce(name, M=500).result == gp.run_study(name, M=500)


@pytest.mark.parametrize("name", SECOND_HAND)
def test_second_hand_values_reproduce_or_are_explained(name):
    found = gp.reproduce(name)
    frame, text = found.to_frame(), " ".join(str(found).split())
    assert (frame.agrees == (frame.remark == "")).all()
    assert "second-hand" in found.verdict and "as copied in" in found.notes[0]
    assert all(note in text for note in found.notes) and len(found.notes) == frame.remark.nunique()
    assert f"| `{name}` | {found.agreeing} of {found.compared} |" in (ROOT / "docs/studies.md").read_text("utf-8")


def test_durbins_slips_are_the_values_that_miss_the_exact_points():
    for line in read_printed(published.PRINTED / "durbin1969_table1.csv").values:
        high, low = Band.DURBIN.pvalue(float(line.value) + np.array([-1e-4, 1e-4]), line.n)
        assert (low <= line.level <= high) == (not line.remark), line


def test_a_run_too_small_to_measure_a_slope_raises_no_false_alarm():
    found = gp.reproduce("dallal1986", M=1000)
    assert found.result == gp.run_study("dallal1986", M=1000) and found.agreeing == found.compared


def test_the_tolerance_of_power():
    cell = gp.reproduce("gel2008_table1", M=3000).to_frame().query("n == 50 and stat == 'jarque_bera'").iloc[1]
    low, p, high = gp.powcomp_fast(cell.law, 7, n=50, levels=[0.04, 0.05, 0.06], M=3000, seed=1).to_frame().power
    pooled = (10_000 * cell.printed + 3000 * p + 2) / 13_004
    variance = (pooled * (1 - pooled) + ((high - low) / 0.02) ** 2 * 0.05 * 0.95) * (1 / 10_000 + 1 / 3000)
    assert (cell.ours, cell.tolerance) == pytest.approx((p, 4 * math.sqrt(variance) + 0.00005))


def test_the_tolerance_of_power_without_simulated_critical_values():
    cells = gp.reproduce("lawstat_table4_effective").to_frame()
    pooled = (1000 * (cells.printed + cells.ours) + 2) / 2004
    np.testing.assert_allclose(cells.tolerance, 4 * np.sqrt(pooled * (1 - pooled) * 2 / 1000) + 0.0005)


def test_the_tolerance_of_a_critical_value():
    cell = gp.reproduce("power_jss_table2", M=3000).to_frame().query("n == 20 and level == 0.1").iloc[0]
    low, high = gp.compquant(1, 43, n=20, probs=[0.875, 0.925], M=3000, seed=1).quantiles
    assert cell.tolerance == pytest.approx(4 * math.sqrt(0.09 * (1e-5 + 1 / 3000)) * (high - low) / 0.05 + 0.0005)


def test_a_wrong_printed_value_is_marked(monkeypatch, tmp_path):
    text = (published.PRINTED / "power_jss_table2.csv").read_text()
    (tmp_path / "power_jss_table2.csv").write_text(text.replace(",0.118\n", ",0.148\n", 1))
    monkeypatch.setattr(published, "PRINTED", tmp_path)
    found = gp.reproduce("power_jss_table2", M=5000)
    assert (found.agreeing, found.compared) == (47, 48)
    assert re.search(r"0\.148 +0\.1\d\d\*", str(found))


def test_no_agreement_is_claimed_without_printed_values():
    found = gp.reproduce("spiegelhalter1977_table1")
    assert found.compared == 0 and found.to_frame().empty
    assert "no printed values" in str(found) and "agree" not in str(found)


def test_the_benchmark_prints_a_table(capsys):
    runpy.run_path(str(ROOT / "benchmarks" / "published_studies.py"))["main"](["martinez1981_table2"])
    row = capsys.readouterr().out.splitlines()[2]
    assert re.fullmatch(r"\| `martinez1981_table2` \| .+ \| 16 \| 1,000 \| \d+\.\d+ \|", row)
