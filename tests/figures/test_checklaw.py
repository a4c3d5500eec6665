"""The histogram of a law's draws."""

import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from support.figures import legend_texts

SIZE = 50_000


def assert_bars_follow(ax, cdf):
    heights, edges, _ = ax.patches[0].get_data()
    expected = SIZE * np.diff(cdf(edges))
    assert np.all(np.abs(SIZE * heights * np.diff(edges) - expected) < 5 * np.sqrt(expected + 1))
    assert expected.sum() > 0.8 * SIZE and expected.max() < 0.25 * SIZE


@pytest.mark.parametrize(
    ("law", "cdf"),
    [
        ("cauchy", stats.cauchy.cdf),
        ("beta(0.5, 2)", stats.beta(0.5, 2).cdf),
        ("normal(1e9, 0.001)", stats.norm(1e9, 0.001).cdf),
        ("gamma(0.05, 1)", lambda t: stats.gamma.cdf(10**t, 0.05)),
        ("student_t(0.3)", lambda t: stats.t.cdf(np.sinh(t), 0.3)),
    ],
)
def test_bars_and_curve_are_the_density_on_the_axis_shown(law, cdf):
    ax = gp.checklaw(law, size=SIZE, seed=1).axes[0]
    assert_bars_follow(ax, cdf)
    x, density = (each[60:-60] for each in ax.lines[0].get_data())
    assert np.trapezoid(density, x) == pytest.approx(cdf(x[-1]) - cdf(x[0]), rel=0.01)


def test_what_is_off_the_scale_is_stated():
    figure = gp.checklaw("cauchy", size=SIZE, seed=1)
    edges, draws = figure.axes[0].patches[0].get_data().edges, gp.gensample("cauchy", SIZE, seed=1)
    assert legend_texts(figure)[-1] == f"{np.mean((draws < edges[0]) | (draws > edges[-1])):.1%} are off the scale"
    assert gp.checklaw("uniform(2, 5)", size=SIZE, seed=1).axes[0].patches[0].get_data().edges[[0, -1]].tolist() == [
        2,
        5,
    ]


@pytest.mark.parametrize("weight", [0.3, 0.95])
def test_a_users_law_with_an_atom_and_no_density(weight):
    figure = gp.checklaw(lambda rng, size: rng.normal(size=size) * (rng.random(size) > weight), size=SIZE, seed=1)
    bars, stems = figure.axes
    assert not bars.lines and stems.lines[0].get_xydata().tolist() == [[0, pytest.approx(weight, abs=0.01)]]
    heights, edges, _ = bars.patches[0].get_data()
    assert heights @ np.diff(edges) == pytest.approx(1 - weight, abs=0.01)


@pytest.mark.parametrize("new_style", [False, True])
def test_a_discrete_law_has_stems(new_style):
    if new_style and not hasattr(stats, "Binomial"):
        pytest.skip("this SciPy has no new-style discrete laws")
    ax = gp.checklaw(stats.Binomial(n=6, p=0.4) if new_style else stats.binom(6, 0.4), size=SIZE, seed=1).axes[0]
    drawn, exact = (line.get_ydata() for line in ax.lines)
    np.testing.assert_allclose(exact, stats.binom.pmf(range(7), 6, 0.4))
    np.testing.assert_allclose(drawn, exact, atol=0.01)


def test_a_fine_lattice_has_bars_that_do_not_alternate():
    ax = gp.checklaw(stats.poisson(3000), size=SIZE, seed=1).axes[0]
    assert_bars_follow(ax, stats.poisson(3000).cdf)
    assert np.all(ax.patches[0].get_data().edges % 1 == 0.5)


def test_a_constant_and_draws_that_overflow():
    assert gp.checklaw(lambda rng, size: np.ones(size), size=100).axes[0].lines[0].get_xydata().tolist() == [[1, 1]]
    assert "off the scale" in legend_texts(gp.checklaw("student_t(0.005)", size=2000, seed=1))[-1]


@pytest.mark.parametrize("size", [1, 10**12, 2.5])
def test_a_bad_size(size):
    with pytest.raises((ValueError, TypeError), match="size must"):
        gp.checklaw("normal", size=size)
