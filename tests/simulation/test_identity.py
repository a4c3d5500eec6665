"""Critical values and null values belong to one statistic."""

import functools
import json
import os
import sys

import numpy as np
import pytest

import gofpower as gp
from gofpower.engine import checkpoint, pool
from support import SAMPLES

OPTIONS = {"n": 20, "M": 2000, "seed": 1, "n_jobs": 1}
SOURCE = """
import numpy as np
Q, SETTINGS, LIMIT, calls = 0.25, {"q": 0}, 100, 0
def width(x, q):
    return np.quantile(x, 1 - q) - np.quantile(x, q)
def spread(x, *, extra=0):
    global calls
    calls += 1
    return min(width(x, Q + SETTINGS["q"] + extra) / x.std(), LIMIT)
"""


def spread(x, q):
    return (np.quantile(x, 1 - q) - np.quantile(x, q)) / x.std()


def greater(function):
    return gp.stat(function, alter="greater")


@pytest.fixture(params=["in one process", "through a file"])
def kept(request, tmp_path):
    def keep(result):
        result.save(tmp_path / "kept.json")
        return result if request.param == "in one process" else gp.load(tmp_path / "kept.json")

    return keep


@pytest.fixture
def script():
    names = {"__name__": "__main__"}
    exec(SOURCE, names)
    return names


def size(statistic, critval=None):
    """Without `critval`, by critical values that are simulated afresh from the same seed."""
    calibration = {"null": "normal"} if critval is None else {"critval": critval}
    return gp.powcomp_fast("normal", statistic, **calibration | OPTIONS).to_frame().power.tolist()


def test_another_partial_is_refused_and_each_finds_its_own(kept):
    quartiles, tails = (greater(functools.partial(spread, q=q)) for q in (0.25, 0.05))
    with pytest.raises(ValueError, match="belongs to another statistic"):
        size(tails, kept(gp.many_crit("normal", quartiles, **OPTIONS)))
    both = kept(gp.many_crit("normal", [quartiles, tails], **OPTIONS))
    assert size([greater(functools.partial(spread, q=0.05)), quartiles], both) == size([tails, quartiles])


@pytest.mark.parametrize(
    "edit",
    [
        "Q = 0.05",
        "SETTINGS['q'] = -0.2",
        "def width(x, q): return np.ptp(x)",
        "spread.__kwdefaults__['extra'] = -0.2",
    ],
)
def test_an_edit_to_what_the_function_uses_is_refused(script, kept, edit):
    mine = greater(script["spread"])
    critval = kept(gp.many_crit("normal", mine, **OPTIONS))
    assert size(mine, critval) == size(mine)  # its own counter is no edit
    exec(edit, script)
    with pytest.raises(ValueError, match="belongs to another statistic"):
        size(mine, critval)


def test_an_edit_that_no_stored_sample_shows_gets_a_warning_and_a_note(script, kept):
    critval = kept(gp.many_crit("normal", greater(script["spread"]), **OPTIONS))
    script["LIMIT"] = 50
    with pytest.warns(gp.GofpowerWarning, match="has changed since"):
        table = gp.powcomp_fast("normal", greater(script["spread"]), critval=critval, **OPTIONS)
    assert any("has changed since" in note for note in table.notes)


def test_the_same_code_in_a_new_session_is_accepted(script, tmp_path):
    gp.many_crit("normal", greater(script["spread"]), **OPTIONS).save(tmp_path / "kept.json")
    exec("\n\n" + SOURCE, again := {"__name__": "__main__"})
    assert size(greater(again["spread"]), gp.load(tmp_path / "kept.json")) == size(greater(script["spread"]))


def test_a_random_function_is_known_by_its_code(kept):
    rng = np.random.default_rng(0)
    noisy = greater(lambda x: x.mean() + rng.normal())
    assert size(noisy, kept(gp.many_crit("normal", noisy, **OPTIONS))) == pytest.approx([0.05], abs=0.028)


def test_null_values_of_another_lambda_are_refused(kept):
    first, second = (greater(lambda x, q=q: spread(x, q)) for q in (0.25, 0.05))
    x = SAMPLES["gamma2"][:20]
    null_values = kept(gp.compquant("normal", first, **OPTIONS))
    expected = gp.pvalue_mc(x, first, null="normal", M=2000, seed=1).pvalue
    assert gp.pvalue_mc(x, first, null_values=null_values).pvalue == expected
    with pytest.raises(ValueError, match="belongs to another statistic"):
        gp.pvalue_mc(x, second, null_values=null_values)


def test_a_pit_belongs_to_its_law():
    critval = gp.many_crit("normal", gp.pit(63, "normal"), **OPTIONS)
    with pytest.raises(ValueError, match="lacks the critical values"):
        size(gp.pit(63, "normal(1, 1)"), critval)


def test_the_checkpoint_of_an_edited_function_is_not_reused(tmp_path, monkeypatch):
    def mine(x):
        import os

        import edited

        return spread(x, edited.q() + float(os.environ["EXTRA"]) + mine.extra)

    monkeypatch.setitem(sys.modules, "edited", module := type(sys)("edited"))
    module.q, mine.extra = lambda: 0.05, 0.0
    monkeypatch.setenv("EXTRA", "0")
    edits = [
        lambda: None,
        lambda: setattr(module, "q", lambda: 0.15),
        lambda: monkeypatch.setenv("EXTRA", "0.1"),
        lambda: setattr(mine, "extra", 0.1),
    ]
    powers = []
    for edit in edits:
        edit()
        options = OPTIONS | {"null": "normal", "M": 500}
        table = gp.powcomp_fast("uniform", greater(mine), checkpoint=tmp_path, **options)
        assert table == gp.powcomp_fast("uniform", greater(mine), **options)
        powers.append(table._rows[0].power)
    assert len(set(powers)) == 4


def test_work_stored_without_the_functions_values_is_reused_until_they_change(tmp_path, monkeypatch):
    mine = greater(lambda x: spread(x, float(os.getenv("Q"))))
    study = functools.partial(gp.powcomp_fast, "uniform", mine, null="normal", **OPTIONS)
    monkeypatch.setenv("Q", "0.05")
    with monkeypatch.context() as first_release:
        first_release.setattr(checkpoint, "behaviour", lambda job: None)
        stored = study(checkpoint=tmp_path)
    with monkeypatch.context() as no_work:
        no_work.setattr(pool, "run_task", None)
        assert study(checkpoint=tmp_path) == stored
    monkeypatch.setenv("Q", "0.25")
    assert study(checkpoint=tmp_path) == study() != stored


def test_critical_values_of_format_1_serve_without_probes(tmp_path):
    mine, path = greater(functools.partial(spread, q=0.25)), tmp_path / "old.json"
    gp.many_crit("normal", mine, **OPTIONS).save(path)
    document = json.loads(path.read_text()) | {"format": 1}
    (item,) = document["result"]["design"]["stats"]
    del item["probes"], item["context"]
    path.write_text(json.dumps(document))
    assert size(mine, gp.load(path)) == size(mine)
