"""Tests of the exponential law that starts at 0, with unknown mean.

Notation: x(1) ≤ ... ≤ x(n) is the sorted sample, x̄ its mean, y_i = x(i)/x̄ and u_i = 1 - exp(-y_i). The normalised
spacings are e_i = (n - i + 1)(y_i - y_(i-1)), with y_0 = 0, and the total time on test is τ_i = (e_1 + ... + e_i)/n.
⟨·⟩ is a mean over i = 1, ..., n, and integrals run over t > 0.

A negative value in a user's data is an error. In a simulation it refutes the law, so its sample is rejected.
"""
