"""Tests of the exponential law that starts at 0, with unknown mean.

Notation: x(1) ≤ ... ≤ x(n) is the sorted sample, x̄ its mean, and u_i = 1 - exp(-x(i)/x̄).
"""
