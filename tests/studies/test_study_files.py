import codecs
import re

import numpy as np
import pandas as pd
import pytest

import gofpower as gp

POWER = """\
format = 1
kind = "power"
null = "laplace"
laws = ["normal", "student_t(5)"]
stats = [43, "laplace_watson"]
n = [20, 50]
levels = [0.05]
M = 1_000
seed = 1
"""
CRITICAL = 'format = 1\nkind = "critical_values"\nM = 1000\nseed = 1\n'


def direct_call(**changes):
    arguments = {"n": [20, 50], "null": "laplace", "M": 1000, "seed": 1} | changes
    return gp.powcomp_fast(["normal", "student_t(5)"], [43, 44], **arguments)


def without(key, text=POWER):
    return re.sub(rf"(?m)^{key} = .*\n", "", text)


def study(kind, **keys):
    return gp.Study.from_toml(gp.Study({"format": 1, "kind": kind, "M": 1000, "seed": 3, **keys}).to_toml())


@pytest.fixture
def run(tmp_path):
    def run(content, **overrides):
        path = tmp_path / "mine.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return gp.run_study(path, **overrides)

    return run


def test_a_file_gives_what_the_call_gives(run):
    assert run(POWER) == direct_call()


X = [[1, t * t] for t in range(12)]
ROWS = [{"stat": 21, "n": 20, "level": 0.05, "crit_left": 0.905}]
GROUPS = {"Light": ["uniform"], "Heavy, très": ["cauchy", 1]}


@pytest.mark.parametrize(
    ("kind", "call", "keys"),
    [
        ("critical_values", gp.many_crit, {"law": 2, "stats": [21, 17], "n": 9, "lower_share": 0.2, "randomize": True}),
        ("power", gp.powcomp_fast, {"laws": GROUPS, "stats": 21, "n": 20, "M_null": 2000, "center_sample": True}),
        ("power", gp.powcomp_fast, {"laws": "cauchy", "critval": ROWS}),
        ("power", gp.powcomp_fast, {"laws": 3, "stats": 21, "n": [2, 20], "method": "direct", "skip_invalid": True}),
        ("pvalues", gp.many_pval, {"law": 4, "stats": [21, 7], "n": 20, "N": 50, "method": "mc", "null": 1}),
        ("compare", gp.compare, {"stat": 7, "against": [21, 2], "laws": GROUPS, "n": 20}),
        ("power_curve", gp.power_curve, {"law": "student_t", "stats": 21, "over": {"df": [2, 4]}, "n": 20}),
        ("sample_size", gp.sample_size, {"laws": "cauchy", "stats": 21, "power": 0.7, "n_max": 50}),
    ],
)
def test_every_kind(kind, call, keys):
    assert study(kind, **keys).run() == call(**keys, M=1000, seed=3)


def test_null_is_the_law_of_critical_values_and_of_null_pvalues():
    expected = gp.many_crit(1, 43, n=20, M=1000, seed=3)
    assert study("critical_values", null=1, stats=43, n=20).run() == expected
    assert study("critical_values", null=2, stats=43, n=20).run(law=1) == expected
    assert study("pvalues", null=2, stats=21, n=20, N=50).run() == gp.many_pval(2, 21, n=20, N=50, seed=3)


def test_a_regression_design_is_a_matrix():
    found = study("critical_values", null=2, stats=21, n=12, model=X).run()
    assert found == gp.many_crit(2, 21, n=12, model=gp.regression(X), M=1000, seed=3)


@pytest.mark.parametrize("method", ["mc", "direct"])
def test_size_power_holds_both_sets_of_pvalues(method, tmp_path):
    found = study("pvalues", law=4, null=2, stats=[21, 7], n=20, N=50, method=method, size_power=True).run()
    options = {"n": 20, "N": 50, "M": 1000, "seed": 3, "method": method, "null": 2 if method == "mc" else None}
    assert found.alternative == gp.many_pval(4, [21, 7], **options)
    assert found.null == gp.many_pval(2, [21, 7], **options)
    found.save(tmp_path / "result.json")
    assert gp.load(tmp_path / "result.json") == found


def test_the_description_reaches_the_result(run):
    found = run(POWER + 'title = "Mine"\ncitation = "A paper."\ncaveats = "Few replicates."')
    assert found.design.title == "Mine"
    assert found.notes == ("Few replicates.", "Reference: A paper.")


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: "\ufeff" + text,
    ],
)
def test_files_saved_on_windows(encode):
    text = POWER + 'title = """Cramér\nvon Mises"""\n'
    assert gp.Study.from_toml(encode(text.replace("\n", "\r\n"))) == gp.Study.from_toml(text)


