"""Tests and measures for a user's own data, most of them those of the R package lawstat.

Every function takes lists, arrays or pandas columns. With `nan_policy="omit"`, the default, NaN are dropped and
counted in the result's `.dropped`; with "raise" they are an error. Option words ignore letter case, and treat ".",
"-", "_" and " " alike. A simulated tail is (1 + the simulated values at least as extreme)/(1 + their number), and
`seed` is None, an integer or a NumPy generator.
"""

import lazy_loader as _lazy_loader

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
