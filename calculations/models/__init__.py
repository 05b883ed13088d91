"""Reference data: what an administrator edits."""

from .abatement import Technology, TechnologyRange
from .base import LoadedRow, Mark
from .coefficients import Coefficient
from .cycles import Cycle, CycleMode, Limit
from .editions import Edition
from .substances import FeeRate, Substance, SummationGroup
from .tanks import TankKp, TankProduct, TankStorage, TankVapour, VapourShare

__all__ = [
    "Coefficient",
    "Cycle",
    "CycleMode",
    "Edition",
    "FeeRate",
    "Limit",
    "LoadedRow",
    "Mark",
    "Substance",
    "SummationGroup",
    "TankKp",
    "TankProduct",
    "TankStorage",
    "TankVapour",
    "Technology",
    "TechnologyRange",
    "VapourShare",
]
