"""The cost and the accuracy of the bootstrap: python benchmarks/bootstrap.py [cost] [sizes] [nested] [coverage]"""

import functools
import sys

import numpy as np
from timing import hardware, interleaved, median_ratio, print_table

import gofpower as gp
from gofpower.catalog.family import LAW_FAMILIES
from gofpower.catalog.fitted import fitter

FAMILIES = [gp.fitted(entry.name) for entry in LAW_FAMILIES.entries()]


def test_of(family):
    """The family's Anderson-Darling test."""
    discrete = fitter(family).traits.discrete
    return gp.stat(f"{family.name}_anderson_darling") if discrete else gp.edf_stat("anderson_darling", family.name)


def bootstrapped(family):
    """A statistic that is not known to be pivotal, so that it is bootstrapped under any family."""

    def spread(block):
        x = block.sorted
        return (x[-2] - x[1]) / (x[-1] - x[0])

    return gp.stat(spread, alter="two-sided", null=family) if fitter(family).traits.pivotal else test_of(family)


def cost():
    def rows():
        for family in FAMILIES:
            test, member = bootstrapped(family), fitter(family).members()[0]
            study = functools.partial(gp.powcomp_fast, member, test, n=50, seed=1, n_jobs=1)
            critval = [{"stat": str(test), "n": 50, "level": 0.05, "crit_right": 1}]
            critval[0] |= {"crit_left": 0} if test.alter == gp.Alter.TWO_SIDED else {}
            seconds = interleaved({"warp": study, "given": functools.partial(study, critval=critval)}, 3)
            yield family.name, str(test), f"{median_ratio(seconds['warp'], seconds['given']):.2f}"

    print_table(["Family", "Statistic", "Warp speed, over given critical values"], rows())


def sizes():
    def rows():
        for family in FAMILIES:
            tests = [test_of(family), bootstrapped(family)]
            members = fitter(family).members()
            frame = gp.powcomp_fast(members, tests, n=30, M=40_000, randomize=True, seed=1).to_frame()
            shown = [
                ", ".join(f"{100 * size:.1f}" for size in part.power) for _, part in frame.groupby("stat", sort=False)
            ]
            yield family.name, shown[0], shown[-1], f"{100 * frame.se.max():.2f}"

    print_table(["Family", "Anderson-Darling, at three members", "Bootstrapped", "Standard error"], rows())


def nested():
    def rows():
        for name, law in (("gamma", "lognormal(0, 0.8)"), ("poisson", "negative_binomial(3, 0.5)")):
            study = functools.partial(gp.powcomp_fast, law, test_of(gp.fitted(name)), n=30, seed=1)
            cells = (study(**options).to_frame().iloc[0] for options in ({}, {"bootstrap": 199, "M": 20_000}))
            yield name, law, *(f"{100 * cell.power:.1f} ± {100 * cell.se:.1f}" for cell in cells)

    print_table(["Null", "Law", "Warp speed", "B = 199"], rows())


def coverage(seeds=1000):
    def rows():
        cases = (("gamma", "lognormal(0, 0.8)"), ("gamma", "gamma(0.5)"), ("poisson", "negative_binomial(3, 0.5)"))
        for name, law in cases:
            study = functools.partial(gp.powcomp_fast, law, test_of(gp.fitted(name)), n=20)
            truth = study(M=4_000_000, seed=seeds).to_frame().power.item()
            cells = [study(M=2000, seed=seed)._rows[0] for seed in range(seeds)]
            yield name, law, f"{100 * np.mean([cell.ci_low <= truth <= cell.ci_high for cell in cells]):.1f}%"

    print_table(["Null", "Law", "95% intervals that cover the warp-speed power"], rows())


if __name__ == "__main__":
    print(hardware())
    for part in sys.argv[1:] or ["cost", "sizes", "nested", "coverage"]:
        {"cost": cost, "sizes": sizes, "nested": nested, "coverage": coverage}[part]()
