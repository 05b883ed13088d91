"""What would pass: higher stacks, smaller emissions, or whatever the engineer tries."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from ..method.plant import RunGroupData
from ..method.results import SiteResult
from ..method.site import calculate
from ._assessment import Assessment, assess_model
from ._case import Case, prepare
from ._checks import Check
from ._heights import Raising, raisings

# A share is exact to about a millionth, and the advised emission must pass when it is entered.
_MARGIN = 1 - 1e-5


@dataclass(frozen=True)
class Remedy:
    """Each is enough by itself for this one check."""

    check: Check
    factor: float  # by which every source's emission must be multiplied
    together: Raising | None  # all the stacks that emit it; None where no height is enough
    alone: Raising | None  # only the leading one, where there are others and that is enough


@dataclass(frozen=True)
class Trial:
    """By source number, and by run group. The group "" is all the engines that have none."""

    heights_m: Mapping[str, Decimal] = field(default_factory=dict)
    diameters_m: Mapping[str, Decimal] = field(default_factory=dict)
    at_once: Mapping[str, int] = field(default_factory=dict)
    cuts_pct: Mapping[str, Decimal] = field(default_factory=dict)  # see `Case.cuts_pct`

    def __bool__(self) -> bool:
        return bool(self.heights_m or self.diameters_m or self.at_once or self.cuts_pct)


def tried_case(case: Case, trial: Trial) -> Case:
    return replace(prepare(tried(case.result, trial), case.speeds), cuts_pct=trial.cuts_pct)


def tried(result: SiteResult, trial: Trial) -> SiteResult:
    """The year calculated anew, since fewer engines on a stack also give it less gas.

    The cuts are no part of a year; `tried_case` has them.
    """
    plant = result.plant

    def changed(record: Any) -> Any:
        values: dict[str, Any] = {"height_m": trial.heights_m.get(record.number, record.height_m)}
        if diameter_m := trial.diameters_m.get(record.number):
            values |= {"diameter_m": diameter_m, "mouth_length_m": None, "mouth_width_m": None}
        return replace(record, **values, earlier=())

    groups = [
        RunGroupData(
            name=each.name, running_at_once=trial.at_once.get(each.name, each.running_at_once)
        )
        for each in plant.run_groups
    ]
    engines = plant.engines
    if "" in trial.at_once:
        name = "\n"  # no group that was entered can be called so
        groups.append(RunGroupData(name=name, running_at_once=trial.at_once[""]))
        engines = tuple(replace(e, run_group=e.run_group or name, earlier=()) for e in engines)
    plant = replace(
        plant,
        stacks=tuple(map(changed, plant.stacks)),
        other_sources=tuple(map(changed, plant.other_sources)),
        run_groups=tuple(groups),
        engines=engines,
    )
    return calculate(plant, result.reference, result.year)


def remedies(assessment: Assessment) -> list[Remedy]:
    """One for each check that fails."""
    return [remedy(assessment, check) for check in assessment.failing]


def remedy(assessment: Assessment, check: int) -> Remedy:
    """For a check that fails."""
    factor = largest_factor(assessment, check)
    return Remedy(assessment.checks[check], factor, *raisings(assessment, check))


def largest_factor(assessment: Assessment, check: int) -> float:
    factor = _passing_factor(assessment, check)
    if factor > _factor_with(assessment, check, assessment.backgrounds[check]):
        # It passes by leaving the background out, which open ground must allow too.
        case, model, checks = assessment.case, assessment.model, assessment.checks
        factor = _passing_factor(assess_model(case, model, checks, thorough=True), check)
    return factor * _MARGIN


def _passing_factor(assessment: Assessment, check: int) -> float:
    """Shares are linear in the emission, until the background stops counting (clause 35)."""
    background = assessment.backgrounds[check]
    factor = _factor_with(assessment, check, background)
    if not background:
        return factor
    threshold = assessment.case.coefficient("background_threshold")
    unnoticed = threshold / assessment.least_member(assessment.checks[check])
    return max(factor, min(unnoticed, _factor_with(assessment, check, 0)))


def _factor_with(assessment: Assessment, check: int, background: float) -> float:
    own = assessment.own[check, assessment.judged]
    room = assessment.allowed[assessment.judged] - background
    return 0 if (room < 0).any() else float((room[own > 0] / own[own > 0]).min(initial=1))
