"""Records as Matplotlib figures. `drawing` holds the parts that they share."""
