"""The figure of each result shows the numbers of its frame."""

import dataclasses
import io

import numpy as np
import pytest
from matplotlib.figure import Figure

import gofpower as gp
from gofpower.cli import output
from gofpower.records.rows import SizeRow
from support.figures import curves, invented_pvalues, legend_texts, ribbon
from support.tables import invented_power, table2, table3, with_envelope, with_size


def titles(figure):
    return [ax.get_title() for ax in figure.axes]


def test_power_against_n():
    figure, frame = table3().plot(), table3().to_frame()
    assert len(figure.axes) == 4 and "Cauchy" in titles(figure)[1]
    for ax, (_, of_law) in zip(figure.axes, frame.groupby("law", sort=False), strict=True):
        for k, (points, (_, rows)) in enumerate(
            zip(curves(ax).values(), of_law.groupby("stat", sort=False), strict=True)
        ):
            np.testing.assert_allclose(points, np.c_[rows.n, 100 * rows.power])
            np.testing.assert_allclose(ribbon(ax, k)[1:], [100 * rows.ci_low, 100 * rows.ci_high])
    assert len({(ax.get_xlim(), ax.get_ylim()) for ax in figure.axes}) == 1


def test_a_part_as_a_heat_map_and_as_dots():
    frame = table3().to_frame().query("n == 50").set_index(["law", "stat"])
    laws, stats = [str(gp.law(k)) for k in (4, 2)], [str(gp.stat(k)) for k in (42, 43, 46)]
    expected = np.array([[100 * frame.power[law, stat] for stat in stats] for law in laws])
    chosen = {"laws": ["logistic", 2], "stats": [42, "laplace_cramer_von_mises", gp.stat(46)], "n": 50}
    ax = table3().plot(kind="heatmap", **chosen).axes[0]
    np.testing.assert_allclose(ax.collections[0].get_array(), expected)
    assert [label.get_text() for label in ax.get_xticklabels()] == ["$A^2$", "$W^2$", "$V$"]
    assert "Logistic" in ax.get_yticklabels()[0].get_text() and ax.yaxis_inverted()
    dots = np.array(list(curves(table3().plot(**chosen).axes[0]).values()))
    np.testing.assert_allclose(dots[:, :, 0].T, expected)
    assert (dots[:, :, 1].round() == [0, 1]).all()


def test_a_large_study_is_a_heat_map_that_says_what_it_leaves_out():
    figure = invented_power([1, 2], range(1, 11), sizes=range(20, 24), levels=(0.01, 0.05, 0.1)).plot()
    assert titles(figure)[:-1] == [f"$n={n}$, level 0.05" for n in range(20, 24)]
    assert "4 of 12 panels" in figure.get_suptitle() and figure.axes[0].collections[0].get_array().shape == (2, 10)


def test_a_users_test_stands_out():
    table = invented_power([1, 2], [*range(1, 41), gp.stat(np.std, alter=0, name="mine")])
    figure = table.plot()
    assert legend_texts(figure) == ["mine", "The 40 other tests"]
    np.testing.assert_allclose(
        curves(figure.axes[0])["mine"][:, 0], 100 * table.to_frame().query("stat == 'mine'").power
    )
    assert legend_texts(table.plot(highlight=21))[0] == "$W$" and not table.plot(highlight=False).legends


def test_a_power_curve_has_its_parameter_on_the_axis():
    curve = gp.power_curve(8, 21, over={"df": [8, 2, 4]}, n=[20, 50], M=500, seed=1)
    ax, rows = curve.plot().axes[0], curve.to_frame().query("n == 50").sort_values("df")
    assert ax.get_xlabel() == "df"
    np.testing.assert_allclose(curves(ax)["$n=50$"], np.c_[rows.df, 100 * rows.power])
    first, *others = curve.design.laws
    ax = curve._with_design(laws=(dataclasses.replace(first, position=np.inf), *others)).plot().axes[0]
    assert ax.get_xticklabels()[-1].get_text() == "∞" and curves(ax)["$n=50$"][-1, 0] == ax.get_xticks()[-1] > 4


def test_critical_values():
    rows = table2().to_frame().query("level == 0.05")
    np.testing.assert_allclose(curves(table2().plot().axes[0])["Level 0.05"], np.c_[rows.n, rows.crit_right])
    found = gp.many_crit(2, gp.stat(np.mean, alter=0), n=20, levels=[0.01, 0.1], M=200, seed=1)
    frame, ax = found.to_frame(), found.plot().axes[0]
    assert ax.get_xlabel() == "Level" and np.isinf(frame.crit_right_high[0]) | np.isinf(frame.crit_left_low[0])
    np.testing.assert_allclose([line.get_ydata() for line in ax.lines], [frame.crit_left, frame.crit_right])
    assert min(segment[0, 1] for bars in ax.collections[-2:] for segment in bars.get_segments()) == ax.get_ylim()[0]


