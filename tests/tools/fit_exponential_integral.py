"""Print the rational function of `stats/exponential_integral.py`: python tests/tools/fit_exponential_integral.py"""

import mpmath as mp
from fit_coefficients import chebyshev_points, show

if __name__ == "__main__":
    us = [t * t for t in chebyshev_points(0, mp.mpf(1))]
    show("_FAR", "s exp(s) E1(s), u = 1/s <= 1", us, [mp.exp(1 / u) * mp.e1(1 / u) / u for u in us], 10, 10)
