"""How a test decides: a file for each way, all with the interface of `base.Calibration`."""
