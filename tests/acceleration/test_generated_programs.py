"""Random expressions and programs, made from the supported operations, against plain Python."""
# ruff: noqa: E501

import math
import os

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from gofpower.acceleration.passes import Each, Request
from support.acceleration import patient_passes, samples

ROWS = np.concatenate([*samples(count=32, n=15).values()])
SCOPE = {"np": np, "math": math, "special": special, "w": np.linspace(-1, 2, 15)}

# {s} is a number, {v} a vector of length n, {r} a selection, {m} a matrix and {c} a condition.
GRAMMAR = {
    "s": (
        ["x[0]", "x[-1]", "a", "b", "2", "0.5", "0", "len(x)", "float(x[3])", "int(x[4] * 3)"],
        """({s} + {s}); ({s} - {s}); ({s} * {s}); ({s} / {s}); ({s} // {s}); ({s} % {s}); ({s} ** 2); ({s} ** -1); (-{s})
        abs({s}); min({s}, {s}); max({s}, {s}); float({s}); int({s}); round({s}); math.floor({s}); math.sqrt({s})
        math.log({s}); math.exp({s}); ({s} if {c} else {s}); ({c} + {s}); ({c} and {s}); np.sum({v}); np.mean({v})
        np.std({v}, ddof=1); np.max({v}); np.median({v}); np.quantile({v}, 0.3); {v}[2]; {v}[int({s}) % 15]; sum({v})
        min({v}); sorted({v})[1]; np.argmax({v}); len({r}); np.sum({r}); np.mean({r}); max({r}); {r}[0]; np.max({m})
        np.sum({m}); sum(t * {s} for t in {v} if t > {s}); sum(range(int({s}) % 5)); np.count_nonzero({v} > {s})""",
    ),
    "v": (
        ["x", "y", "w"],
        """({v} + {v}); ({v} - {s}); ({v} * {v}); ({s} * {v}); ({v} / {s}); ({v} ** 2); ({v} ** 3); np.abs({v}); {v}[::-1]
        np.sort({v}); np.cumsum({v}); np.exp(-abs({v})); np.log1p(abs({v})); special.ndtr({v}); np.floor({v}); np.sign({v})
        np.where({v} > {s}, {v}, {s}); np.clip({v}, -1, {s}); np.roll({v}, 1); np.r_[{s}, np.diff({v})]; np.max({m}, axis=0)
        np.array([max(t, {s}) for t in {v}]); ({v} if {c} else {v}); ({v} > {v}).astype(int); np.maximum({v}, {v})""",
    ),
    "r": (
        ["x[x > 0.5]"],
        "{v}[{v} > {s}]; {v}[: int({s})]; [t for t in {v} if t < {s}]; np.sort({r}); np.abs({r}); {r}[1:]; {r}[::-1]; np.diff({r}); np.cumsum({r})",
    ),
    "m": (
        ["(x[:, None] - 2 * x + 0.1234)"],  # the plain differences add up to nothing but rounding errors
        "np.outer({v}, {v}); np.outer(x, x); np.abs(x[:, None] - x); (({m} - {m}.T) ** 2); ({m} * {m}.T); ({m} + {m}); ({m} * {v}); abs({m}); {m}.T; np.where({m} > {s}, {m}, 0); np.triu({m})",
    ),
    "c": (
        ["(x[1] > 1)", "(a < b)"],
        "({s} < {s}); ({s} >= {s}); ({s} == {s}); (not {c}); ({c} and {c}); ({c} or {c}); any({v} > {s}); ({s} < {s} < {s})",
    ),
    "line": (
        ["a = x[5]", "b += 1"],
        """a = {s}; b += {s}; a, b = b, {s}; y = {v} * 1.0; y += {v}; y[1] = {s}; y[y > {s}] = {s}; y[int({s}) % 15] -= 1
        kept.append({s}); kept.sort(); kept[:1] = [{s}]; y.sort(); x.sort(); x[2:] *= 2; if {c}:|{line}; if {c}:|{line}|{line}; if {c}:|{line}!else:|{line}
        if {c}:|return {s}; for a in {v}[:3]:|{line}|{line}; for a in {r}:|b += a|if {c}:|>break
        for k in range(3):|if {c}:|>continue|{line}; while b < 3:|b = abs(b) + 1|if {c}:|>break""",
    ),
}


@st.composite
def text_of(draw, symbol, depth):
    leaves, rules = GRAMMAR[symbol]
    if depth == 0 or draw(st.integers(0, 5)) == 0:
        return draw(st.sampled_from(leaves))
    rule = draw(st.sampled_from([each.strip() for each in rules.replace("\n", ";").split(";")]))
    first, *rest = rule.replace("|>", "\n\t\t").replace("|", "\n\t").replace("!", "\n").split("{")
    for piece in rest:
        inner, after = piece.split("}")
        first += draw(text_of(inner, depth - 1)).replace("\n", "\n\t") + after
    return first


def check(body):
    scope = dict(SCOPE)
    exec("def f(x):\n\t" + f"a, b, y, kept = x[6], 1, x * 2, []\n{body}".replace("\n", "\n\t"), scope)
    request = Request(scope["f"], (Each(ROWS),), {}, len(ROWS), lambda result, _: [result])
    with np.errstate(all="ignore"):
        found = patient_passes(request)
        for sample in np.flatnonzero(found.done)[::2]:
            np.testing.assert_allclose(found.values[sample], request.original(sample), rtol=1e-9, atol=1e-9)
        if any(obstacle.problem.startswith("it meets") for obstacle in found.obstacles):
            with pytest.raises((ArithmeticError, LookupError, TypeError, ValueError)):  # and not in the fast form alone
                list(map(request.original, np.flatnonzero(~found.done)))


SETTINGS = settings(max_examples=int(os.environ.get("GOFPOWER_EXAMPLES", "120")), deadline=None, derandomize=True)


@SETTINGS
@given(text_of("s", 4))
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_an_expression_has_its_value_in_python(expression):
    check(f"return {expression}")


@SETTINGS
@given(st.lists(text_of("line", 3), min_size=1, max_size=4))
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_program_has_its_value_in_python(lines):
    check("\n".join([*lines, "return [a, b, sum(kept), len(kept), x[0], x[2], *y]"]))
