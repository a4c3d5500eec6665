"""Tests of the Pareto family (type I), whose lower bound is `scale`.

Notation: z = ln(x/scale), and y = exp(z/⟨z⟩) is the sorted sample carried to shape 1 by the maximum likelihood fit. ⟨·⟩
is a mean over the sample, and ΣΣ runs over all n² pairs (j, k). With `scale` = 0 the bound is estimated by the least
value, which is then left out, and n counts the others.
"""
