"""Check arguments, call the engine, and return a result."""
