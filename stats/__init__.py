"""The catalogue of statistics: a folder for each family, and beside them the kernels that families share."""
