"""Powers that are known exactly."""

import numpy as np
from scipy import stats


def t_test_power(n, shift, lower=0.025, upper=0.025):
    """Of the one-sample t test that rejects with these chances in each tail."""
    shifted = stats.nct(n - 1, shift * np.sqrt(n))
    below = np.nan_to_num(shifted.cdf(stats.t.ppf(lower, n - 1))) if lower else 0
    return shifted.sf(stats.t.isf(upper, n - 1)) + below
