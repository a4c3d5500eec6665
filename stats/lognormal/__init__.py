"""Tests of the lognormal family, which starts at 0."""
