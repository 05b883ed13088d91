"""Whether an issued inventory still stands, and if not, why and until when it may be corrected."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.utils import timezone

from calculations.fields import load_json
from calculations.method._dated import UNTIL, Dated
from calculations.method._permits import Permits, allowed_t
from calculations.method._traits import traits
from calculations.method.corrections import Footprint, Ground, deadline, grounds_for_correction
from calculations.method.plant import AbatementData, OtherSourceData, Plant
from calculations.method.results import SiteResult

from .frozen import FrozenInputs
from .models import IssuedReport
from .wording._grounds import ground_sentence

_OF_THE_YEARS_MASS = ("t-yr-rose", "t-yr-above-permit")
_OF_CLAUSE_46 = ("g-s-rose", "g-s-above-permit", "t-yr-above-permit")


@dataclass(frozen=True)
class CorrectionNotice:
    report: IssuedReport
    grounds: list[str]
    due: date | None = None
    year: int = 0  # the latest whose data give a ground
    needs_new_norms: bool = False
    first_year: int = 0  # whose details can date the ground that sets `due`

    @property
    def overdue(self) -> bool:
        return self.due is not None and self.due < timezone.localdate()


class Standing:
    """An issued report, ready to be compared with other data."""

    def __init__(self, report: IssuedReport):
        self.report = report
        inputs = FrozenInputs.from_json(report.inputs)
        self.plant = inputs.plant
        self.footprint = replace(
            _issued_footprint(load_json(report.results)),
            traits=traits(inputs.plant, inputs.reference, report.year),
        )

    def grounds(self, result: SiteResult) -> list[Ground]:
        today = _footprint(result)
        return list(grounds_for_correction(self.footprint, today, result.reference.coefficients))

    def notice(
        self, plant: Plant, last_year: int, calculate: Callable[[int], SiteResult]
    ) -> CorrectionNotice | None:
        """Over every year since the report's, so that a new year moves no deadline."""
        sentences: dict[Ground, str] = {}
        days: list[tuple[date, int]] = []
        latest = 0
        declared = dict(self._declared(plant, last_year))
        for year in _eventful_years(plant, self.report.year, last_year):
            result = calculate(year)
            grounds = [each for each in self.grounds(result) if not self._foreseen(each, year)]
            new = [each for each in grounds if _identity(each) not in sentences]
            days += ((self._arose(each, new, result, declared), year) for each in new)
            for ground, retired in self._retirements(result):
                grounds.append(ground)
                days.append((retired, year))
            sentences |= {_identity(each): ground_sentence(each, result) for each in grounds}
            latest = year if grounds else latest
        for year, (text, day) in declared.items():
            if text:  # a date alone only dates what the data show
                days.append((day or self._earliest(year), year))
                latest = max(latest, year, self.report.year)
        if not days:
            return None
        arose, first_year = min(days)
        return CorrectionNotice(
            self.report,
            [*(text for text, _ in declared.values() if text), *sentences.values()],
            deadline(arose),
            latest,
            any(each.rule in _OF_CLAUSE_46 for each in sentences),
            first_year,
        )

    def _retirements(self, result: SiteResult) -> Iterator[tuple[Ground, date]]:
        """An engine that left during the year is still in its figures, but the deadline runs."""
        ongoing = self.footprint.engines - {
            each.number
            for each in self.plant.engines
            if each.retired and each.retired.year <= self.report.year
        }
        for engine in (each.engine for each in result.engines):
            day = engine.retired
            if day and day < date(result.year, 12, 31) and engine.number in ongoing:
                yield Ground("engine-removed", engine.number), day

    def _declared(self, plant: Plant, last_year: int) -> Iterator[tuple[int, tuple[str, Any]]]:
        """What the engineer has recorded since the report was issued."""
        known = {
            (each.year, each.circumstance, each.circumstance_date) for each in self.plant.reports
        }
        for each in plant.reports:
            entered = each.circumstance, each.circumstance_date
            if any(entered) and (each.year, *entered) not in known and each.year <= last_year:
                yield each.year, entered

    def _foreseen(self, ground: Ground, year: int) -> bool:
        """The report itself says that the engine or source was retired in its year."""
        if ground.rule not in ("engine-removed", "source-removed") or year == self.report.year:
            return False
        last = self.report.year
        if ground.rule == "source-removed":
            for source in self.plant.other_sources:
                if source.number == ground.source:
                    return source.until_year == last
        key = "number" if ground.rule == "engine-removed" else "stack"
        engines = [each for each in self.plant.engines if getattr(each, key) == ground.source]
        return all(each.retired and each.retired.year <= last for each in engines)

    def _arose(
        self,
        ground: Ground,
        of_the_year: list[Ground],
        result: SiteResult,
        declared: Mapping[int, tuple[str, date | None]],
    ) -> date:
        """The recorded day; else the earliest possible, or for a year's mass its end (ours)."""
        recorded = declared.get(result.year, ("", None))[1]
        days = [day for each in of_the_year if (day := _engine_day(each, result))]
        if day := _engine_day(ground, result) or recorded:
            return day
        if days and not ground.trait:  # it comes with the engines that came or went
            return min(days)
        if ground.rule in _OF_THE_YEARS_MASS:
            return max(date(result.year, 12, 31), self._earliest(result.year))
        return self._earliest(result.year)

    def _earliest(self, year: int) -> date:
        is_later = year > self.report.year
        return date(year, 1, 1) if is_later else timezone.localdate(self.report.issued_at)


