"""Tests of the Laplace law, with unknown location and scale.

Notation: x(1) ≤ ... ≤ x(n) is the sorted sample, x̄ its mean and M its median; m_k is the mean of (x - x̄)^k;
b is the mean of |x - M|. The maximum likelihood fit gives y_i = (x(i) - M)/b, and the moment fit gives
w_i = (x(i) - x̄)/√(m_2/2). F is the standard Laplace distribution function, and u_i = F(y_i). Sums run over
i = 1, ..., n. Null laws differ visibly between odd and even n: never interpolate critical values across n.
"""
