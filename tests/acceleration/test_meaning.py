"""Python's meaning holds: in branches and loops, for shared arrays, and where Python's numbers differ from NumPy's."""

import collections
import dataclasses
import functools
import itertools
import math
import random
import traceback
import warnings

import numpy as np
import pytest
from scipy import stats

import gofpower as gp
from gofpower.catalog.function_stats import apply_to_rows
from support.acceleration import samples, share_done

BLOCKS = samples(count=640)
AT_ONCE, IN_PART = [], []


def at_once(function):
    AT_ONCE.append(function)
    return function


def in_part(function):
    IN_PART.append(function)
    return function


@at_once
def early_returns(x):
    if x[0] > 1:
        return 1
    elif x[1] > 1:
        if x[2] > 1:
            return x[2]
        x = -x
    return x.max()


@at_once
def breaks_and_continues(x):
    total = 0
    for k, v in enumerate(x):
        if v < 0.3:
            continue
        for w in x[:k]:
            if w > v:
                break
            total += w
        else:
            total -= 1
        if total > 6:
            break
    return total + k


@at_once
def while_with_continue(x):
    k, total = 0, 0.0
    while k < len(x) and total < 5:
        k += 1
        if x[k - 1] < 0.5:
            continue
        total += x[k - 1]
    return k * total


@at_once
def insertion_sort(x):
    y, moves = list(x), 0
    for k in range(1, len(y)):
        j = k
        while j > 0 and y[j - 1] > y[j]:
            y[j - 1], y[j] = y[j], y[j - 1]
            j, moves = j - 1, moves + 1
    return y[3] + moves


@at_once
def swaps_in_an_array(x):
    for k in range(len(x) - 1):
        if x[k] > x[k + 1]:
            x[k], x[k + 1] = x[k + 1], x[k]
    return x


@at_once
def counts_in_cells(x):
    counts, listed = np.zeros(4, dtype=int), [0] * 4
    for v in x:
        cell = min(int(abs(v)), 3)
        counts[cell] += 1
        listed[cell] += 2
    return counts + listed


@at_once
def views_share_memory(x):
    tail, same, copy, first = x[2:], np.asarray(x), x.copy(), x[2]
    tail -= 1
    same[0] = 7
    x[x > 2] = 2
    x[::2] *= 3
    return x + copy + first + tail[0]


@at_once
def a_plain_array_is_filled_through_another_name(x):
    out = np.ones((2, len(x)))
    row, alias = out[1], out
    alias[0, 0] = 5
    row += x
    return out


@at_once
def a_branch_picks_an_array_that_is_then_changed(x):
    y = x if x[0] > 1 else x.copy()
    y[1] = 9
    return x[1]


@at_once
def pairs_are_changed_in_place(x):
    x = np.tile(x, 2)
    d = np.abs(x[:, None] - x)
    x[0] = 100
    np.fill_diagonal(d, 3)
    d[d == 0] = 1
    d += 1
    if x[1] > 1:
        d *= 2
    return np.log(d).sum()


@at_once
def a_selection_is_changed_in_place(x):
    y = x[x > x.min()]
    same, part = np.asarray(y), y[y > 1]
    y -= y.mean()
    if x[0] > 1:
        y.sort()
    return same[0] + part.sum() + x.sum()


@at_once
def appends_in_a_branch(x):
    low, high = [], []
    for v in x:
        if v > 1:
            high.append(v)
        else:
            low.append(v)
    if not high:
        return -1
    high.sort()
    return sum(low) + high[0] + len(high) + np.mean(high)


@at_once
def closures_and_generators(x):
    calls = 0

    def above(level, *more, scale=2, **named):
        nonlocal calls
        for v in x:
            if v > level:
                calls += 1
                yield v * scale + len(more) + named["shift"]

    first, *rest, last = x
    options = {"shift": last}
    return sum(above(1, *rest[:2], **options)) + calls + first


@at_once
def recursion(x):
    def depth(v):
        return 0 if v < 1 else 1 + depth(v / 2)

    return depth(x.max() * 5)


