"""Tests of the Cauchy family.

Notation: y = (x - μ)/σ, with μ and σ fitted by maximum likelihood. There is no fit if half or more of the values are
equal. ⟨·⟩ is a mean over the sample, and ΣΣ runs over all n² pairs (j, k), with d = y_j - y_k.
"""
