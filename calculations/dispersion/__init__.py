"""Ground-level concentrations by МРР-2017 (order 273), as a preliminary calculation. No Django.

`assess(prepare(result))` is the way in. The formulas are secondary: see docs/dispersion.md.
NumPy is loaded when a name is first used, so `from calculations import dispersion` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._advice import Advice, Fewer, advise, running_at_once
    from ._assessment import Assessment, Reading, Wind, assess
    from ._case import Case, prepare
    from ._checks import Check
    from ._findings import Notice
    from ._grid import (
        Grid,
        GridError,
        check_size,
        digest,
        grid_of,
        grid_shares,
        influence_m,
        neighbourhood,
    )
    from ._heights import Raising
    from ._isolines import Isoline, isolines
    from ._points import Receptor
    from ._remedies import Remedy, Trial, remedies, remedy, tried, tried_case
    from ._working import Step, working

__all__ = [
    "Advice",
    "Assessment",
    "Case",
    "Check",
    "Fewer",
    "Grid",
    "GridError",
    "Isoline",
    "Notice",
    "Raising",
    "Reading",
    "Receptor",
    "Remedy",
    "Step",
    "Trial",
    "Wind",
    "advise",
    "assess",
    "check_size",
    "digest",
    "grid_of",
    "grid_shares",
    "influence_m",
    "isolines",
    "neighbourhood",
    "prepare",
    "remedies",
    "remedy",
    "running_at_once",
    "tried",
    "tried_case",
    "working",
]

_MODULES = (
    "_findings",
    "_case",
    "_assessment",
    "_working",
    "_remedies",
    "_advice",
    "_grid",
    "_isolines",
)


def _offered(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    modules = (import_module(f"{__name__}.{module}") for module in _MODULES)
    return next(getattr(module, name) for module in modules if hasattr(module, name))


if not TYPE_CHECKING:  # or a type checker would accept any name
    __getattr__ = _offered
