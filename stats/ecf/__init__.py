"""Weighted distances between the empirical characteristic function φ_n and that of a null law.

    T = n ∫ |P(t) φ_n(t) - ψ(t)|² w(t) dt,  over the real line

`terms` defines P, ψ and the weights w. `distance` chooses among four ways to T, which agree to rounding:

    pairs    the closed form, a sum over pairs: small samples
    grid     equally spaced nodes, whose number grows with the range of the sample: the usual way
    series   powers of t: weights so narrow that φ_n and ψ would cancel
    contour  nodes in the complex plane, whose number hardly depends on the range: far outliers and wide weights
"""
