"""Checks on a calculated year, one small function each."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from . import cycles
from .abatement import abatement_findings
from .findings import Finding
from .plant import EmissionTestData, EngineData, Plant, Record, StackData
from .reference import Reference
from .results import EngineResult, OtherSourceResult, StackResult
from .service import hours_in

_ORGANISATION_REQUISITES = ("inn", "ogrn", "okved", "address", "head_position", "head_name")
_SITE_REQUISITES = (
    *("code", "category", "address", "town"),
    *("activity", "surroundings", "protection_zone", "responsible", "preparers"),
)
_STACK_REQUISITES = ("height_m", "diameter_m", "x_m", "y_m")
_SOURCE_REQUISITES = {
    "organised": ("method", *_STACK_REQUISITES, "flow_m3_s", "temp_c"),
    "unorganised": ("method", "height_m", "x_m", "y_m"),
    "mobile": ("method",),
}


def paperwork_findings(plant: Plant) -> Iterator[Finding]:
    if plant.organisation is None:
        yield Finding("missing-requisite", None, "name", facts={"fields": ("name",)})
    else:
        yield from _missing(plant.organisation, _ORGANISATION_REQUISITES)
    yield from _missing(plant.site, _SITE_REQUISITES)


def engine_findings(result: EngineResult, reference: Reference, year: int) -> Iterator[Finding]:
    yield from _engine_inputs(result)
    yield from _fuel(result, reference, year)
    yield from _tests(result, reference, year)
    yield from abatement_findings(result.engine, year, reference.technologies)


def idle_engine_findings(engine: EngineData, year: int) -> Iterator[Finding]:
    """Fuel burnt by an engine that is out of service would drop out of the totals unseen."""
    record = engine.record_for(year)
    if record and record.fuel:
        retired = engine.retired is not None and engine.retired.year < year
        field_name = "retired" if retired else "commissioned"
        yield Finding("fuel-outside-service", engine, field_name, engine, {"year": year})


def stack_findings(result: StackResult, reference: Reference) -> Iterator[Finding]:
    yield from _missing(result.stack, _STACK_REQUISITES)
    yield from _velocity(result.stack, result.velocity_m_s, reference)


def source_findings(result: OtherSourceResult, year: int) -> Iterator[Finding]:
    source = result.source
    if not result.substances:
        yield Finding("missing-source-figures", source, "emissions", facts={"year": year})
    yield from _missing(source, _SOURCE_REQUISITES[source.kind])


def _missing(record: Record, names: Sequence[str]) -> Iterator[Finding]:
    missing = tuple(name for name in names if getattr(record, name) in (None, ""))
    if missing:
        engine = record if isinstance(record, EngineData) else None
        yield Finding("missing-requisite", record, missing[0], engine, {"fields": missing})


def _engine_inputs(result: EngineResult) -> Iterator[Finding]:
    engine, group = result.engine, result.group
    if group.uncertain:
        yield Finding("group-uncertain", engine, "group", engine, {"group": group.group})
    if not engine.stack:
        yield Finding("missing-stack", engine, "stack", engine)
    if result.exhaust is None:
        yield Finding("missing-flow", engine, "specific_fuel_g_kwh", engine)
    needed = {
        "group_reason": group.set_by_engineer and not group.is_only_fit,
        "foreign_basis": engine.foreign_reduction,
    }
    yield from _missing(engine, [name for name, is_needed in needed.items() if is_needed])


def _fuel(result: EngineResult, reference: Reference, year: int) -> Iterator[Finding]:
    engine, record, fuel = result.engine, result.record, result.fuel
    if record is None or fuel is None:
        yield Finding("missing-fuel", engine, "fuel", engine, {"year": year})
        return
    if fuel.split_estimated and record.fuel:
        yield Finding("overhaul-split-estimated", record, "fuel_before_overhaul", engine)
    if record.fuel_before_overhaul is not None and not result.service.is_split:
        yield Finding("overhaul-split-unused", record, "fuel_before_overhaul", engine)
    hours = Decimal(hours_in(year)) if record.hours is None else record.hours
    bases = {method.annual_basis for method in result.methods.values()}
    if "load-hours" in bases:
        at_load = sum((load.hours for load in record.load_hours), Decimal(0))
        if record.hours is None:
            hours = at_load
        elif at_load != hours:
            facts = {"at_load": at_load, "hours": hours}
            yield Finding("load-hours-mismatch", record, "load_hours", engine, facts)
    if bases & {"load-hours", "cycle-hours"} and hours and not record.fuel:
        yield Finding("hours-without-fuel", record, "fuel", engine, {"hours": hours})
    most_g_kwh = reference.coefficients["implausible_fuel_g_kwh"]
    most_t = most_g_kwh * engine.rated_power_kw * hours / 1_000_000
    if fuel.total_t.value > most_t:
        facts = {"fuel_t": fuel.total_t.value, "most_t": most_t, "hours": hours}
        yield Finding("fuel-implausible", record, "fuel", engine, facts)


def _tests(result: EngineResult, reference: Reference, year: int) -> Iterator[Finding]:
    engine = result.engine
    used = {p: method.tested for p, method in result.methods.items() if method.tested}
    for test in engine.tests:
        own = [tested for tested in used.values() if tested.test is test]
        if not own:
            continue
        if _predates_overhaul(test, engine, year):
            yield Finding("test-before-overhaul", test, "date", engine)
        if own[0].beyond_range:  # every pollutant of a test has the same modes
            points = own[0].curve.points
            facts = {"lowest_kw": points[0].power_kw, "highest_kw": points[-1].power_kw}
            yield Finding("beyond-test-range", test, "modes", engine, facts)
        if test.cycle and not cycles.follows(test, reference.cycles[test.cycle]):
            yield Finding("test-cycle-changed", test, "cycle", engine)
    from_tables = tuple(p for p, tested in used.items() if tested.annual_t is None)
    if result.record and from_tables:
        yield Finding(
            "annual-from-tables", result.record, "load_hours", engine, {"pollutants": from_tables}
        )


def _predates_overhaul(test: EmissionTestData, engine: EngineData, year: int) -> bool:
    return any(test.date < day for day in engine.overhauls if day.year <= year)


def _velocity(
    stack: StackData, velocity_m_s: Decimal | None, reference: Reference
) -> Iterator[Finding]:
    lowest = reference.coefficients["lowest_velocity_m_s"]
    highest = reference.coefficients["highest_velocity_m_s"]
    if velocity_m_s is not None and not lowest <= velocity_m_s <= highest:
        facts = {"velocity": velocity_m_s, "lowest": lowest, "highest": highest}
        yield Finding("velocity-implausible", stack, "diameter_m", facts=facts)
