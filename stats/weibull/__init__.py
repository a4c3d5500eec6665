"""Tests of the Weibull family, which starts at 0.

Notation: x_1 ≤ ... ≤ x_n is the sorted sample, ⟨·⟩ a mean over it, and y = b ln(x/σ), with the maximum likelihood shape
b and scale σ. The normalised spacings are G_i = (ln x_(i+1) - ln x_i)/μ_i, where μ_i is that spacing's mean at shape 1,
and Z_i = (G_1 + ... + G_i)/(G_1 + ... + G_(n-1)) for i = 1, ..., n - 2.
"""
