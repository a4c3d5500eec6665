"""A law copied from the first release, as its manual advised, keeps working. The copy is never edited."""

from pathlib import Path

import numpy as np
from scipy import stats

import gofpower as gp
from gofpower.cli.plugins import load

COPY = Path(__file__).with_name("plug_ins") / "logistic_0_1.py"


def test_a_copy_of_the_logistic_law_is_a_plug_in(tmp_path):
    own = tmp_path / "own_law.py"
    own.write_text(COPY.read_text().replace('(4, label="Logistic")', '(name="mine", label="Mine")'))
    load([own])
    law, exact = gp.law("mine(1, 2)"), stats.logistic(1, 2)
    assert stats.kstest(gp.gensample(law, 20_000, seed=1), exact.cdf).pvalue > 0.001
    np.testing.assert_allclose(law.cdf([-3, 0, 4]), exact.cdf([-3, 0, 4]))
