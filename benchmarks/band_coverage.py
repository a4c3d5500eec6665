"""How often the 95% bands of the p-value plots hold a whole curve, as the rows of a Markdown table.

python benchmarks/band_coverage.py
"""

import numpy as np
from scipy.stats import norm

from gofpower import Alter
from gofpower.estimation.bands import ROUNDING, null_band, size_power_band
from gofpower.estimation.monte_carlo_pvalues import monte_carlo_pvalues
from gofpower.figures.pvalue_functions import GRID

RNG = np.random.default_rng(1)
ZOOMED = np.arange(1, 201) / 2000


def shares(values, grid, reference=None, alter=Alter.LARGE):
    pvalues = norm.sf(values) if reference is None else monte_carlo_pvalues(values, reference, alter)
    return np.searchsorted(np.sort(pvalues), grid * ROUNDING, "right") / len(values)


def of_null(N, M=None, alter=Alter.LARGE, grid=GRID, curves=4000):
    low, high = null_band(grid, N, M, alter is Alter.TWO_SIDED)
    drawn = (shares(RNG.normal(size=N), grid, M and RNG.normal(size=M), alter) for _ in range(curves))
    return np.mean([np.all((low <= curve) & (curve <= high)) for curve in drawn])


def of_size_power(N, M=None, shared=True, shift=1, curves=1000):
    held = 0
    for _ in range(curves):
        reference = M and RNG.normal(size=M)
        size = shares(RNG.normal(size=N), GRID, reference)
        power = shares(RNG.normal(shift, size=N), GRID, reference if shared else RNG.normal(size=M))
        low, high = size_power_band(size, power, N if shared else 1 / (1 / N + 2 / M), N, GRID)
        truth = norm.sf(norm.isf(size) - shift)
        held += np.all((low - 1e-12 <= truth) & (truth <= high + 1e-12))
    return held / curves


CASES = [
    ("P-values, by formula", of_null, 50, None, {}),
    ("P-values, by formula", of_null, 10_000, None, {}),
    ("P-values, by formula, `zoom=0.1`", of_null, 10_000, None, {"grid": ZOOMED}),
    ("P-values, Monte Carlo", of_null, 2000, 2000, {}),
    ("P-values, Monte Carlo", of_null, 5000, 99, {}),
    ("P-values, Monte Carlo, two-sided", of_null, 2000, 2000, {"alter": Alter.TWO_SIDED}),
    ("Size-power, by formula", of_size_power, 200, None, {}),
    ("Size-power, by formula", of_size_power, 10_000, None, {}),
    ("Size-power, one null sample", of_size_power, 2000, 1000, {}),
    ("Size-power, two null samples", of_size_power, 2000, 1000, {"shared": False}),
]

if __name__ == "__main__":
    for name, coverage, N, M, options in CASES:
        print(f"| {name} | {N:,} | {f'{M:,}' if M else ''} | {coverage(N, M, **options):.1%} |", flush=True)
