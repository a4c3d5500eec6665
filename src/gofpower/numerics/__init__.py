"""Compile options, vectorisable maths, random streams and sorting."""
