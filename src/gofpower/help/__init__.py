"""The catalogue described for a reader."""
