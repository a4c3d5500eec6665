"""What was stored in format 1 opens in every later version. The files in format_1/ are never regenerated."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gofpower as gp
from gofpower.engine import pool
from gofpower.numerics.streams import STREAM_VERSION
from support import UNLIKE_TESTS

FORMAT_1 = Path(__file__).with_name("format_1")


def assert_has_the_stored_table(result, kind):
    stored = pd.read_csv(FORMAT_1 / f"{kind}.csv")
    pd.testing.assert_frame_equal(result.to_frame()[stored.columns], stored, check_dtype=False, rtol=1e-9)


@pytest.mark.parametrize("path", sorted(FORMAT_1.glob("*.json")), ids=lambda path: path.stem)
def test_a_saved_result(path):
    result = gp.load(path)
    assert_has_the_stored_table(result, path.stem)
    assert result.seed == 1 and "tabular" in result.to_latex().replace("longtable", "tabular") and result.plot().axes


@UNLIKE_TESTS
def test_the_study_file_gives_the_stored_numbers():
    assert_has_the_stored_table(gp.run_study(FORMAT_1 / "study.toml"), "power")


@UNLIKE_TESTS
def test_the_checkpoint_is_resumed_with_no_work(tmp_path, monkeypatch):
    shutil.copytree(FORMAT_1 / "checkpoint", tmp_path / "checkpoint")
    monkeypatch.setattr(pool, "run_task", None)
    assert_has_the_stored_table(gp.run_study(FORMAT_1 / "study.toml", checkpoint=tmp_path / "checkpoint"), "power")


def test_a_seed_gives_the_draws_that_it_always_gave():
    assert STREAM_VERSION == 1
    for law, by_size in json.loads(FORMAT_1.with_name("seeded_draws.json").read_text()).items():
        for n, draws in by_size.items():
            np.testing.assert_allclose(gp.gensample(law, int(n), M=2, seed=1)[1, :3], draws, rtol=1e-9, err_msg=law)
