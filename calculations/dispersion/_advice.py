"""What would make the whole site pass: each way is enough for every check at once."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Context, Decimal
from functools import cache

from ._assessment import Assessment, assess, assess_model
from ._case import Case
from ._heights import Raising, raisings
from ._remedies import Trial, largest_factor, tried_case

_ROUNDED_DOWN = Context(prec=3, rounding=ROUND_DOWN)


@dataclass(frozen=True)
class Fewer:
    """Fewer engines at once, with higher stacks where even one at a time is too many."""

    group: str  # "" for the engines that have none
    at_once: int
    raising: Raising | None = None


@dataclass(frozen=True)
class Advice:
    together: Raising | None  # None where no height is enough
    alone: Raising | None
    fewer: Fewer | None
    cuts_pct: Mapping[str, Decimal]  # see `Case.cuts_pct`


def advise(assessment: Assessment) -> Advice:
    """For a site that does not pass."""
    return Advice(*raisings(assessment, None), _fewer(assessment), _cuts_pct(assessment))


def running_at_once(case: Case) -> dict[str, tuple[int, int]]:
    """By run group, and "" for no group: how many engines run at once, and of how many."""
    sizes = Counter(each.engine.run_group for each in case.result.engines)
    limits = {group.name: group.running_at_once for group in case.result.plant.run_groups}
    return {name: (min(limits.get(name, size), size), size) for name, size in sizes.items()}


def _fewer(today: Assessment) -> Fewer | None:
    """In the group of the leading source."""
    leading = today.leading_source(today.failing)
    if leading is None or not leading.engines:
        return None
    group = leading.engines[0].engine.run_group
    now, _ = running_at_once(today.case)[group]
    if now == 1:
        return None

    @cache
    def running(count: int) -> Assessment | None:
        case = tried_case(today.case, Trial(at_once={group: count}))
        return (
            None if case.errors else assess_model(case, case.model, case.checks, verdict_only=True)
        )

    def fails(count: int) -> bool:
        return not ((found := running(count)) and found.passes)

    if not fails(1):
        return Fewer(group, 1 + bisect_left(range(2, now), True, key=fails))
    raising = raisings(singly, None)[0] if (singly := running(1)) else None
    return Fewer(group, 1, raising) if raising else None


def _cuts_pct(assessment: Assessment) -> dict[str, Decimal]:
    """Each substance is brought to its own limit first, then a group's members are cut alike."""
    case, cuts_pct = assessment.case, {}
    left: dict[str, float] = {}
    for groups in (False, True):
        factors: dict[str, float] = {}
        for index in assessment.failing:
            if (check := assessment.checks[index]).is_group == groups:
                factor = largest_factor(assessment, index)
                for name in map(case.pollutant, check.limits_mg_m3):
                    factors[name] = min(factor, factors.get(name, 1))
        for name, factor in factors.items():
            kept = _ROUNDED_DOWN.create_decimal_from_float(left.get(name, 1) * factor)
            left[name], cuts_pct[name] = float(kept), 100 - 100 * kept
        if factors and not groups:
            assessment = assess(replace(case, cuts_pct=dict(cuts_pct)))
    return cuts_pct
