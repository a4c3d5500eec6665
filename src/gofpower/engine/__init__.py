"""Plan a study as tasks, run them in a pool, and keep checkpoints."""
