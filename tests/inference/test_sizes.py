"""Rejection rates at the 5% level on normal data, against those of long simulations."""

import numpy as np
import pytest

from gofpower import inference as gi

GROUP = np.arange(60) // 20
RESAMPLED = {"bootstrap": True, "num_bootstrap": 99}

SIZES = {
    "sj": (lambda x, seed: gi.sj_test(x[:20]), 0.064),
    "exponential": (lambda x, seed: gi.lilliefors_test(x[:20] ** 2 + x[40:] ** 2, "expon", n_sim=99, seed=seed), 0.05),
    "box_pierce": (lambda x, seed: gi.box_pierce_test(x[:20], 3), 0.023),
    "runs": (lambda x, seed: gi.runs_test(x[:20], method="exact"), 0.037),
    "brunner_munzel": (lambda x, seed: gi.brunner_munzel_test(x[:20], x[40:]), 0.052),
    "levene": (lambda x, seed: gi.levene_test(x, GROUP), 0.037),
    "levene_bootstrap": (lambda x, seed: gi.levene_test(x, GROUP, seed=seed, **RESAMPLED), 0.05),
    "ltrend": (lambda x, seed: gi.ltrend_test(x, GROUP), 0.044),
    "neuhauser_hothorn": (lambda x, seed: gi.neuhauser_hothorn_test(x, GROUP, "left"), 0.043),
    "lnested": (lambda x, seed: gi.lnested_test(x, GROUP), 0.045),
    "mma": (lambda x, seed: gi.mma_test(x, GROUP), 0.05),
    "robust_mmm": (lambda x, seed: gi.robust_mmm_test(x, GROUP), 0.048),
}


@pytest.mark.parametrize("name", SIZES)
def test_size(name, count=1000):
    (test, size), rows = SIZES[name], np.random.default_rng(1).normal(size=(count, 60))
    found = np.mean([test(x, seed).pvalue <= 0.05 for seed, x in enumerate(rows)])
    assert found == pytest.approx(size, abs=3.5 * np.sqrt(size * (1 - size) / count))


def test_the_symmetry_bootstrap_holds_its_level_and_has_power():
    rng = np.random.default_rng(1)

    def rate(rows):
        return np.mean([gi.symmetry_test(x, num_bootstrap=199, seed=rng).pvalue <= 0.05 for x in rows])

    assert rate(rng.uniform(size=(200, 100))) < 0.11
    assert rate(rng.exponential(size=(30, 100))) > 0.8
