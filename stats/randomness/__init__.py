"""Tests that a series is independent and identically distributed.

Notation: x_1, ..., x_n is the sample in its order of arrival, and M its median. Each statistic has the same null
distribution under every continuous law, so the default, the normal law, stands for them all. The built-in laws
draw independent values: to study power, pass a function `draw(rng, size)` that draws dependent ones.
"""
