"""Immutable results, their intervals, and saving and loading."""
