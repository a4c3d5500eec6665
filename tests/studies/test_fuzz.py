"""Whatever a study file holds, it is either accepted or refused with a message that names it.

For a longer search: GOFPOWER_FUZZ=50000 pytest tests/studies/test_fuzz.py
"""

import os
import random
import warnings

import gofpower as gp
from gofpower.studies import schema

ROUNDS = int(os.environ.get("GOFPOWER_FUZZ", "1500"))
STARTS = [
    'kind = "power"\nlaws = ["normal", "student_t(5)"]\nstats = [21, "jarque_bera"]\nn = [10, 20]\nlevels = 0.1',
    'kind = "power"\nn = 9\nstats = 7\n[laws]\nA = [3]\n"B b" = 1\n[[part]]\nn = 12\n[[part]]\nstats = 21\nM = 200',
    'kind = "power"\nlaws = 3\n[[critval]]\nstat = 21\nn = 20\nlevel = 0.05\ncrit_left = 0.9',
    'kind = "critical_values"\nnull = 2\nstats = 21\nn = 5\nmodel = [[1], [1], [1], [1], [2]]',
    'kind = "pvalues"\nlaw = 1\nnull = 2\nstats = 21\nn = 10\nN = 20\nmethod = "mc"\nsize_power = true',
    'kind = "compare"\nstat = 7\nagainst = [21]\nlaws = [3]\nn = 10',
    'kind = "power_curve"\nlaw = "student_t"\nstats = 21\nn = 10\nover = { df = [2, 4] }',
    'kind = "sample_size"\nlaws = "cauchy"\nstats = 21\nn_max = 20',
]
KEYS = sorted({*schema.HEADER, *schema.MACHINE, *(key for kind in schema.KINDS.values() for key in kind.keys)})
VALUES = [
    *("0", "-1", "1", "2", "7", "21", "0.05", "0.5", "1e308", "1e-320", "nan", "inf", "-inf", "9" * 30, "9" * 400),
    *("0x" + "f" * 5000, "true", "false", '""', '" "', '"mc"', '"direct"', '"normal"', '"normal("', '"gamma(-1)"'),
    *('"power"', '"compare"', r'"\u0000"', "'50% & $x_1$ #1'", '"21(alter=9)"', '"normal(name=1)"', '"2(1e999)"'),
    *("1979-05-27", "07:32:00", "[]", "{}", "[[]]", "[{}]", "{ a = [] }", '{ "" = [1] }', "{ df = nan }"),
    *("{ name = 1 }", "{ label = [1], key = 2 }", "{ vectorized = 1 }", "[{ stat = 21, n = 9, level = 0.1 }]"),
]


def value(rng):
    if rng.random() < 0.25:
        return f"[{', '.join(value(rng) for _ in range(rng.randrange(1, 4)))}]"
    return rng.choice(VALUES)


def mutant(rng):
    lines = ["format = 1", "M = 100", *rng.choice(STARTS).splitlines()]
    for _ in range(rng.randrange(1, 3)):
        place, how = rng.randrange(len(lines)), rng.randrange(6)
        if how < 2:
            lines[place] = f"{lines[place].partition(' =')[0]} = {value(rng)}"
        elif how < 4:
            lines.insert(place, f"{rng.choice(KEYS)} = {value(rng)}")
        elif how == 4:
            lines[place : place + 1] = rng.choice([[], ["[[part]]", lines[place]]])
    content = bytearray("\n".join(lines).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
    if rng.random() < 0.15:
        place = rng.randrange(len(content))
        content[place : place + rng.randrange(3)] = rng.randbytes(rng.randrange(3))
    return bytes(content)


def outcome(content):
    try:
        study = gp.Study.from_toml(content, "fuzzed.toml")
        with warnings.catch_warnings(action="ignore", category=gp.GofpowerWarning):
            study.check()
    except (ValueError, TypeError) as error:
        assert str(error).startswith("fuzzed.toml") and len(str(error)) < 1000
        return str(error)
    assert repr(gp.Study.from_toml(study.to_toml()).to_dict().get("laws")) == repr(study.to_dict().get("laws"))
    return "accepted"


def test_only_clear_errors_come_out():
    rng, outcomes = random.Random(1), []
    for _ in range(ROUNDS):
        content = mutant(rng)
        try:
            outcomes.append(outcome(content))
        except Exception as error:
            error.add_note(f"The file was {content[:2000]!r}")
            raise
    assert outcomes.count("accepted") > ROUNDS / 50 and len(set(outcomes)) > 200
    pythons_own = ("object is not", "unexpected keyword", "multiple values", "positional", "Exceeds the limit for")
    assert not [message for message in outcomes if any(words in message for words in pythons_own)]
