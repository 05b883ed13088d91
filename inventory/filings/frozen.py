"""The name by which release 1.0 offered `inventory.frozen`."""

from ..frozen import FrozenInputs

__all__ = ["FrozenInputs"]