def test_quantiles_are_in_view_however_far_out():
    found = gp.compquant(2, 7, n=20, probs=[0.5, 0.9999], M=20_000, seed=1)
    ax = found.plot().axes[0]
    assert [line.get_xdata()[0] for line in ax.lines] == found.quantiles.tolist()
    assert ax.get_xlim()[1] > found.quantiles.max()


def sample_sizes(stats):
    design = invented_power([1, 3], stats).design
    first, second = design.laws
    rows = [SizeRow(first.key, stat.key, 30 + k, 28, 80) for k, stat in enumerate(design.stats)]
    rows += [SizeRow(second.key, stat.key, None, 500, None) for stat in design.stats]
    return gp.SampleSizes(design, tuple(rows), 0.8, 0.05, 500)


def test_sample_sizes():
    figure = sample_sizes([21, 7]).plot()
    assert legend_texts(figure) == ["$W$", "$JB$", "More than 500"]
    assert curves(figure.axes[0])["$JB$"][:, 0].tolist() == [31]
    many = sample_sizes(range(1, 11)).plot()
    assert curves(many.axes[0])["Smallest size"].tolist() == [[30 + k, k] for k in range(10)]


def size_power():
    values = np.random.default_rng(1).random((300, 2))
    alternative = invented_pvalues(values**2, M=999)
    return gp.SizePower(alternative.design, 20, alternative.values, invented_pvalues(values, M=999))


@pytest.mark.parametrize(
    "make",
    [
        table2,
        lambda: invented_power([1, 2], [21, gp.stat(np.std, alter=0)], sizes=(10, 20)),
        lambda: gp.compquant(2, 21, n=20, M=500, seed=1),
        lambda: sample_sizes([21, 7]),
        size_power,
        lambda: size_power().null,
    ],
)
def test_a_loaded_result_gives_the_same_picture(make, tmp_path):
    def pixels(result):
        picture = io.BytesIO()
        result.plot().savefig(picture, format="raw", dpi=40)
        return picture.getvalue()

    (result := make()).save(tmp_path / "result.json")
    assert pixels(gp.load(tmp_path / "result.json")) == pixels(result)


def test_out_writes_figures_or_says_why_not(tmp_path, capsys):
    output.write(size_power().null, tmp_path, {}, {})
    for name in ("figure", "discrepancy"):
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        vector = (tmp_path / f"{name}.pdf").read_bytes()
        assert vector.startswith(b"%PDF") and b"/Subtype /Image" not in vector
    found = gp.compquant(2, 21, n=20, M=500, seed=1)
    (tmp_path / "none").mkdir()
    output.write(dataclasses.replace(found, values=np.full(500, np.inf)), tmp_path / "none", {}, {})
    assert "no figure was written" in capsys.readouterr().err and (tmp_path / "none/table.csv").exists()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"kind": "bars"}, ValueError, "kind must be 'auto', 'lines', 'dots', 'heatmap' or 'ranking', not 'bars'"),
        ({"n": 11}, ValueError, r"n must be among those of the result, \[10, 15"),
        ({"laws": "gamma"}, ValueError, "laws must be among those of the result .*normal.*not 'gamma'"),
        ({"stats": []}, ValueError, "stats must be among"),
        ({"highlight": 21}, ValueError, "highlight must be among"),
        ({"title": 3}, TypeError, "title must be text"),
        ({"ax": Figure().subplots()}, ValueError, "this figure has 4: choose with laws="),
    ],
)
def test_bad_input(options, error, message):
    with pytest.raises(error, match=message):
        table3().plot(**options)


def test_a_comparison_sorts_the_tests_and_marks_the_proposed_one():
    table = with_size(invented_power([2, 3, 4], [21, 7, 2, 1], (20, 50), proposed=("jarque_bera",)))
    ax, order = table.plot().axes[0], table.ranking().stat.tolist()
    labels = ax.get_yticklabels()
    assert [label.get_text() for label in labels] == [
        f"${gp.stat(key).label}$" for key in order
    ] and ax.yaxis_inverted()
    assert [label.get_fontweight() == "bold" for label in labels] == [key == "jarque_bera" for key in order]
    averages = table.summary().pivot(index="stat", columns="n", values="average_power").loc[order]
    np.testing.assert_allclose([line.get_xdata() for line in ax.lines], 100 * averages.T)
    columns = [label.get_text() for label in table.plot(kind="heatmap").axes[0].get_xticklabels()]
    assert columns == [label.get_text() for label in labels]


def test_the_envelope_is_in_every_kind_of_figure():
    table = with_envelope(invented_power([3, 4], [21, 7], (20, 50)))
    np.testing.assert_allclose(curves(table.plot().axes[1])["Envelope"], [[20, 90.2], [50, 90.3]])
    np.testing.assert_allclose(curves(table.plot(kind="dots").axes[0])["Envelope"], [[90, 0], [90.2, 1]])
    np.testing.assert_allclose(table.plot(kind="heatmap").axes[1].collections[0].get_array()[:, -1], [90.1, 90.3])
    np.testing.assert_allclose(table.plot(kind="ranking", n=20).axes[0].lines[-1].get_xdata(), 90.1)
