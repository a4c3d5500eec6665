"""Tests of the geometric law on 0, 1, ..., with unknown mean.

Notation: x̄ is the mean of the counts. The fitted law has p = 1/(1 + x̄), the probability p_j = p(1 - p)^j, the
distribution function F_j and the upper tail S_j = 1 - F_j at j, and Z_j = #{x ≤ j}/n - F_j. Sums run over
j = 0, 1, .... Subtract 1 from counts that start at 1.

The null distributions depend on the mean, so they are found by a parametric bootstrap. A value that is not a whole
number ≥ 0 is an error in a user's data, and in a simulation its sample counts as failed. A sample of zeros fits
exactly, and every statistic is 0 there.
"""
