"""What makes a figure fit for a paper."""

import io
import itertools
import pickle
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.catalog.law_definition import LAWS
from gofpower.figures.drawing.styles import DISTINCT, style
from gofpower.figures.drawing.text_labels import lettered
from gofpower.records.items import law_item, stat_item, with_distinct_labels
from gofpower.tables.names import names
from support.figures import invented_pvalues, legend_of, legend_texts
from support.tables import HOSTILE, LONG, invented_power, named_power

UNIFORM = np.random.default_rng(1).random((200, 40))
NAMES = [r"50% & $x_1 \oops$ #1", "<b>x</b>", "=1+1", "_first", "a\\$b\\"]


def shown(figure):
    """The runs of text that a reader of the SVG file would see."""
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(file := io.BytesIO(), format="svg")
    texts = ElementTree.fromstring(file.getvalue()).iterfind(".//{*}text")
    return ["".join(span.text for span in text).replace("\xa0", " ") or text.text for text in texts]


def test_every_label_of_the_catalogue_is_mathematics():
    stats = with_distinct_labels(stat_item(gp.stat(entry.name)) for entry in STATS.entries())
    laws = [law_item(gp.law(entry.name)) for entry in LAWS.entries()]
    assert len(stats) > 112 and len(laws) >= 43
    for item in (*stats, *laws):
        assert lettered(names([item])[item.key]) == (f"${item.naming.symbol}$", {"parse_math": True, "usetex": False})


def test_a_label_that_matplotlib_cannot_set_gives_way_to_the_name():
    result = invented_pvalues(UNIFORM[:, 0], [gp.stat(21, label=r"\oops{W}")])
    assert "shapiro_wilk" in shown(result.plot())


@pytest.mark.parametrize("kind", ["lines", "dots", "heatmap"])
def test_names_stay_text(kind):
    laws, stats = [gp.law(2, name=name) for name in NAMES], [gp.stat(21, name=name) for name in NAMES]
    texts = shown(invented_power(laws, stats).plot(kind=kind, title="$a$"))
    assert [texts.count(name) for name in NAMES] == [2] * len(NAMES) and "$a$" in texts


@pytest.mark.parametrize("name", NAMES)
def test_names_stay_text_beside_mathematics(name):
    texts = shown(invented_pvalues(UNIFORM[:, 0], law=gp.law(2, name=name)).plot())
    assert any(text.startswith(f"Samples of {name}, ") for text in texts)


@pytest.mark.filterwarnings("ignore:Glyph", "error:constrained_layout")
@pytest.mark.parametrize(("awkward", "kind"), [(HOSTILE, "heatmap"), (LONG, "lines"), (LONG, "dots")])
def test_awkward_names_leave_room_for_the_data(awkward, kind):
    figure = named_power(awkward).plot(kind=kind)
    assert shown(figure) and figure.axes[0].get_position().width * figure.get_figwidth() > 1


def test_lines_differ_without_colour():
    looks = [style(k) for k in range(40)]
    assert len({(look["linestyle"], look["marker"]) for look in looks}) == 40
    assert all(len({look[name] for look in looks[:DISTINCT]}) == DISTINCT for name in ("color", "linestyle", "marker"))


@pytest.mark.parametrize("tests", [1, 5, 12])
def test_the_legend_is_whole_and_clear_of_the_panels(tests):
    figure = invented_pvalues(UNIFORM[:, :tests]).plot()
    figure.draw_without_rendering()
    box, panels = legend_of(figure).get_window_extent(), [ax.get_tightbbox() for ax in figure.axes]
    assert (
        len(panels) == (1 if tests <= 8 else tests)
        and figure.bbox.contains(*box.min)
        and figure.bbox.contains(*box.max)
    )
    assert not any(one.overlaps(other) for one, other in itertools.combinations([box, *panels], 2))


@pytest.mark.parametrize(("tests", "kind"), [(2, "pvalue"), (2, "discrepancy"), (40, "pvalue")])
def test_on_a_users_axes_the_legend_covers_no_ink(tests, kind):
    figure = Figure(figsize=(8, 4), dpi=50)
    ax = figure.add_axes((0.1, 0.15, 0.5, 0.75))
    assert invented_pvalues(UNIFORM[:, :tests], M=500).plot(ax, kind=kind) is figure
    assert len(legend_texts(figure)) == tests + 1 and figure.get_size_inches().tolist() == [8, 4]
    left, bottom, right, top = ax.get_legend().get_window_extent().extents.astype(int)
    ax.get_legend().remove()
    figure.savefig(file := io.BytesIO(), format="raw")
    pixels = np.frombuffer(file.getvalue(), np.uint8).reshape(200, 400, 4)[::-1]
    assert pixels[max(bottom, 0) : top, left + 2 : right].min() == 255 > pixels.min()


def test_a_notebook_can_show_it_and_it_can_be_pickled():
    figure = pickle.loads(pickle.dumps(invented_power([1], [21], sizes=(10, 500)).plot()))
    assert isinstance(figure, Figure) and figure._repr_png_().startswith(b"\x89PNG")


def test_no_pyplot_and_no_change_of_settings(run_python):
    code = """
import sys, matplotlib, gofpower as gp
before = dict(dict.items(matplotlib.rcParams))
gp.plot_discrepancy(gp.calc_fx([0.1, 0.5])).savefig("figure.pdf")
print("matplotlib.pyplot" in sys.modules, dict(dict.items(matplotlib.rcParams)) == before)
"""
    assert run_python(code, MPLBACKEND="tkagg", DISPLAY="").split() == ["False", "True"]
