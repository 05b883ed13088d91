"""Checks on a calculated year, one small function each."""

from collections.abc import Iterator

from ._fuel_checks import fuel_findings, span, specific_fuel_g_kwh, within_ratio
from ._source_checks import STACK_REQUISITES, entry_findings, missing, velocity_findings
from ._sources import other_source
from ._test_checks import findings_of_tests
from .abatement import abatement_findings
from .exhaust import estimated_flow
from .findings import Finding
from .plant import EngineData, Plant
from .reference import Reference
from .results import EngineResult, OtherSourceResult, StackResult
from .service import tonnes

_ORGANISATION_REQUISITES = ("inn", "ogrn", "okved", "address")
_SITE_REQUISITES = (
    *("code", "category", "address", "town"),
    *("activity", "surroundings", "protection_zone", "responsible", "preparers"),
)


def paperwork_findings(plant: Plant) -> Iterator[Finding]:
    if plant.organisation is None:
        yield Finding("missing-requisite", None, "name", facts={"fields": ("name",)})
    else:
        # A sole trader holds no post, and signs in their own name.
        signs = () if plant.organisation.is_sole_trader else ("head_position", "head_name")
        yield from missing(plant.organisation, (*_ORGANISATION_REQUISITES, *signs))
    yield from missing(plant.site, _SITE_REQUISITES)


def engine_findings(result: EngineResult, reference: Reference, year: int) -> Iterator[Finding]:
    yield from _engine_inputs(result)
    yield from _overhauls(result.engine)
    yield from fuel_findings(result, reference, year)
    yield from _flow(result, reference)
    yield from findings_of_tests(result, reference, year)
    yield from abatement_findings(result.engine, year, reference.technologies)


def idle_engine_findings(engine: EngineData, year: int) -> Iterator[Finding]:
    """Fuel burnt by an engine that is out of service would drop out of the totals unseen."""
    record = engine.record_for(year)
    if record and record.fuel:
        retired = engine.retired is not None and engine.retired.year < year
        field_name = "retired" if retired else "commissioned"
        yield Finding(
            "fuel-outside-service",
            engine,
            field_name,
            engine,
            {"year": year, "fuel_t": tonnes(record.fuel, record).value, **span(engine)},
        )


def stack_findings(result: StackResult, reference: Reference) -> Iterator[Finding]:
    yield from missing(result.stack, STACK_REQUISITES)
    yield from velocity_findings(result.stack, result.velocity_m_s, reference)


def source_findings(result: OtherSourceResult, year: int) -> Iterator[Finding]:
    return entry_findings(other_source(result), year)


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
    yield from missing(engine, [name for name, is_needed in needed.items() if is_needed])


def _overhauls(engine: EngineData) -> Iterator[Finding]:
    since = None if engine.brought_from else engine.commissioned
    for day in engine.overhauls:
        if since and day < since:
            yield Finding(
                "overhaul-outside-service",
                engine,
                "commissioned",
                engine,
                {"day": day, **span(engine)},
            )
        elif engine.retired and day > engine.retired:
            yield Finding(
                "overhaul-outside-service", engine, "retired", engine, {"day": day, **span(engine)}
            )


def _flow(result: EngineResult, reference: Reference) -> Iterator[Finding]:
    engine, exhaust, coefficients = result.engine, result.exhaust, reference.coefficients
    if exhaust is None or exhaust.estimate:
        return
    gas, fuel_g_kwh = exhaust.gas, specific_fuel_g_kwh(engine, coefficients)
    expected = estimated_flow(fuel_g_kwh, engine.power_kw, gas.temp_c, "physical", coefficients)
    if not within_ratio(gas.flow_m3_s, expected.value, coefficients["flow_ratio"]):
        facts = {"flow": gas.flow_m3_s, "power_kw": engine.power_kw, "expected": expected.value}
        if exhaust.flow_test:
            yield Finding("flow-implausible", exhaust.flow_test, "gas_flow_m3_s", engine, facts)
        else:
            yield Finding("flow-implausible", engine, "exhaust_flow_m3_s", engine, facts)
