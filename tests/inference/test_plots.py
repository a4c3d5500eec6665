"""What the plots draw, and what they leave alone."""

import io

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from gofpower import inference as gi

X = np.random.default_rng(1).gamma(3, size=41)
NAME = r"50% & $x_1 \oops$ #1"


@pytest.mark.parametrize(
    "function", [gi.rqq, gi.lorenz_curve, gi.runs_test, gi.kolmogorov_test, gi.lilliefors_test, gi.box_pierce_test]
)
def test_plots_render_keep_text_and_change_no_setting(function):
    before, figure = dict(dict.items(matplotlib.rcParams)), function(X).plot(title=NAME)
    figure.savefig(io.BytesIO(), format="png", dpi=40)
    assert figure.axes[0].get_title() == NAME and figure.canvas.manager is None
    assert dict(dict.items(matplotlib.rcParams)) == before
    own = Figure(figsize=(3, 3))
    ax = own.subfigures(1, 2)[1].subplots()
    assert function(X).plot(ax) is own and ax.has_data() and own.get_size_inches().tolist() == [3, 3]


def test_the_lines_and_limits_of_rqq():
    result = gi.rqq(X)
    ax = result.plot(line="QQ").axes[0]
    np.testing.assert_array_equal(ax.collections[0].get_offsets(), np.c_[result.x, result.y])
    heights = np.interp([-0.6744897502, 0.6744897502], *ax.lines[0].get_data())
    assert heights == pytest.approx(np.quantile(result.y, [0.25, 0.75]))
    assert ax.get_xlim() == ax.get_ylim() == (result.x[0] - 0.5, result.y[-1] + 0.5)
    assert np.allclose(*result.plot(line="45").axes[0].lines[0].get_data())
    assert not result.plot().axes[0].lines


def test_the_letters_of_the_runs():
    texts = gi.runs_test([1, 9, 8, 5, 2, 3, 7]).plot().axes[0].texts
    assert "".join(text.get_text() for text in sorted(texts, key=lambda text: text.get_position())) == "BAABBA"
    assert not gi.runs_test(np.arange(5000)).plot().axes[0].texts


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_the_gap_drawn_is_the_statistic(alternative):
    for result in (
        gi.kolmogorov_test(X, "gamma", (3,), alternative),
        gi.lilliefors_test(X),
        gi.lilliefors_test(X, "expon", n_sim=9),
    ):
        assert np.ptp(result.plot().axes[0].lines[-1].get_ydata()) == pytest.approx(result.statistic)


def test_the_lorenz_polygon():
    ax = gi.lorenz_curve([1, 1, 2, 4]).plot().axes[0]
    assert ax.lines[-1].get_ydata().tolist() == [0, 0.125, 0.25, 0.5, 1]
    assert ax.texts[0].get_text() == "RMD = 0.500\nGini = 0.417\nL(1/2) = 0.250"
