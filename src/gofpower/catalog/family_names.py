"""The names of the families of tests."""

FAMILIES = {
    "normality": "normality",
    "normality_extended": "normality, with the newer ones",
    "laplace": "the Laplace law",
    "uniformity": "uniformity",
    "uniformity_extended": "uniformity, with the newer ones",
    "exponentiality": "exponentiality",
    "gamma": "the gamma law",
    "weibull": "the Weibull law",
    "gumbel": "the Gumbel law",
    "logistic": "the logistic law",
    "lognormal": "the lognormal law",
    "cauchy": "the Cauchy law",
    "inverse_gaussian": "the inverse Gaussian law",
    "rayleigh": "the Rayleigh law",
    "pareto": "the Pareto law",
    "poisson": "the Poisson law",
    "geometric": "the geometric law",
}
"""Each with the words that follow "tests of"."""

NUMBERED_FAMILIES = ("normality", "laplace", "uniformity")
"""These hold the numbered statistics of their folders and never gain a member, so that a study keeps its table."""
