"""The plant and its paperwork."""

__version__ = "1.0.0"
