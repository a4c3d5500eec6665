"""Read back what a figure shows."""

import numpy as np

import gofpower as gp
from gofpower.records.design import Design
from gofpower.records.items import law_item, stat_item, with_distinct_labels


def invented_pvalues(values, stats=None, M=None, seed=1, n=20, law="normal", null=None):
    """A result that holds these p-values, a column for each test, which costs no simulation."""
    values = np.array(values, float).reshape(len(values), -1)
    items = with_distinct_labels(stat_item(gp.stat(key)) for key in stats or range(1, values.shape[1] + 1))
    design = Design((law_item(gp.law(law)),), items, seed, len(values), M, "mc" if M else "direct", null)
    return gp.PValues(design, n, values)


def curves(ax):
    """The points of each named line."""
    return {line.get_label(): line.get_xydata() for line in ax.lines if not line.get_label().startswith("_child")}


def ribbon(ax, number=0):
    """x, and the lower and upper edges of a shaded band."""
    shaded = [each for each in ax.collections if "Poly" in type(each).__name__]
    x, y = shaded[number].get_paths()[0].vertices.T
    places = np.unique(x)
    return places, np.array([y[x == at].min() for at in places]), np.array([y[x == at].max() for at in places])


def legend_of(figure):
    return figure.legends[0] if figure.legends else figure.axes[0].get_legend()


def legend_texts(figure):
    return [text.get_text() for text in legend_of(figure).get_texts()]
