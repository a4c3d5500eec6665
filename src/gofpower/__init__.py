"""Monte Carlo power studies of goodness-of-fit tests."""

import lazy_loader as _lazy_loader

from .common.version import __version__ as __version__

# The public names are listed in __init__.pyi and imported on first use, so that `--help` does not wait for numba.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
