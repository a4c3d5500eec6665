"""Tests of the Gumbel family, for maxima. Each is a test of the Weibull family, with -x in place of ln x."""
