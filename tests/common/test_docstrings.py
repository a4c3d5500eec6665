import pytest

from gofpower.common.docstrings import SharedParameters

BASE = SharedParameters("""
    n : int
        The size.
    y, group : array_like
        The values,
        and their labels.
""")


def test_placeholders_are_filled_and_other_braces_are_left():
    @SharedParameters("n : int\n    Another size.", BASE)
    def function():
        """Summary with {n}.

        {n}
            {y}
        {0.05: True}
        """

    assert function.__doc__.splitlines() == [
        "Summary with {n}.",
        "",
        "n : int",
        "    Another size.",
        "    y, group : array_like",
        "        The values,",
        "        and their labels.",
        "{0.05: True}",
    ]


def test_a_misspelt_placeholder_is_an_error():
    with pytest.raises(KeyError, match="size"):
        BASE(type("Result", (), {"__doc__": "{size}"}))
