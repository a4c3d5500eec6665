"""Tests of the Poisson law, with unknown mean.

Notation: λ is the mean of the counts x_1, ..., x_n. The fitted law has the probability p_j, the distribution
function F_j and the upper tail S_j = 1 - F_j at j, and Z_j = #{x ≤ j}/n - F_j. Sums run over j = 0, 1, ... or over
i = 1, ..., n. The empirical generating function is g(t) = (1/n) Σ t^(x_i).

The null distributions depend on the mean, so they are found by a parametric bootstrap. A value that is not a whole
number ≥ 0 is an error in a user's data, and in a simulation its sample counts as failed. A sample of zeros fits
exactly: every statistic is 0 there, except that the dispersion is n - 1.
"""
