"""The registry imports only what a call needs, and leaves a plug-in its names."""

import pickle

import numpy as np
import pytest

import gofpower as gp
from gofpower.catalog.definition import STATS
from gofpower.catalog.family import LAW_FAMILIES
from gofpower.catalog.law_definition import LAWS
from gofpower.catalog.plug_in_files import likely_modules
from gofpower.catalog.stat_families import family, standard_alternatives


@pytest.mark.parametrize(
    ("registry", "package", "code"),
    [
        (STATS, "gofpower.stats", "function"),
        (LAWS, "gofpower.laws", "source"),
        (LAW_FAMILIES, "gofpower.stats", "source"),
    ],
)
def test_every_entry_is_found_without_importing_the_others(registry, package, code):
    for entry in registry.entries():
        for key in filter(None, (entry.name, entry.index)):
            assert getattr(entry, code).__module__ in likely_modules(package, key), key


def test_a_small_study_imports_only_what_it_names(run_python):
    loaded = run_python(
        "import sys, gofpower as gp\n"
        "gp.register_stat(name='mine', null='normal', alter='greater')(lambda x: x.max())\n"
        "gp.register_law(name='own')(lambda rng, size: rng.random(size))\n"
        "[gp.stat(key) for key in (21, 'jarque_bera', 'mine', len, 'poisson_klar')]\n"
        "[gp.law(key) for key in ('student_t(3)', 'own', lambda rng, size: rng.random(size))]\n"
        "print(*sys.modules)"
    ).split()
    stats, laws = (
        {name.split(".", 2)[2] for name in loaded if name.startswith(f"gofpower.{p}.")} for p in ("stats", "laws")
    )
    assert {"normality.shapiro", "poisson.klar"} <= stats and "student" in laws
    assert not {"normality.coin", "poisson.rueda", "laplace", "exponentiality"} & stats and "stable" not in laws


def test_an_entry_whose_name_is_computed_is_found_too(run_python, tmp_path):
    (tmp_path / "extra.py").write_text(
        "from gofpower.catalog import register_stat as add\nadd(name='c' + 'omputed')(lambda x: x.sum())\n"
    )
    code = "import gofpower as gp, gofpower.stats as s; s.__path__.append('.'); print(gp.stat('computed'))"
    assert run_python(code) == "computed\n"


@pytest.mark.parametrize("name", ["gamma", "weibull", "exponentiality", "poisson_klar"])
def test_a_users_statistic_keeps_a_name_that_the_catalogue_took_later(name):
    builtin = family("poisson")
    gp.register_stat(name=name, null="normal", alter="greater")(lambda x: x.max())
    assert gp.statcompute(name, [1.0, 5.0, 2.0]).statistic == 5
    assert gp.many_crit("normal", name, n=5, M=100, seed=1).to_frame().stat.tolist() == [name]
    assert family("poisson") == builtin == pickle.loads(pickle.dumps(builtin))


def test_a_users_law_keeps_its_name_and_the_catalogue_its_own_law():
    alternatives, pvalue = standard_alternatives("poisson"), gp.pvalue_mc([0, 1, 1, 4], "poisson_klar", seed=1).pvalue
    gp.register_law(name="poisson")(lambda rng, size, mean=1: np.full(size, -mean))
    assert gp.gensample("poisson(2)", 3, seed=1).tolist() == [-2, -2, -2]
    assert standard_alternatives("poisson") == alternatives
    assert gp.pvalue_mc([0, 1, 1, 4], "poisson_klar", seed=1).pvalue == pvalue


@pytest.mark.parametrize("name", ["hosking", "runs", "edf_kuiper", "normality"])
def test_the_names_of_the_first_release_stay_taken(name):
    with pytest.raises(ValueError, match="belongs to"):
        gp.register_stat(name=name)(len)
