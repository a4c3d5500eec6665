"""The catalogue of laws.

Notation: f is the density; φ and Φ are the standard normal density and distribution function; and where a
law has the parameters `loc` and `scale`, z = (x - loc)/scale.
"""
