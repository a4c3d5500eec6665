"""Standard alternatives for each family of tests."""

STANDARD_ALTERNATIVES = {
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
}
