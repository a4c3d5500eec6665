"""Laws from laws and discrete laws go wherever a law goes."""

import shlex

import joblib
import pytest
from scipy import stats
from typer.testing import CliRunner

import gofpower as gp
from gofpower.cli.app import app
from gofpower.engine import pool

TEXTS = [
    "1 + 2 * gamma(2)",
    "-gumbel",
    "mixture([normal, cauchy], [0.9, 0.1])",
    "rounded(truncate(normal, -1, 2), 0.1)",
]
OPTIONS = {"n": 20, "M": 3000, "method": "direct", "seed": 1}


@pytest.fixture(scope="module")
def table():
    return gp.powcomp_fast(TEXTS, "jarque_bera", n_jobs=1, **OPTIONS)


def test_a_saved_result_a_study_file_and_the_command_give_the_same_table(table, tmp_path):
    table.save(tmp_path / "table.json")
    assert gp.load(tmp_path / "table.json") == table
    keys = "".join(f"{key} = {value!r}\n" for key, value in ({"laws": TEXTS, "stats": "jarque_bera"} | OPTIONS).items())
    (tmp_path / "study.toml").write_text('format = 1\nkind = "power"\n' + keys)
    assert gp.run_study(tmp_path / "study.toml", n_jobs=1).to_csv() == table.to_csv()
    for laws in (shlex.join(TEXTS), shlex.quote(",".join(TEXTS))):
        flags = f"power --laws {laws} --stats jarque_bera --n 20 --M 3000 --method direct --seed 1 --format csv"
        assert CliRunner().invoke(app, shlex.split(flags)).stdout.split() == table.to_csv().split()


def test_workers_and_checkpoints_give_the_same_table(tmp_path, monkeypatch):
    own = gp.mixture([lambda rng, size: rng.laplace(size=size), gp.truncate(stats.t(3), 0)])
    laws = [*TEXTS, own, "poisson(3)"]
    alone = gp.powcomp_fast(laws, "jarque_bera", n_jobs=1, checkpoint=tmp_path, **OPTIONS)
    with joblib.parallel_config(backend="loky"):
        assert gp.powcomp_fast(laws, "jarque_bera", n_jobs=2, **OPTIONS).to_csv() == alone.to_csv()
    monkeypatch.setattr(pool, "run_task", None)
    assert gp.powcomp_fast(laws, "jarque_bera", n_jobs=1, checkpoint=tmp_path, **OPTIONS).to_csv() == alone.to_csv()


def test_tables_and_help_name_the_parts(table):
    assert r"$\text{Mix}(N(0,1),\text{Cauchy}(0,1);" in table.to_latex()
    assert "mean 5, variance 8" in str(gp.help_law("2 * gamma(2) + 1"))
    assert "weights" in str(gp.help_law("mixture"))


def test_a_curve_over_a_parameter_of_a_part():
    curve = gp.power_curve("-log(gamma)", "jarque_bera", over={"shape": [1, 20]}, n_jobs=1, **OPTIONS).to_frame()
    assert curve["shape"].tolist() == [1, 20] and curve.power[0] > 3 * curve.power[1]
