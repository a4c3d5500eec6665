"""Tests of normality, with unknown mean and variance.

Notation: x(1) ≤ ... ≤ x(n) is the sorted sample, x̄ its mean and M its median; m_k is the mean of (x - x̄)^k;
s² = n m_2/(n - 1); g = m_3/m_2^(3/2) is the skewness and b = m_4/m_2² the kurtosis; φ and Φ are the standard
normal density and distribution function; and u_i = Φ((x(i) - x̄)/s). Sums run over i = 1, ..., n.
"""
