"""Results to print, and readers that turn each format back into a grid of cells."""

import dataclasses
import functools
import re
from html.parser import HTMLParser

import numpy as np

import gofpower as gp
from gofpower.records.design import Design
from gofpower.records.items import law_item, stat_item, with_distinct_labels
from gofpower.records.rows import EnvelopeRow, PowerRow

HOSTILE = [
    "50% & $x_1$ #1",
    "<b>x</b>",
    "=1+1",
    "é α 正态",
    "two\nlines\r\n\\end{document}",
    "[1cm] a|b **c** _d_ `e`",
    "*\\(x\\) $$y$$ ^^5cinput ~{",
    '\x1b[31m\x00 \u202e --- "q" !`',
    "1. [a](b) &amp; {{ 7*7 }}",
]
LONG = ["W" * 90, "a_rather_long_name_" * 6, "Mixture of two normal laws with unequal variances, " * 3, "m" * 3000]


@functools.cache
def table2():
    sizes, levels = [10, 15, 20, 35, 50, 75, 100, 1000], [0.5, 0.25, 0.1, 0.05, 0.025, 0.01]
    return gp.many_crit("laplace", 43, n=sizes, levels=levels, M=2000, seed=1)


@functools.cache
def table3():
    sizes = [10, 15, 20, 35, 50, 75, 100]
    return gp.powcomp_fast([2, 3, 4, 28], [43, 44, 42, 45, 46], n=sizes, M=2000, seed=2)


def invented_power(laws, stats, sizes=(20,), levels=(0.05,), groups=None, **design):
    """A table of random numbers in the shape of a study, which costs no compilation."""
    rng = np.random.default_rng(1)
    laws = tuple(law_item(gp.law(law), groups and groups[k * len(groups) // len(laws)]) for k, law in enumerate(laws))
    stats = with_distinct_labels(stat_item(gp.stat(stat)) for stat in stats)
    cells = [(law.key, n, level, stat.key) for law in laws for n in sizes for level in levels for stat in stats]
    powers = np.minimum(rng.uniform(0, 1.3, len(cells)), 1).tolist()
    rows = [PowerRow(*cell, p, 0.012, p, p, 0, 0, 0, 1000, 1000) for cell, p in zip(cells, powers, strict=True)]
    return gp.PowerTable(Design(laws, stats, 7, 1000, 1000, **design), tuple(rows))


def named_power(names, **design):
    """A table whose laws, tests, groups, title and notes all have these names."""
    laws, stats = [gp.law("normal", name=name) for name in names], [gp.stat(21, name=name) for name in names]
    return invented_power(laws, stats, groups=names, title=" ".join(names)[:400], notes=tuple(names), **design)


class Page(HTMLParser):
    """The tags of some HTML, its runs of text, and the text of its cells and paragraphs."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.runs, self.grid, self.paragraphs, self._open = set(), [], [], [], None
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "tr":
            self.grid.append([])
        elif tag in ("td", "th", "p", "caption"):
            self._open = self.grid[-1] if tag in ("td", "th") else self.paragraphs
            self._open.append("")

    def handle_endtag(self, tag):
        if tag in ("td", "th", "p", "caption"):
            self._open = None

    def handle_data(self, data):
        if self._open is not None:
            self.runs.append(data)
            self._open[-1] += data


def printed(result, form, **options):
    """The result in a format, as text."""
    return result._to_text(200, **options) if form == "text" else getattr(result, f"to_{form}")(**options)


def numbers_by_line(text, form):
    """The decimal numbers in each row of a table's body."""
    if form == "html":
        lines = [" ".join(row).replace("−", "-") for row in Page(re.sub(r"(?s)<thead>.*?</thead>", "", text)).grid]
    elif form == "latex":
        body = "".join(re.findall(r"(?s)\\midrule(.*?)\\bottomrule", text))
        lines = [line for line in body.splitlines() if " & " in line]
    elif form == "markdown":
        lines = [line for line in text.splitlines() if line.startswith("|")][2:]
    else:
        lines = "".join(re.split(r"(?m)^-+$", text)[1:-1]).splitlines()
    return [found for line in lines if (found := re.findall(r"-?\d+\.\d+", line))]


FIFTEEN_LAWS = [
    *("logistic", "laplace", "student_t(3)", "student_t(10)", "scale_contaminated(0.1, 3)", "normal", "uniform"),
    *("beta(0.5, 0.5)", "truncated_normal(-2, 2)", "modified_asymmetric_power(0, 1, 0.5, 4.1)", "gamma(2)"),
    *("chi_squared(4)", "lognormal(0, 0.5)", "weibull(2)", "location_contaminated(0.2, 3)"),
]
TWELVE_TESTS = [21, 22, 2, 1, 7, 8, 9, 11, "epps_pulley(0.7)", 31, 16, "x_apd"]
NORMAL = "normal(loc=0, scale=1)"


def with_size(table, sizes=None):
    """The table with the normal law as the null. Each size is the level, unless `sizes` has one for its test."""
    rows = [r._replace(power=(sizes or {}).get(r.stat, r.level)) if r.law == NORMAL else r for r in table._rows]
    cells = tuple((NORMAL, item.key) for item in table.design.stats)
    return dataclasses.replace(table, _rows=tuple(rows))._with_design(size_cells=cells)


def with_envelope(table, without=(NORMAL,)):
    """The table with an envelope that differs from cell to cell."""
    places = dict.fromkeys(row[:3] for row in table._rows if row.law not in without)
    return dataclasses.replace(
        table, _envelope=tuple(EnvelopeRow(*p, 0.9 + k / 1e3, 0.004) for k, p in enumerate(places))
    )