@at_once
def imports_and_contexts(x):
    import numpy
    from scipy.stats import norm

    assert len(x) > 2, "too short"
    with numpy.errstate(divide="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        options = {"a": 1, "b": x[0]}
        return norm.cdf(options["b"]) + options.get("c", 2)


@at_once
@np.errstate(all="ignore")
def decorated(x):
    return np.log(x).max()


@at_once
def truth_values_add_as_in_python(x):
    a, b = float(x[0]) > 1, float(x[1]) > 1
    return [a + b, a - b, (x[0] > 1) + (x[1] > 1), -a, sum(x > 1), (a & b) * 1]


@at_once
def negative_powers_of_whole_numbers(x):
    return (len(x[x > 1]) + 1) ** -1 + len(x) ** -2


@at_once
def a_nan_is_kept_only_if_it_comes_first(x):
    y = np.log(x - 0.3)
    return [max(y), min(y[0], y[1]), max(0, y[2]), np.max(y), max(v for v in y)]


@at_once
def comparisons_of_logarithms_keep_ties(x):
    y = np.log(abs(x) + 1)
    return (np.exp(y) > abs(x) + 1).sum() + np.floor(np.exp(y)).sum() + sum(math.exp(v) >= 3 for v in y)


@functools.cache
def scores(n):
    return stats.norm.ppf(np.arange(1, n + 1) / (n + 1))


Summary = collections.namedtuple("Summary", "low high")


@dataclasses.dataclass
class Weighted:
    weight: float

    @property
    def double(self):
        return 2 * self.weight

    def ends(self, x):
        return Summary(x.min(), high=x.max())

    def __call__(self, x, shift=0):
        return self.double * self.ends(x).high + x @ scores(len(x)) + shift


at_once(functools.partial(Weighted(3.0), shift=1))


@in_part
def whole_numbers_do_not_wrap(x):
    product = 1
    for v in x:
        product *= int(abs(v) * 30) + 1
    return product % 1000


@in_part
def powers_do_not_wrap(x):
    return 3 ** int(abs(x[0]) * 20) % 7 + (1 << int(abs(x[1]) * 20)) % 7


@in_part
def catches_a_division_by_zero(x):
    try:
        return 1 / int(x[0])
    except ZeroDivisionError:
        return -7


@in_part
def catches_errors_of_math(x):
    try:
        return min(math.log(x[0] - 0.1) + math.exp(200 * x[1]), 5)
    except (ValueError, OverflowError):
        return -7


@in_part
def catches_a_bad_index(x):
    try:
        return x[int(x[0] * 5)] + x[x > 2].min()
    except (IndexError, ValueError):
        return -7


@in_part
def a_negative_base_gives_a_complex_number(x):
    return abs((float(x[0]) - 0.5) ** 0.5)


@in_part
def rounds_halves_as_python_does(x):
    return round(float(x[0]) + 0.675, 2) + round(x[1] + 0.5)


@in_part
def a_variable_may_be_unset(x):
    if x[0] > 0.5:
        found = 1
    try:
        return found
    except UnboundLocalError:
        return 2


@in_part
def lengths_differ(x):
    return np.diff(np.sort(x[x > 0.3])).sum() + len(np.zeros(int(x[0] > 1)))


def _name(function):
    return getattr(function, "__name__", "object")


@pytest.mark.parametrize("function", AT_ONCE, ids=_name)
def test_control_flow_is_followed_for_all_samples(function):
    for name, rows in BLOCKS.items():
        assert share_done(function, rows) > 0.98, (name, share_done.obstacles)


@pytest.mark.parametrize("function", IN_PART, ids=_name)
def test_rare_cases_are_left_to_the_function(function):
    assert max(share_done(function, rows) for rows in BLOCKS.values()) > 0.2
    for rows in BLOCKS.values():
        found = apply_to_rows(function, {}, rows.copy(), False, {}, accelerate=True).values
        np.testing.assert_allclose(found, [function(row) for row in rows], rtol=1e-12)


def test_floating_point_errors_that_the_function_asks_for_are_raised():
    def careful(x):
        with np.errstate(all="raise"):
            try:
                return np.minimum(np.log(x), 0).max()
            except FloatingPointError:
                return 1.0

    rows = BLOCKS["tied"]
    assert apply_to_rows(careful, {}, rows, False, {}, accelerate=True).values.tolist() == [*map(careful, rows)]


class Tally:
    def __init__(self):
        self.count, self.seen, self.array, self.named = 0, [], np.zeros(1), collections.defaultdict(int)


def _in_a_closure(tally):
    count = 0

    def effect():
        nonlocal count
        count += 1
        tally.count = count

    return effect


EFFECTS = {
    "attribute": lambda t: lambda: setattr(t, "count", t.count + 1),
    "list": lambda t: lambda: t.seen.append(1),
    "array": lambda t: lambda: t.array.__iadd__(1),
    "out": lambda t: lambda: np.add(t.array, 1, out=t.array),
    "positional out": lambda t: lambda: np.add(t.array, 1, t.array),
    "view": lambda t: lambda: np.asarray(t.array)[:].fill(t.array[0] + 1),
    "copyto": lambda t: lambda: np.copyto(t.array, t.array + 1),
    "at": lambda t: lambda: np.add.at(t.array, 0, 1),
    "dictionary": lambda t: lambda: t.named[len(t.named)],
    "decorated": lambda t: np.errstate(all="ignore")(lambda: t.seen.append(1)),
    "iterator": lambda t: functools.partial(np.fromiter, map(t.seen.append, itertools.count()), float, 1),
    "closure": _in_a_closure,
}


@pytest.mark.parametrize("rarely", [False, True])
@pytest.mark.parametrize("kind", EFFECTS)
def test_a_side_effect_happens_once_a_sample(kind, rarely):
    tally, rows = Tally(), BLOCKS["signed"]
    effect = EFFECTS[kind](tally)

    def function(x):
        if not rarely or x[0] > 2:
            effect()
        return x[0] + tally.array[0] + len(tally.seen)

    values = apply_to_rows(function, {}, rows, False, {}, accelerate=True).values
    happened = np.cumsum(rows[:, 0] > 2 if rarely else np.ones(len(rows)))
    assert tally.count + len(tally.seen) + tally.array[0] + len(tally.named) == happened[-1]
    np.testing.assert_allclose(values, rows[:, 0] + happened * (len(tally.seen) + tally.array[0] > 0))


@pytest.mark.parametrize(
    "noise",
    [
        lambda: np.random.random(),
        lambda: random.random(),
        lambda: np.random.default_rng().random(),
        lambda: stats.uniform.rvs(),
        lambda: stats.uniform().rvs(),
        lambda rng=np.random.default_rng(1): rng.random(),  # noqa: B008
    ],
)
def test_a_function_with_its_own_randomness_draws_afresh_for_each_sample(noise):
    values = apply_to_rows(lambda x: 1 + 1e-11 * noise(), {}, BLOCKS["signed"][:40], False, {}, accelerate=True).values
    assert len(set(values)) > 35


def test_a_changed_global_is_seen():
    scope = {"k": 1}
    function, rows = eval("lambda x: x[k]", scope), BLOCKS["signed"]
    for scope["k"] in (1, 2):
        assert np.array_equal(apply_to_rows(function, {}, rows, False, {}, accelerate=True).values, rows[:, scope["k"]])


def test_an_exception_in_a_rare_branch_names_the_users_line():
    def fragile(x):
        return math.sqrt(3.5 - x.max())

    with pytest.raises(gp.UserFunctionError, match=r"math domain error|nonnegative") as caught:
        gp.many_crit("normal", gp.stat(fragile, alter="greater"), n=10, M=3000, seed=1, n_jobs=1)
    frames = traceback.extract_tb(caught.value.__cause__.__traceback__)
    assert frames[-1].line == "return math.sqrt(3.5 - x.max())"
