"""The name by which release 1.0 offered `inventory.differences`."""

from ..differences import Difference, input_differences

__all__ = ["Difference", "input_differences"]
