"""The catalogue of laws.

Notation: f is the density, F the distribution function and Q the quantile function, and P(k) the probability
of the value k; φ and Φ are the standard
normal density and distribution function; U is uniform on (0, 1) and Z is standard normal; and where a law has
the parameters `loc` and `scale`, z = (x - loc)/scale.
"""