def _identity(ground: Ground) -> Ground:
    return replace(ground, issued=None, today=None)


def _engine_day(ground: Ground, result: SiteResult) -> date | None:
    """An engine that is older than the year was overlooked, on a day that nobody recorded."""
    if ground.rule not in ("engine-added", "engine-removed"):
        return None
    engine = next((each for each in result.plant.engines if each.number == ground.source), None)
    if engine is None:
        return None
    if ground.rule == "engine-removed":
        return engine.retired
    is_new = engine.commissioned and engine.commissioned.year == result.year
    return engine.commissioned if is_new else None


def _eventful_years(plant: Plant, first: int, last: int) -> list[int]:
    """The first and the last, and those between in which anything was recorded."""
    years: set[int | None] = {first, last}
    for engine in plant.engines:
        years |= {record.year for record in engine.years}
        years |= {day.year for day in (engine.commissioned, *engine.overhauls) if day}
    limited: list[OtherSourceData | AbatementData] = [*plant.other_sources]
    limited += (each for engine in plant.engines for each in engine.abatement)
    years |= {each.from_year for each in limited}
    years |= {each.until_year + 1 for each in limited if each.until_year}
    dated: list[Dated] = [plant.site, *plant.stacks, *plant.run_groups, *plant.engines]
    for record in (*dated, *plant.other_sources):
        years |= {entry[UNTIL] + 1 for entry in record.earlier}
    return sorted(year for year in years if year and first <= year <= last)


def _issued_footprint(results: Mapping[str, Any]) -> Footprint:
    sources = (s for s in results["stacks"] + results["other_sources"] if s.get("kind") != "mobile")
    return Footprint(
        engines=frozenset(engine["number"] for engine in results["engines"]),
        g_s={s["number"]: {c: e["g_s"] for c, e in s["substances"].items()} for s in sources},
        t_yr={code: emission["t_yr"] for code, emission in results["totals"].items()},
    )


def _footprint(result: SiteResult) -> Footprint:
    sources = {each.number: each.substances for each in result.stationary_sources if each.number}
    permits = Permits(result.plant.permits, result.year)
    permitted = {code: allowed_t(p) for code in result.totals if (p := permits.of_site(code))}
    return Footprint(
        engines=frozenset(engine.engine.number for engine in result.engines),
        g_s={n: {code: e.g_s for code, e in emitted.items()} for n, emitted in sources.items()},
        t_yr={code: e.t_yr for code, e in result.totals.items() if e.t_yr is not None},
        traits=traits(result.plant, result.reference, result.year),
        permitted_t_yr=permitted,
        permitted_g_s={(p.source, p.substance): p.g_s for p in permits if p.g_s is not None},
    )
