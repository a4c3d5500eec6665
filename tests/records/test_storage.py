import dataclasses
import json
import os

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from support import UNLIKE_TESTS

pytestmark = UNLIKE_TESTS


def make_results():
    mine = gp.stat(lambda x: np.inf if x[0] > 2 else x[0], alter=2, name="mine", null=2)
    return {
        "critical_values": gp.many_crit(2, [21, 17, 2, mine], n=[6, 10], M=200, seed=1, skip_invalid=True),
        "power": gp.compare(mine, against=[21], laws={"Heavy": [1], "Skewed": ["gamma"]}, n=10, M=200, seed=1),
        "curve": gp.power_curve(8, 21, over={"df": [2, 5]}, n=10, M=200, seed=1),
        "pvalues": gp.many_pval(1, [21, 7], n=10, N=20, seed=1),
        "quantiles": gp.compquant(2, mine, n=10, M=40, seed=1),
        "sample_sizes": gp.sample_size([3, 2], 21, n_max=40, M=500, seed=1),
    }


@pytest.fixture(scope="module")
def results():
    return make_results()


def test_results_read_back_whole(results, tmp_path):
    for result in results.values():
        result.save(tmp_path / "result.json")
        loaded = gp.load(tmp_path / "result.json")
        assert loaded == result and str(loaded) == str(result) and loaded.to_latex() == result.to_latex()
        pd.testing.assert_frame_equal(loaded.to_frame(), result.to_frame(), check_exact=True)
        document = json.loads((tmp_path / "result.json").read_text(), parse_constant=pytest.fail)
        assert document["format"] == 2 and dict(document["result"]["design"]["versions"])["numpy"] == np.__version__


def test_loaded_critical_values_serve_without_the_users_function(results, tmp_path):
    results["critical_values"].save(tmp_path / "critical.json")
    loaded = gp.load(tmp_path / "critical.json")
    everything = gp.powcomp_fast(3, critval=results["critical_values"], n=10, M=300, seed=2)._rows
    with pytest.warns(gp.GofpowerWarning, match="mine"):
        assert gp.powcomp_fast(3, critval=loaded, n=10, M=300, seed=2)._rows == everything[:3]
    mine = results["critical_values"].design.stats[3].live
    assert gp.powcomp_fast(3, mine, critval=loaded, n=10, M=300, seed=2)._rows == everything[3:]


def test_results_are_immutable(results):
    table, frame = results["power"], results["power"].to_frame()
    frame["power"] = 0
    assert table.to_frame().power.any()
    with pytest.raises((dataclasses.FrozenInstanceError, AttributeError)):
        table.seed = 2
    with pytest.raises(ValueError, match="read-only"):
        results["pvalues"].values[0] = 0


def test_a_failed_save_leaves_the_old_file(results, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "result.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"No space.*result\.json"):
        results["power"].save(tmp_path / "result.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "not JSON"),
        ("[" * 10**5, "not JSON"),
        ("[]", "no format"),
        ('{"format": 3}', "newer"),
        ('{"format": 1}', "kind"),
    ],
    ids=range(5),
)
def test_files_that_are_no_results(tmp_path, content, message):
    (tmp_path / "bad.json").write_text(content)
    with pytest.raises(ValueError, match=f"bad.json.*{message}"):
        gp.load(tmp_path / "bad.json")


@pytest.mark.parametrize(("field", "value"), [("power", -1), ("se", 2.5), ("n", 10**30), ("failed", -1)])
def test_an_impossible_number_is_refused(results, tmp_path, field, value):
    results["power"].save(path := tmp_path / "power.json")
    document = json.loads(path.read_text())
    document["result"]["rows"][0][field] = value
    path.write_text(json.dumps(document))
    with pytest.raises(ValueError, match=rf"rows\[0\].{field} cannot be"):
        gp.load(path)


JUNK = st.sampled_from([None, True, 0, -1, 10**30, 1.5, 1e308, "nan", "-inf", "", "x", "\ud800", [], [[]], [1], {}])


@settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "300")))
@given(data=st.data())
def test_a_tampered_file_is_refused_or_usable(results, tmp_path, data):
    path = tmp_path / "tampered.json"
    results[data.draw(st.sampled_from(sorted(results)))].save(path)
    node = document = json.loads(path.read_text())
    while True:
        key = data.draw(st.sampled_from(sorted(node) if isinstance(node, dict) else range(len(node))))
        if not (isinstance(node[key], dict | list) and node[key]) or data.draw(st.integers(0, 9)) == 9:
            break
        node = node[key]
    if data.draw(st.booleans()):
        node[key] = data.draw(JUNK)
    else:
        del node[key]
    path.write_text(json.dumps(document))
    try:
        loaded = gp.load(path)
    except ValueError as error:
        assert "tampered.json" in str(error)
    else:
        assert len(loaded.to_frame()) and str(loaded) and loaded.to_latex()
