"""What would pass: higher stacks, smaller emissions, or whatever the engineer tries."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from typing import Any

from ..method.plant import RunGroupData
from ..method.results import SiteResult, Source
from ..method.site import calculate
from ._assessment import Assessment, assess_model
from ._bounds import HIGHEST_STACK_M
from ._case import Case
from ._checks import Check
from ._model import Model
from ._points import Receptor

# Heights are counted in decimetres. They go up by the longer of these, and the last step is halved.
_LONG_STEP, _LONG_SHARE, _PER_METRE = 5, 0.04, 10
_WITNESSES = 6
# A share is exact to about a millionth, and the advised emission must pass when it is entered.
_MARGIN = 1 - 1e-5


@dataclass(frozen=True)
class Raising:
    height_m: Decimal
    sources: tuple[Source, ...]  # those that are now lower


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

    def __bool__(self) -> bool:
        return bool(self.heights_m or self.diameters_m or self.at_once)


def tried(result: SiteResult, trial: Trial) -> SiteResult:
    """The year calculated anew, since fewer engines on a stack also give it less gas."""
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
    checks = range(len(assessment.checks))
    return [remedy(assessment, check) for check in checks if assessment.fails(check)]


def remedy(assessment: Assessment, check: int) -> Remedy:
    """For a check that fails."""
    case, subject = assessment.case, assessment.checks[check]
    codes = subject.limits_mg_m3
    stacks = [
        index
        for index, source in enumerate(case.sources)
        if source.kind == "organised" and codes.keys() & source.substances.keys()
    ]
    worst = assessment.worst_reading(check)
    assert worst
    search = _HeightSearch(assessment, check)
    together, alone = search.lowest(stacks), None
    leading = [
        index for index in stacks if worst.sources and case.sources[index] is worst.sources[0][0]
    ]
    if together and leading and together.sources != (worst.sources[0][0],):
        alone = search.lowest(leading)
    return Remedy(subject, _largest_factor(assessment, check), together, alone)


def _largest_factor(assessment: Assessment, check: int) -> float:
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


class _HeightSearch:
    """Steps upward, since the method's branches do not join and halving could miss the lowest.

    A height is first tried on the few points that have failed before, which mostly settles it.
    """

    def __init__(self, assessment: Assessment, check: int):
        self._case: Case = assessment.case
        subject, model = assessment.checks[check], assessment.model
        needed = [
            index
            for index, each in enumerate(assessment.checks)
            if each.annual == subject.annual and each.code in (subject.code, *subject.limits_mg_m3)
        ]
        if not assessment.given_background(subject):  # only that depends on a group's members
            needed = [check]
        self._checks = [assessment.checks[index] for index in needed]
        self._check = needed.index(check)
        self._model = (
            model.only([], [index - model.checks for index in needed])
            if subject.annual
            else model.only(needed, [])
        )
        self._witnesses: dict[Receptor, None] = {}
        self._note_witnesses(assessment, check, needed)

    def lowest(self, stacks: Sequence[int]) -> Raising | None:
        sources = self._case.sources
        now = min((sources[index].height_m or 0 for index in stacks), default=HIGHEST_STACK_M)
        failed, last = int(now * _PER_METRE), HIGHEST_STACK_M * _PER_METRE
        if failed >= last or not self._passes(stacks, last):
            return None
        while True:
            enough = min(failed + max(_LONG_STEP, int(failed * _LONG_SHARE)), last)
            if self._passes(stacks, enough):
                break
            failed = enough
        within = range(failed + 1, enough + 1)
        enough = within[bisect_left(within[:-1], True, key=partial(self._passes, stacks))]
        height_m = Decimal(enough) / _PER_METRE
        lower = (sources[index] for index in stacks if (sources[index].height_m or 0) < height_m)
        return Raising(height_m, tuple(lower))

    def _passes(self, stacks: Sequence[int], height: int) -> bool:
        model = _raised(self._model, set(stacks), height / _PER_METRE)
        if Assessment(self._case, model, self._checks, list(self._witnesses)).fails(self._check):
            return False
        whole = assess_model(self._case, model, self._checks)
        if whole.fails(self._check):
            self._note_witnesses(whole, self._check, range(len(self._checks)))
        return not whole.fails(self._check)

    def _note_witnesses(self, failed: Assessment, check: int, members: Sequence[int]) -> None:
        """The worst point, a spread of the others that fail, and those that bring in background."""
        over = failed.own[check] + failed.backgrounds[check] - failed.allowed
        order = over.argsort()[::-1][: (over > 0).sum()]
        points = order[:: len(order) // _WITNESSES + 1].tolist()
        if failed.backgrounds[check]:
            points += (int(failed.own[member].argmax()) for member in members)
        self._witnesses |= dict.fromkeys(failed.receptors[point] for point in points)


def _raised(model: Model, sources: set[int], height_m: float) -> Model:
    emitters = (
        replace(each, outlet=replace(each.outlet, height_m=height_m))
        if each.source in sources and each.outlet.height_m < height_m
        else each
        for each in model.emitters
    )
    return replace(model, emitters=tuple(emitters))
