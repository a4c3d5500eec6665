"""Tests of the gamma family, which starts at 0. Their null laws depend on the shape, so they are bootstrapped.

Notation: κ is the maximum likelihood shape, y = κx/x̄, and F_n the empirical distribution function of y. ⟨·⟩ is a mean
over the sample, and ΣΣ runs over all n² pairs (j, k), with s = y_j + y_k.
"""
