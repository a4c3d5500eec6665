"""The help text of the parameters that the calls on a user's own data share."""

from ..common.docstrings import SharedParameters

data_parameters = SharedParameters("""
    x : array_like
        The sample, as a list, an array or a pandas column.
    seed : int or numpy.random.Generator, optional
        Fixes the random draws. By default each call makes new ones.
    nan_policy : {"raise", "omit"}
        Whether a missing value (NaN, None or masked) is an error, or is left out and counted in `.dropped`.
""")