def test_overrides(run):
    assert run(POWER, M=500, seed=7, n=30, n_jobs=1, levels=None) == direct_call(M=500, seed=7, n=30)
    assert run(POWER, method="direct") == direct_call(method="direct", null=None)
    assert run(POWER, precision=0.05) == direct_call(precision=0.05, M=100_000)
    assert run(without("M") + "precision = 0.001", M=500) == direct_call(M=500)
    assert set(run(POWER, stats=gp.stat(np.ptp, alter="greater")).to_frame().stat) == {"ptp"}


@pytest.mark.parametrize(
    ("own", "overrides", "expected"),
    [
        (10_000, {"M": 100}, 1000),
        (10_000, {"M": 2000}, 10_000),
        (10_000, {"M": 100, "M_null": 300}, 300),
        (500, {"M": 100}, 100),
        (50, {"M": 100}, 50),
    ],
)
def test_a_smaller_m_shrinks_m_null(run, own, overrides, expected):
    assert run(POWER + f"M_null = {own}", **overrides).design.M_null == expected


PARTS = without("seed", without("n")) + "[[part]]\nn = 10\nlevels = 0.1\n[[part]]\nn = 50\n"


def test_parts_override_keys_and_share_a_fresh_seed(run):
    shares = []
    found = run(PARTS, progress=shares.append)
    calls = [direct_call(n=10, levels=0.1, seed=found.seed), direct_call(n=50, seed=found.seed)]
    pd.testing.assert_frame_equal(found.to_frame(), pd.concat([c.to_frame() for c in calls], ignore_index=True))
    assert shares == sorted(shares) and shares[-1] == 1 and 0.5 in shares


def test_parts_resume_with_the_stored_seed(run, tmp_path):
    assert run(PARTS, checkpoint=tmp_path / "work") == run(PARTS, checkpoint=tmp_path / "work")


def test_parts_keep_their_pairing(run):
    parts = without("n") + "paired = true\n[[part]]\nn = 20\n[[part]]\nn = 50\n"
    pd.testing.assert_frame_equal(run(parts).ranking(), direct_call(paired=True).ranking())


def test_notes_say_how_parts_differ(run):
    found = run(PARTS + 'method = "direct"')
    assert found.notes == (
        "Part 1 has n = 10; levels = 0.1; null = 'laplace'; the default method.",
        "Part 2 has n = 50; levels = 0.05; the default null; method = 'direct'.",
    )


@pytest.mark.parametrize("fault", ["stats = 'nonsense'", "levels = 0.0001", "stats = 21\nnull = 2\nM_null = 1e11"])
def test_all_parts_are_checked_before_any_runs(run, tmp_path, fault):
    shares = []
    with pytest.raises(ValueError, match=r"mine\.toml, part 2: "):
        run(PARTS + fault, progress=shares.append, checkpoint=tmp_path / "work")
    assert not shares and not (tmp_path / "work").exists()


