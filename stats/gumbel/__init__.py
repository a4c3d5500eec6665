"""Tests of the Gumbel family, for maxima. Each is a test of the Weibull family, with -x in place of ln x.

Notation: z_1 ≤ ... ≤ z_n are the sorted values x̄ - x, ⟨·⟩ is a mean over the sample, and y = (μ - x)/σ, with the
maximum likelihood location μ and scale σ. G_i is z_(i+1) - z_i over its mean at σ = 1, and
Z_i = (G_1 + ... + G_i)/(G_1 + ... + G_(n-1)) for i = 1, ..., n - 2.
"""
