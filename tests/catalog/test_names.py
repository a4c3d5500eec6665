import contextlib
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp
from gofpower.catalog.stat_families import family


def test_the_catalogue_is_complete():
    index = gp.getindex()
    assert index.laws.index.tolist() == list(range(1, 44)) and index.stats.index.tolist() == list(range(1, 113))


def test_families():
    def numbers(name):
        return {stat.index for stat in family(name)}

    assert numbers("normality") == {*range(1, 42), *range(86, 91), 112}
    assert numbers("Laplace") == {*range(42, 63), 84, 85, *range(91, 112)}
    assert numbers("uniformity") == set(range(63, 83))


@pytest.mark.parametrize(
    ("version", "moved", "last"),
    [
        ("1.0.5", {84: 112}, 90),
        ("1.0.7", {35: 40, 36: 39, 37: 112, 38: 109, 39: 110, 40: 111}, 97),
        ("1.1.4", {35: 109, 36: 55, 37: 56, 38: 112, 39: 39, 55: 110, 56: 111, 84: 84}, 108),
    ],
)
def test_the_numbering_of_each_version_of_power(version, moved, last):
    for theirs, ours in {21: 21, last: last, **moved}.items():
        assert gp.stat(theirs, numbering=version).index == ours
    with pytest.raises(ValueError, match="has no statistic"):
        gp.stat(last + 1, numbering=version)


def test_words_choose_whichever_code_is_allowed():
    found = [
        gp.stat(key, alter=word).alter for key, word in [(21, "less"), (7, "Greater"), (17, "less"), (17, "two_sided")]
    ]
    assert found == [4, 3, 1, 0]


def test_changing_a_bound_entry():
    assert gp.law(gp.law("gamma(3, 2)"), rate=5) == gp.law("5(3, 5)")
    assert gp.stat(gp.stat(83, alter=2), mu=3).null == gp.law("normal(3, 1)")


@given(st.floats(allow_nan=False, allow_infinity=False), st.floats(min_value=5e-324, allow_infinity=False))
def test_text_reads_back_exactly(loc, scale):
    law = gp.law("normal", loc, scale)
    assert gp.law(str(law)) == law and hash(gp.law(str(law))) == hash(law)


PIECES = [
    "gamma",
    "normal",
    "17",
    "31",
    "84",
    "106",
    "edf_kuiper",
    "(",
    "(",
    ")",
    ")",
    ",",
    ", ",
    "=",
    "-",
    "1",
    "2",
    "0.5",
]
PIECES += [
    "1e999",
    "9" * 400,
    "inf",
    "nan",
    "None",
    "True",
    "'a'",
    "alter=",
    "rate=",
    "numbering=",
    "name=",
    "*",
    "[",
    "\x00",
    "\n",
    "é",
    "\ud800",
]


@settings(max_examples=int(os.environ.get("FUZZ_EXAMPLES", "600")))
@given(
    st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=9).map("".join)), st.sampled_from(["", *PIECES[:7]])
)
def test_any_text_is_read_or_refused_clearly(text, name):
    for make in (gp.law, gp.stat):
        with contextlib.suppress(ValueError, TypeError):
            entry = make(f"{name}({text})" if name else text)
            assert make(str(entry)) == entry
