"""Tests of something other than the shape of a law. They belong to no family, and are asked for by name or number.

Notation: x̄ is the mean of the n values x_i, and s² = Σ (x_i - x̄)²/(n - 1). Sums run over i = 1, ..., n.
"""
