"""Whatever is typed, the result is an entry that reads back or an error that says what is wrong."""

import os
import re

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp

NUMBERS = ["0", "1", "2", "-1", "0.5", "1/3", "1e-300", "1e300", "1e999", "-inf", "nan", "9" * 400, "True", "None"]
LAWS = ["normal", "gamma(2)", "poisson", "Student-t(3)", "uniform", "33", "binomial(4, 0.5)", "'cauchy'"]
OTHERS = ["shapiro_wilk", "63", "uniformity", "gamma", "pareto", "é", "''", "[]", "()", "x.y", "1j", "b'a'", "..."]
CALLS = ["mixture", "truncate", "rounded", "log", "linear", "pit", "fitted", "stat_grid", "normal", "edf_kuiper", "2"]
KEYWORDS = ["", "", "", "", "law=", "laws=", "weights=", "scale=", "name=", "label=", "vectorized=", "alter=", "null="]
numbers = st.sampled_from(NUMBERS)


def joined(pattern, *pieces):
    return st.tuples(*pieces).map(lambda texts: pattern.format(*texts))


def listed(items):
    return st.lists(items, max_size=3).map(", ".join)


def well_formed(laws):
    return st.one_of(
        joined("{} {} {} * {}", numbers, st.sampled_from("+-"), numbers, laws),
        joined("truncate({}, {}, {})", laws, numbers, numbers),
        joined("rounded({}, {})", laws, numbers),
        joined("log({})", laws),
        joined("mixture([{}, {}])", laws, laws),
    )


def anything(texts):
    return st.one_of(
        well_formed(texts),
        joined("{}({})", st.sampled_from(CALLS), listed(joined("{}{}", st.sampled_from(KEYWORDS), texts))),
        joined("[{}]", listed(texts)),
        joined("({}) {} {}", texts, st.sampled_from(["+", "-", "*", "/", "**", ",", "if"]), texts),
    )


TEXTS = st.one_of(
    st.recursive(st.sampled_from(LAWS), well_formed, max_leaves=3),
    st.recursive(st.sampled_from(NUMBERS + LAWS + OTHERS), anything, max_leaves=5),
)
PYTHONS_OWN_WORDS = re.compile(
    r"operand|argument|object|unhashable|not iterable|unpack|convert|ufunc|broadcast|array|domain|supported between"
)


@settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "300")))
@given(TEXTS)
def test_nested_text_is_read_or_refused_clearly(text):
    for make in (gp.stat, gp.fitted, gp.law):
        try:
            entry = make(text)
        except (ValueError, TypeError) as error:
            assert not PYTHONS_OWN_WORDS.search(str(error)), error
            continue
        assert make(str(entry)) == entry
        if make is gp.law:
            values, (low, high) = gp.gensample(entry, 5, seed=1), entry.support()
            slack = np.nan_to_num(1e-14 * np.abs(values), posinf=0)
            assert np.all((low <= values + slack) & (values - slack <= high)), values
            assert str(gp.help_law(entry))