def test_check_does_not_wait_for_the_simulation():
    seen = []

    def spread(x):
        seen.append(1)
        return x.std()

    gp.Study.from_toml(POWER).check(stats=gp.stat(spread, alter="less"), M=10**6)
    assert 0 < len(seen) < 10**5


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (POWER.replace("levels", "level"), "unknown key 'level' .* Did you mean 'levels'"),
        (POWER.replace("M =", "m ="), "unknown key 'm' .* Did you mean 'M'"),
        (POWER.replace("format", "fromat"), "unknown key 'fromat'. Did you mean 'format'"),
        (POWER.replace("kind", "knid"), "unknown key 'knid'. Did you mean 'kind'"),
        (POWER.replace('"power"', '"powre"'), "'kind' cannot be 'powre'. Did you mean 'power'"),
        (POWER.replace("format = 1", "format = 2\nnovelty = 1"), "format = 2 needs a newer .* format = 1"),
        (POWER.replace("format = 1", "format = true"), "'format' cannot be True"),
        (without("format"), "'format' is missing"),
        (without("kind"), "'kind' is missing"),
        (without("laws"), "'laws' is missing"),
        (without("n"), "n is needed"),
        (POWER.replace("1_000", '"many"'), "'M' must be a whole number, .* not 'many'"),
        (POWER.replace("1_000", "10.5"), "M must be a whole number"),
        (POWER.replace("[20, 50]", "[20, true]"), "'n' must be a whole number or a list"),
        (POWER.replace("[0.05]", "[5]"), r"'levels': .* write 0\.05"),
        (POWER.replace("seed = 1", "seed = 2020-01-01"), "'seed' must be a whole number"),
        (POWER.replace('"normal"', '"normol"'), "'laws': unknown law 'normol'. Did you mean 'normal'"),
        (POWER.replace('"normal"', "\"normal(__import__('os'))\""), "'laws': cannot read"),
        (POWER.replace("_watson", "_watsen"), "'stats': .* Did you mean 'laplace_watson'"),
        (POWER + 'checkpoint = "work"', "'checkpoint' is not part of a design"),
        pytest.param(POWER + f"model = [{'9' * 400}]", "'model' must be a matrix", id="huge"),
        pytest.param(without("seed") + f"seed = 0x{'f' * 5000}", "'seed' must be a whole number", id="endless"),
        (POWER + "model = [[1, 2], [1]]", "'model': X must be a matrix"),
        (POWER + "critval = [{stat = 21, n = 20, level = 0.05, crit_lft = 1}]", "'crit_lft' .* mean 'crit_left'"),
        (POWER + "critval = [{stat = 21, n = 20, crit_left = 1}]", "lacks the key 'level'"),
        (POWER + "[part]\nn = 5", r"headed \[\[part\]\]"),
        (POWER + "[[part]]\nstts = 21", "part 1: unknown key 'stts'. Did you mean 'stats'"),
        (POWER + "[[part]]\nseed = 2", "part 1: the key 'seed' is shared by all parts"),
        (POWER + "[[part]]\n[[part]]\nn = 20\nnull = 2", "part 2: it shares cells with part 1 but differs in 'null'"),
        (CRITICAL + "stats = 21\nn = 9", "'null' is missing"),
        (CRITICAL + "stats = 21\nn = 9\nlaw = 1\nnull = 2", "give only one"),
        ('format = 1\nkind = "pvalues"\n[[part]]', "has no parts"),
        ('format = 1\nkind = "pvalues"\nlaw = 2\nstats = 21\nn = 9\nsize_power = true', "needs both"),
        (POWER + "M = 5", r"not valid TOML: .*line 10|not valid TOML: .*end of document"),
        ("", "'format' is missing"),
        (POWER.encode() + b'title = "Cram\xe9r"', "Save it as UTF-8"),
        pytest.param(POWER + "#" * 2**20, "larger than the limit of 1 MiB", id="large"),
        pytest.param("n = " + "[" * 100_000, "nested too deeply", id="nested"),
        pytest.param("a" + ".a" * 100_000 + " = 1", "too many dots", id="dotted"),
        pytest.param(POWER + "[[part]]\n" * 1001, "the limit is 1000", id="parts"),
        pytest.param(
            CRITICAL + f"null = 2\nstats = 21\nn = {list(range(3, 2003))}\nlevels = {[k / 999 for k in range(1, 999)]}",
            "1,996,000 cells",
            id="cells",
        ),
    ],
)
def test_a_faulty_file_is_named_with_its_fault(run, content, words):
    with pytest.raises((ValueError, TypeError), match=rf"mine\.toml.*({words})"):
        run(content)


def test_other_faults(run, tmp_path):
    with pytest.raises(ValueError, match=r"overrides .* 'seeed'.* Did you mean 'seed'"):
        run(POWER, seeed=1)
    with pytest.raises(ValueError, match="Did you mean 'gel2008_table1'"):
        gp.run_study("gel2008_tabel1")
    with pytest.raises(FileNotFoundError, match=r"absent\.toml"):
        gp.run_study(str(tmp_path / "absent.toml"))
    with pytest.raises(TypeError, match="path of a file"):
        gp.run_study(3)


def test_a_study_is_immutable():
    keys = {"format": 1, "kind": "power", "laws": ["normal"]}
    made = gp.Study(keys)
    keys["laws"].append("cauchy")
    made.to_dict()["laws"].append("cauchy")
    assert made.to_dict()["laws"] == ["normal"]


def test_a_study_pasted_from_a_page_or_a_mail():
    text = 'format = 1\nkind = "power"\nlaws = 3\nstats = 21\nn = 20\n'
    for pasted in (text.replace("\n", "\r"), text.replace(" ", "\u00a0"), f"```toml\n{text}```\n"):
        assert gp.Study.from_toml(pasted) == gp.Study.from_toml(text)
    with pytest.raises(ValueError, match=r"line 2.*straight, not curly"):
        gp.Study.from_toml(text.replace('"power"', "“power”"))


def test_parts_with_different_bootstraps_claim_neither_for_all():
    keys = {"format": 1, "kind": "power", "laws": "lognormal", "stats": "gamma_variance_ratio", "M": 100, "seed": 1}
    table = gp.Study(keys | {"part": [{"n": 10, "bootstrap": 39}, {"n": 12}]}).run()
    assert "B = 39" not in str(table) and any("bootstrap = 39" in note for note in table.notes)
    assert "B = 39" in str(gp.Study(keys | {"bootstrap": 39, "part": [{"n": 10}, {"n": 12}]}).run())
