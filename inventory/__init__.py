"""The plant and its paperwork."""

__version__ = "1.1.0"
