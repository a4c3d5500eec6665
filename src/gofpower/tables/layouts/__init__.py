"""The records of each kind of result as a `Table`."""
