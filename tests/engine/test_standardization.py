"""Samples that are centred and scaled."""

import numpy as np
import pytest

import gofpower as gp


@pytest.mark.parametrize(("center", "scale"), [(True, False), (False, True), (True, True)])
@pytest.mark.parametrize("law", ["uniform", "gamma", "normal(0, 1e200)"])
def test_centring_and_scaling(law, center, scale):
    x = gp.gensample(law, 9, M=50, seed=1)
    expected = x - center * x.mean(axis=1, keepdims=True)
    if scale:
        expected = expected / x.max() / (x / x.max()).std(axis=1, ddof=1, keepdims=True)
    options = {"center_sample": center, "scale_sample": scale, "seed": 1}
    np.testing.assert_allclose(gp.gensample(law, 9, M=50, **options), expected, rtol=1e-9)
    typed = [{"stat": "max", "n": 9, "level": 0.05, "crit_right": np.median(expected.max(axis=1))}]
    assert gp.powcomp_fast(law, gp.stat(max, alter=2), critval=typed, M=50, **options)._rows[0].power == 0.5


def test_centring_reaches_the_null_samples_of_each_size():
    frame = gp.many_crit("uniform", 63, n=[10, 100], center_sample=True, seed=1).to_frame()
    assert frame.crit_right[0] == pytest.approx(0.753, abs=0.004)
