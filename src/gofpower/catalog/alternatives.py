"""Standard alternatives for each family of tests.

Each list is typical of the literature named above it, and none is a paper's exact design.
"""

NULL_HEADING = "Null hypothesis (size)"


def _each(pattern: str, *values: float | str) -> list[str]:
    return [pattern.format(value) for value in values]


_BY_HAZARD = {
    "Increasing hazard": ["gamma(2)", "gamma(3)", "uniform"],
    "Decreasing hazard": ["gamma(0.2)", "gamma(0.5)"],
    "Humped hazard": ["lognormal(0, 0.8)", *_each("inverse_gaussian(1, {})", 0.25, 4), "frechet(0, 1, 3)"],
    "Bathtub hazard": ["beta(0.5, 1)"],
}

STANDARD_ALTERNATIVES: dict[str, dict[str, list[str]]] = {
    # From the designs of Coin (2008) and of Desgagné and Lafaye de Micheaux (2018).
    "normality": {
        "Symmetric, light tails": [
            *("uniform", "beta(0.5, 0.5)", "beta(2, 2)", "truncated_normal(-2, 2)"),
            *("location_contaminated(0.5, 3)", "modified_asymmetric_power(0, 1, 0.5, 4.1)"),
        ],
        "Symmetric, heavy tails": [
            *("logistic", "laplace", "student_t(3)", "student_t(5)", "student_t(10)", "scale_contaminated(0.1, 3)"),
        ],
        "Skewed": ["gamma(2)", "gamma(9)", "beta(2, 5)", "weibull(2)", "gumbel", "location_contaminated(0.2, 3)"],
    },
    # From the designs of Meintanis (2004), Choi and Kim (2006) and Gel (2010).
    "laplace": {
        "Symmetric, light tails": ["normal", "logistic", "student_t(10)", "uniform", "beta(2, 2)"],
        "Symmetric, heavy tails": ["student_t(3)", "cauchy"],
        "Skewed": ["gamma(2)", "lognormal(0, 0.5)", "weibull(2)", "gumbel", "asymmetric_laplace(0, 1, 2)"],
    },
    # This project's own choice among the families of Quesenberry and Miller (1977) and the beta laws.
    "uniformity": {
        "Mass in the middle": ["beta(1.5, 1.5)", "beta(2, 2)", "average_uniform(2)"],
        "Mass at the ends": ["beta(0.5, 0.5)", "beta(0.75, 0.75)", "u_uniform(1)", "v_uniform(1)"],
        "Skewed": ["beta(1, 1.5)", "beta(2, 3)", "power_uniform(0.5)"],
    },
    # After Henze and Meintanis (2005), with additions. chen(1) is also modified_extreme_value(0.5).
    "exponentiality": {
        NULL_HEADING: ["exponential"],
        "Increasing hazard": [
            *("weibull(1.4)", "gamma(2)", "folded_normal", "uniform", "chen(1)", "chen(1.5)"),
            *("linear_failure_rate(2)", "linear_failure_rate(4)", "modified_extreme_value(1.5)"),
            *("makeham(1)", "mixture_exponential(-0.5, 3)"),
        ],
        "Decreasing hazard": [
            *("weibull(0.8)", "gamma(0.4)", "generalized_pareto(0, 1, -0.25)"),
            *("mixture_exponential(0.5, 5)", "exponentiated_exponential(0.5)"),
        ],
        "Bathtub hazard": ["chen(0.5)", "power_uniform(1)", "power_uniform(2)"],
        "Humped hazard": [
            *("lognormal(0, 0.8)", "lognormal(0, 1.5)", "dhillon(1)", "dhillon(1.5)"),
            *("log_logistic(3)", "inverse_gaussian(1, 1)"),
        ],
    },
    # After Betsch and Ebner (2019).
    "gamma": {
        NULL_HEADING: _each("gamma({})", 0.25, 0.5, 1, 5, 10),
        "Increasing hazard": [
            "weibull(1.5)",
            "weibull(3)",
            "uniform",
            *_each("linear_failure_rate({})", 2, 4),
        ],
        "Decreasing hazard": ["weibull(0.5)", *_each("generalized_pareto(0, 1, {})", -1, -0.5)],
        "Humped hazard": _each("inverse_gaussian(1, {})", 0.5, 1.5, 3) + _each("lognormal(0, {})", 0.5, 0.8, 1.5),
        "Bathtub hazard": _each("power_uniform({})", 1, 3),
    },
    # After Krit (2014). X is Gumbel when exp(-X) is Weibull.
    "weibull": _BY_HAZARD,
    "gumbel": {f"{heading} of exp(-X)": _each("-log({})", *laws) for heading, laws in _BY_HAZARD.items()},
    # After Allison, Betsch, Ebner and Visagie (2022).
    "inverse_gaussian": {
        NULL_HEADING: _each("inverse_gaussian(1, {})", 1, 5, 10, 20),
        "Weibull": _each("weibull({})", 1, 1.2, 1.6, 2, 3),
        "Lognormal": _each("lognormal(0, {})", 0.6, 1, 1.4, 2, 3),
        "Gamma": _each("gamma({})", 1.5, 2, 2.5, 5),
        "Dhillon": _each("dhillon({})", 1, 1.5, 2),
    },
    # After Allison, Ebner and Smuts (2023).
    "logistic": {
        "Symmetric, light tails": ["normal", "student_t(10)", "uniform", "beta(2, 2)"],
        "Symmetric, heavy tails": ["student_t(2)", "student_t(5)", "cauchy", "laplace"],
        "Skewed": ["beta(3, 5)", "lognormal(0, 1)", "gamma(1)", "gamma(2)"],
    },
    # After Gürtler and Henze (2000), and Ebner, Eid and Klar (2022).
    "cauchy": {
        "Symmetric, lighter tails": [
            *("normal", "logistic", "laplace", "uniform"),
            *_each("student_t({})", 2, 3, 5, 10),
            *_each("stable({})", 1.2, 1.5, 1.8),
        ],
        "Symmetric, heavier tails": _each("stable({})", 0.4, 0.7),
        "Skewed": ["gumbel", "exponential"],
    },
    # After Nombebe, Allison, Santana and Visagie (2024).
    "pareto": {
        "Shifted gamma": _each("1 + gamma({})", 0.4, 0.8, 1, 1.3),
        "Shifted Weibull": _each("1 + weibull({})", 0.4, 0.8, 1.2, 1.5),
        "Shifted lognormal": _each("1 + lognormal(0, {})", 1, 1.2, 1.6, 2.5),
        "Shifted linear failure rate": _each("1 + linear_failure_rate({})", 0.3, 0.6, 0.9, 1.2),
        "Shifted Dhillon": _each("1 + dhillon({})", 0.2, 0.4, 0.6, 0.8),
        "Tilted Pareto": _each("tilted_pareto({})", 0.5, 1, 2, 3),
    },
    # After Gürtler and Henze's (2000) study of tests of the Poisson law.
    "poisson": {
        NULL_HEADING: _each("poisson({})", 0.5, 1, 5, 10),
        "Underdispersed": [*_each("binomial({})", "2, 0.5", "4, 0.25", "10, 0.5"), "discrete_uniform(0, 2)"],
        "Equal mean and variance": ["discrete_uniform(0, 4)"],
        "Overdispersed": [
            *_each("negative_binomial({})", "1, 0.5", "3, 0.75", "9, 0.9"),
            *_each("mixture_poisson(0.5, {}, 5)", 2, 3),
            *_each("zero_inflated_poisson({}, 3)", 0.1, 0.2),
        ],
    },
    # The last three are this project's own choice.
    "lognormal": {
        "Logarithm skewed to the left": [*_each("gamma({})", 1, 2, 5), "weibull(2)"],
        "Logarithm skewed to the right": ["frechet(0, 1, 3)", "inverse_gaussian(1, 1)"],
    },
    "rayleigh": {
        "More dispersed": ["weibull(1.5)", "gamma(2)", "lognormal(0, 0.5)", "folded_normal"],
        "Less dispersed": ["weibull(3)", "gamma(5)"],
    },
    "geometric": {
        NULL_HEADING: _each("geometric({})", 0.25, 0.5, 0.75),
        "Less dispersed": [
            *("poisson(1)", "poisson(3)", "negative_binomial(3, 0.5)", "binomial(4, 0.25)", "discrete_uniform(0, 4)"),
        ],
        "More dispersed": ["negative_binomial(0.5, 0.25)"],
    },
}
