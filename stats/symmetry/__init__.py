"""Tests of symmetry about an unknown centre.

Notation: x(1) ≤ ... ≤ x(n) is the sorted sample, x̄ its mean, M its median and s its standard deviation with
divisor n - 1. Each statistic is positive when the right tail is the longer. Symmetry is not one law: critical
values are simulated under the normal law unless another `null` is given, and hold for that law alone.
"""
