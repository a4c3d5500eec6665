"""Run a user's function of one sample on a block of samples at once. `attempt.py` is the way in."""
