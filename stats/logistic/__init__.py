"""Tests of the logistic family.

Notation: y = (x - μ)/σ, with μ and σ fitted by maximum likelihood or, if `moments` is 1, by the mean and the variance
(divisor n). ⟨·⟩ is a mean over the sample, and ΣΣ runs over all n² pairs (j, k), with s = y_j + y_k and d = y_j - y_k.
"""
