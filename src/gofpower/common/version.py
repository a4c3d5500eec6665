"""The version, apart from `gofpower/__init__.py` so that no layer has to import the whole package."""

__version__ = "0.2.0"
