"""The tabs: their fields, and what each starts with."""

from collections.abc import Callable
from dataclasses import dataclass

from .. import forms
from ..catalogue import Entry
from ..plans import Plan
from .data_field import DataField
from .example_field import ExampleField
from .fields import Choice, Field, Switch, Text
from .picker import Picker


@dataclass(frozen=True)
class Tab:
    id: str
    title: str
    purpose: str
    action: str
    plan: Callable[[forms.State], Plan]
    fields: tuple[Field, ...]
    has_study_file: bool = False


_TESTS = Picker("stats", "Tests", "stat", (Entry("shapiro_wilk"), Entry("anderson_darling"), Entry("jarque_bera")))
_SEED = Text("seed", "Seed", placeholder="new at each run")
_SKIP = Switch("skip_invalid", "Skip a test where it does not apply", advanced=True)
_SWITCHES = (
    Switch("center_sample", "Subtract each sample's mean", advanced=True),
    Switch("scale_sample", "Divide each sample by its standard deviation", advanced=True),
    _SKIP,
)
_METHODS = {"mc": "simulated critical values", "direct": "their own p-value formulas"}
_SOME_VALUES = "4.9 5.6 3.8 6.1 5.2 4.4 9.7 5.8 4.7 7.3 5.1 4.1 6.6 5.4 12.2"


_BOOTSTRAP = Text(
    "bootstrap",
    "Bootstrap samples for each sample",
    placeholder="one (warp speed)",
    hint="For a fitted family with a shape parameter. A number such as 199 runs each test as it is really applied.",
    advanced=True,
)


_ENVELOPE = Switch("envelope", "Add the power envelope: the highest power that any test can have")


def _grid(sizes: str = "20, 50, 100", M: str = "100,000") -> tuple[Text, ...]:
    levels = Text("levels", "Significance levels", "0.05")
    return Text("n", "Sample sizes (n)", sizes), levels, Text("M", "Simulated samples (M)", M), _SEED


def _null(advanced: bool) -> tuple[Picker, Switch]:
    hint = "Leave it empty for the law that the tests were made for."
    return (
        Picker("null", "Null law", "null", single=True, hint=hint, advanced=advanced),
        Switch("pit", "Apply tests of uniformity to F(x), with F that of the null law", advanced=advanced),
    )


TABS = (
    Tab(
        "sample",
        "Generate sample",
        "Draw random values from a law, and see their histogram over its density.",
        "Generate",
        forms.sample,
        (Picker("law", "Law", "law", (Entry("gamma"),), single=True), Text("n", "Sample size (n)", "1000"), _SEED),
    ),
    Tab(
        "statistic",
        "Compute statistic",
        "Test your own data. A small p-value is evidence against the law tested.",
        "Compute",
        forms.statistic,
        (
            DataField("data", "Data", _SOME_VALUES),
            _TESTS,
            Text("M", "Simulated samples (M)", "10,000"),
            _SEED,
            *_null(advanced=True),
            _SKIP,
        ),
    ),
    Tab(
        "critical",
        "Critical values",
        "Find the values beyond which each test rejects its null law.",
        "Run",
        forms.critical_values,
        (_TESTS, *_null(advanced=False), *_grid(), *_SWITCHES),
        has_study_file=True,
    ),
    Tab(
        "power",
        "Power",
        "Find how often each test rejects samples that come from other laws.",
        "Run",
        forms.power,
        (
            Picker(
                "laws",
                "Laws to draw samples from",
                "law",
                (Entry("student_t", {"df": "5"}), Entry("gamma")),
                hint="Leave it empty for the standard alternatives of a whole family of tests.",
            ),
            _TESTS,
            *_grid(),
            _ENVELOPE,
            Choice("method", "Tests decide by", _METHODS, advanced=True),
            *_null(advanced=True),
            _BOOTSTRAP,
            *_SWITCHES,
        ),
        has_study_file=True,
    ),
    Tab(
        "compare",
        "Compare",
        "Set a test beside its rivals on the same samples, and rank them all.",
        "Run",
        forms.compare,
        (
            Picker("stats", "Test to compare", "stat", (Entry("jarque_bera"),)),
            Picker("against", "Rivals", "stat", (Entry("normality"),)),
            Picker("laws", "Laws to draw samples from", "law", hint="Leave it empty for the rivals' standard set."),
            *_grid("20, 50", "10,000"),
            _ENVELOPE,
            *_null(advanced=True),
            _BOOTSTRAP,
            *_SWITCHES,
        ),
        has_study_file=True,
    ),
    Tab(
        "examples",
        "Examples",
        "Run a published study again, or edit its study file and run that.",
        "Run as published",
        forms.example,
        (ExampleField("example", "Published study", "power_jss_table3"),),
        has_study_file=True,
    ),
)
