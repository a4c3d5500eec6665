"""Tests of the Rayleigh family."""
