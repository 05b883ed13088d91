"""The guard lives in calculations/conflicts.py, where the admin can use it too."""

from calculations.conflicts import SEEN, ConflictGuard

__all__ = ["SEEN", "ConflictGuard"]
