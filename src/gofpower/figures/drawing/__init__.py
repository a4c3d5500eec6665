"""The parts that figures are made of: panels, curves, grids, histograms and their labels."""
