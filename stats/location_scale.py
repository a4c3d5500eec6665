"""The location and the scale of a fitted law, in the units of the data."""

import numpy as np

from gofpower.catalog import Block
from gofpower.catalog.features import fit
from gofpower.numerics.arrays import Vector


def in_data_units(block: Block, loc: Vector | float, scale: Vector) -> tuple[Vector, Vector]:
    """From a location and a scale of the `centered` sample. Both are NaN unless the scale is positive."""
    unit, median, *_ = block[fit]
    unit = np.where(scale > 0, unit, np.nan)
    return (median + loc) / unit, scale / unit
