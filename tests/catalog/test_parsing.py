import math

import pytest

from gofpower.catalog.parsing import DEEPEST_TEXT, Nested, parse_call, parse_linear


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("fitted(pareto, scale=0)", ("fitted", ("pareto",), {"scale": 0})),
        ("pit(uniform_neyman(k=3), fitted(weibull))", ("pit", ("uniform_neyman(k=3)", "fitted(weibull)"), {})),
        ("pit(63, 1 + 2 * 6(2, 2))", ("pit", (63, "1 + 2 * 6(2, 2)"), {})),
        ("mixture([Student-t(5), -gumbel], [1/4, .75])", ("mixture", (["Student-t(5)", "-gumbel"], [0.25, 0.75]), {})),
        ("truncate(chi squared, \N{MINUS SIGN}inf,\n 1e-3)", ("truncate", ("chi squared", -math.inf, 0.001), {})),
        ("f('é a-b', g(1), alter=two-sided)", ("f", ("é a-b", "g(1)"), {"alter": "two-sided"})),
    ],
)
def test_calls_nest(text, expected):
    assert parse_call(text) == expected


def test_only_calls_and_arithmetic_are_nested():
    assert [type(arg) for arg in parse_call("f(a, a(1), -a, 'a(1)', -1)").args] == [str, Nested, Nested, str, int]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2 * gamma(2)", (1, 2, "gamma(2)")),
        ("-gumbel", (0, -1, "gumbel")),
        ("(Student-t(5) - 3) / 2", (-1.5, 0.5, "Student-t(5)")),
        ("1 - 2 * -5(3)", (1, 2, "5(3)")),
        ("(normal)", (0, 1, "normal")),
        ("normal(-1)", None),
        ("chi-squared", None),
        ("-1", None),
    ],
)
def test_arithmetic(text, expected):
    assert parse_linear(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("f(normal + cauchy)", "use mixture"),
        ("f(normal * cauchy)", "not by another law"),
        ("f(1 / normal)", "divisor"),
        ("f(normal / 0)", "divisor"),
        ("f(9 ** 9 ** 9)", "operators"),
        ("f(g(x.y))", "cannot read"),
        ("f(g()())", "cannot read"),
        ("f(" + "-" * 9000 + "1)", "cannot read"),
        ("f(" * (DEEPEST_TEXT + 1) + ")" * (DEEPEST_TEXT + 1), f"limit of {DEEPEST_TEXT} brackets"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, message):
    with pytest.raises(ValueError, match=message):
        parse_call(text)
