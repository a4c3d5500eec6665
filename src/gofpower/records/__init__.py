"""What a result holds, as plain data, and how it is stored."""
