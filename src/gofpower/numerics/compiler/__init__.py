"""All that leans on numba's internals. Look here first if a new numba breaks something."""
