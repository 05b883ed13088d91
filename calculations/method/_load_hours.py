"""One engine's hours by load, fitted to another's running time."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_DOWN, Decimal

from .plant import LoadHours

_STEP_H = Decimal("0.1")


def scaled_to(loads: Sequence[LoadHours], hours: Decimal) -> list[LoadHours]:
    """The same shares, adding up to `hours` exactly. What rounding leaves goes to the top load."""
    whole = sum(load.hours for load in loads)
    if not whole or whole == hours:
        return list(loads)
    parts = [(load.hours * hours / whole).quantize(_STEP_H, ROUND_DOWN) for load in loads]
    top = max(range(len(loads)), key=lambda index: (loads[index].hours > 0, loads[index].power_kw))
    parts[top] += hours - sum(parts)
    return [replace(load, hours=part) for load, part in zip(loads, parts, strict=True)]
