"""EDF tests of a family of laws whose parameters are estimated from each sample.

Notation: x(1) ≤ ... ≤ x(n) is the sorted sample, F the fitted distribution function, and u_i = F(x(i)). Sums run over
i = 1, ..., n.

The families are the exponential, gamma, inverse Gaussian, lognormal, Rayleigh and Weibull, which start at 0, the
Pareto, which starts at 1, and the Cauchy, Gumbel (for maxima), Laplace, logistic and normal. Each is fitted by
maximum likelihood, except that the normal law's variance has the divisor n - 1, as in `scipy.stats.goodness_of_fit`.
"""
