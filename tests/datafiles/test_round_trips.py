"""What is written is read back, and what is damaged gives numbers or a clear error."""

import csv
import io
import os
import random
import re
import warnings
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gofpower as gp

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "300"))
FLOATS = st.floats(allow_nan=False, allow_infinity=False)
CENTS = st.integers(-(10**9), 10**9).map(lambda cents: cents / 100)
LABELS = st.sampled_from(["Alba", "Los Alamos", "Zürich", "a, b", "c;d", 'the "old" one', "Plot 7", "2024-01-02"])

pytestmark = pytest.mark.filterwarnings("ignore:the value in row")


def spelt(value, decimal, thousands, places):
    text = repr(value) if places is None else f"{value:,.{places}f}"
    return text.translate({ord("."): decimal, ord(","): thousands})


def written(rows, delimiter, **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **options).writerows(rows)
    return text.getvalue()


@settings(max_examples=EXAMPLES)
@given(
    rows=st.lists(st.tuples(LABELS, st.none() | CENTS), max_size=12),
    last=CENTS,
    marks=st.sampled_from([(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u00a0"), (",", " ")]),
    delimiter=st.sampled_from(",;\t|"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    ending=st.sampled_from(["\n", "\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from([[], [["Results for 2024"]], [["Results"], []]]),
    missing=st.sampled_from(["", "NA", "#N/A"]),
    order=st.sampled_from([1, -1]),
    column=st.sampled_from([None, "net  MASS"]),
)
def test_a_table_with_a_header(rows, last, marks, delimiter, quoting, ending, encoding, title, missing, order, column):
    rows = [*rows, ("Alba", last)]
    cells = [[label, missing if value is None else spelt(value, *marks, 2)][::order] for label, value in rows]
    text = written([*title, ["Site", "Net mass"][::order], *cells], delimiter, quoting=quoting, lineterminator=ending)
    found, values = gp.read_column(text.encode(encoding), column), [value for _, value in rows if value is not None]
    assert (found.values.tolist(), found.name, found.empty) == (values, "Net mass", len(rows) - len(values))


@given(values=st.lists(FLOATS, min_size=1), separator=st.sampled_from(["\n", " ", ",", ", ", "\t", "\r\n"]))
def test_every_float_is_read_exactly(values, separator):
    assert gp.read_column(separator.join(map(repr, values)).encode()).values.tolist() == values


@settings(max_examples=EXAMPLES)
@given(
    rows=st.lists(st.tuples(st.integers(-3000, 3000), st.integers(-(10**6), 10**6)), min_size=2, max_size=8),
    places=st.integers(0, 3),
    marks=st.sampled_from([(".", ""), (".", ","), (",", "")]),
    delimiter=st.sampled_from(",;\t "),
    header=st.booleans(),
    columns=st.sampled_from([1, 2]),
)
def test_any_form_is_read_rightly_or_refused_and_options_settle_it(rows, places, marks, delimiter, header, columns):
    values = [number / 10**places for _, number in rows]
    cells = [
        [str(other), spelt(value, *marks, places)][-columns:] for (other, _), value in zip(rows, values, strict=True)
    ]
    content = written([["id", "x"][-columns:]] * header + cells, delimiter).encode()
    options = {"delimiter": delimiter, "decimal": marks[0], "header": header}
    assert gp.read_column(content, columns, **options).values.tolist() == values
    try:
        found = gp.read_column(content, columns)
    except ValueError as error:
        assert re.search(r"row \d.*(ambiguous|may be a header)", str(error))
    else:
        assert found.values.tolist() == values


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@settings(max_examples=20)
@given(values=st.lists(CENTS, min_size=1))
def test_a_workbook(values):
    assert gp.read_column(workbook([["site", "x"], *(["A", value] for value in values)])).values.tolist() == values


SEEDS = [
    b"site,mass\nA,1.5\nB,2\nC,NA\nTotal,3.5\n",
    b'Title\n\n"a";"b"\n1,5;2.000\n3;4\n',
    b"1 2 3 4\n5 6 7 8\n9\n",
    b"1,5\n2,5\n",
    b'"x"\n"1" 2.5\n"2" 3\n',
    b"sep=;\nRows:;2\n\n;x;y\n0;1;2\n1;3;4\n",
    "Größe\tb\n1\t−2\n".encode("utf-16"),
]
PIECES = [bytes([byte]) for byte in b',;\t \n\n\r"#.-e019x|\0\x1f\x81\xa0\xff'] + [
    b"NA",
    b"# ",
    b"1e999",
    b"\xef\xbb\xbf",
]
OPTIONS = {
    "column": ["mass", "x", "all", "", 0, 1, 2, "#2"],
    "header": [0, 1, 2, 9],
    "delimiter": [",", ";", "tab", "space", "\n"],
    "decimal": [".", ","],
    "encoding": ["utf-8", "utf-16", "cp1252"],
}


def mutated(content, rng):
    for _ in range(rng.randint(1, 6)):
        start = rng.randrange(len(content) + 1)
        piece = rng.choice([b"", *rng.sample(PIECES, 3), rng.choice(SEEDS)[: rng.randrange(20)]])
        content = content[:start] + piece + content[start + rng.choice([0, 0, 1, 1, 3, 15]) :]
    return content


def mutated_sheet(content, rng):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            words = re.split(rb"((?<=[>\"])[^<>\"= ]+(?=[<\"]))", old.read(name))
            if len(words) > 1 and ("sheet" in name or rng.random() < 0.1):
                words[rng.randrange(1, len(words), 2)] = rng.choice(
                    [b"", b"7", b"-1", b"1e999", b"s", b"e", b"C9", b"<"]
                )
            new.writestr(name, b"".join(words))
    return file.getvalue()


def test_a_damaged_file_gives_numbers_or_a_clear_error():
    rng, book = random.Random(1), workbook([["site", "x"], ["A", 1.5], ["B", 2], ["C", 4]])
    for count in range(5 * EXAMPLES):
        content = mutated(rng.choice(SEEDS), rng) if count % 25 else rng.choice([mutated, mutated_sheet])(book, rng)
        options = {name: rng.choice(values) for name, values in OPTIONS.items() if rng.random() < 0.15}
        try:
            with warnings.catch_warnings(action="ignore", category=gp.GofpowerWarning):
                found = gp.read_column(content, **options)
        except Exception as error:
            ours = type(error) in (ValueError, gp.SeveralColumnsError)
            assert ours and re.search(r"\b(row|file|column|sheet)", str(error)), (content, options, error)
        else:
            assert found.values.size and np.isfinite(found.values).all(), (content, options)
