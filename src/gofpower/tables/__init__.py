"""A table as it is read, free of any format. `layouts` makes one from records, and `formats` writes it."""
