"""Tests of the inverse Gaussian family. Their null laws depend on ϕ = shape/mean, so they are bootstrapped.

Notation: y = x/x̄, F_n is the empirical distribution function of y, and ϕ = 1/⟨(y - 1)²/y⟩ is the maximum likelihood
estimate. ⟨·⟩ is a mean over the sample, and ΣΣ runs over all n² pairs (j, k), with s = y_j + y_k.
"""
