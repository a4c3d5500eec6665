"""What a release stored opens in every later one. The files in the folders format_*/ are never regenerated."""

import functools
import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gofpower as gp
from gofpower.engine import pool
from gofpower.numerics.streams import STREAM_VERSION
from gofpower.records.storage import FORMAT
from gofpower.studies.parts import Part
from support import UNLIKE_TESTS

HERE = Path(__file__).parent
FORMATS = sorted(HERE.glob("format_*"))
each_format = pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)


def assert_has_the_stored_table(result, path):
    stored = pd.read_csv(path.with_suffix(".csv"))
    pd.testing.assert_frame_equal(result.to_frame()[stored.columns], stored, check_dtype=False, rtol=1e-9)


@pytest.mark.parametrize(
    "path", sorted(HERE.glob("format_*/*.json")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_a_saved_result(path, tmp_path):
    result = gp.load(path)
    assert_has_the_stored_table(result, path)
    assert result.seed == 1 and "tabular" in result.to_latex() and result.plot().axes
    result.save(tmp_path / "again.json")
    assert gp.load(tmp_path / "again.json") == result


def test_the_present_format_has_fixtures():
    assert FORMATS[-1].name == f"format_{FORMAT}"


def test_format_1_says_which_tests_were_bootstrapped(tmp_path):
    table = gp.powcomp_fast("lognormal", gp.edf_stat("watson", "gamma"), n=10, M=100, seed=1)
    table.save(path := tmp_path / "old.json")
    document = json.loads(path.read_bytes()) | {"format": 1}
    del document["result"]["design"]["bootstrapped"]
    path.write_text(json.dumps(document), encoding="utf-8")
    assert gp.load(path).design.bootstrapped == table.design.bootstrapped != ()


def test_stored_probes_tell_their_function_from_another():
    def study(q):
        mine = gp.stat(functools.partial(np.quantile, q=q), alter="greater", name="mine")
        return gp.powcomp_fast("normal", mine, critval=gp.load(HERE / "format_2/critical_values.json"), M=1000, seed=1)

    assert study(0.9).notes == ()
    with pytest.raises(ValueError, match="another statistic"):
        study(0.8)


@UNLIKE_TESTS
@each_format
def test_the_study_file_gives_the_stored_numbers(folder):
    assert_has_the_stored_table(gp.run_study(folder / "study.toml"), folder / "power")


@UNLIKE_TESTS
@each_format
def test_the_checkpoint_is_resumed_with_no_work(folder, tmp_path, monkeypatch):
    shutil.copytree(folder / "checkpoint", tmp_path / "checkpoint")
    monkeypatch.setattr(pool, "run_task", None)
    monkeypatch.setattr(Part, "check", lambda part: None)  # it tries one task of each part
    assert_has_the_stored_table(
        gp.run_study(folder / "study.toml", checkpoint=tmp_path / "checkpoint"), folder / "power"
    )


def test_a_seed_gives_the_draws_that_it_always_gave():
    assert STREAM_VERSION == 1
    for law, by_size in json.loads((HERE / "seeded_draws.json").read_bytes()).items():
        for n, draws in by_size.items():
            np.testing.assert_allclose(gp.gensample(law, int(n), M=2, seed=1)[1, :3], draws, rtol=1e-9, err_msg=law)
