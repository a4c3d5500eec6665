"""The likelihood ratio of the most powerful test, whose power is the envelope."""
