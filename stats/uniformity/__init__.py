"""Tests of uniformity on [0, 1]. Nothing is estimated.

Notation: u_1 ≤ ... ≤ u_n is the sorted sample, with the end points u_0 = 0 and u_N = 1, where N = n + 1. The
spacings are d_i = u_i - u_(i-1) for i = 1, ..., N, and the residuals are v_i = u_i - i/N. Sums and maxima run over
i = 1, ..., n unless they say otherwise. For t ≥ 0 the power divergence is

    φ_λ(t) = (t^(λ+1) - t - λ(t - 1))/(λ(λ + 1)),  φ_0(t) = t ln t - t + 1,  φ_-1(t) = t - 1 - ln t

Clamping: a user's values outside [0, 1] are refused. A simulation may draw from a wider law, and there a value
below 0 counts as 0 and one above 1 as 1, even if that makes the sample constant. Some statistics are then
infinite, always in the tail that rejects.
"""
