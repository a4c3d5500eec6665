"""Laws made from laws: the distributions, and in `operations` how each is asked for and written."""
