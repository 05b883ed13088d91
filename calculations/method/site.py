"""A site's year: frozen inputs and reference data in; figures, working and findings out."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from . import _source_checks, checks
from ._numbering import numbering_findings
from ._sources import fleet_total, flow_of, other_source, stack_source
from ._tank_checks import balance_findings, tank_findings
from ._together import Fleet
from .engine import calculate_engine
from .exhaust import Gas
from .findings import Finding
from .plant import OtherSourceData, Plant, StackData, number_order
from .reference import Reference, TankTables
from .results import Emission, OtherSourceResult, SiteResult, Source, StackResult
from .service import applies_in, in_service
from .substances import no2_share
from .surroundings import position_findings
from .tanks import calculate_tank
from .totals import balances


def calculate(plant: Plant, reference: Reference, year: int) -> SiteResult:
    plant = plant.as_in(year)
    at_once = {group.name: group.running_at_once for group in plant.run_groups}
    findings = list(checks.paperwork_findings(plant))

    engines = []
    by_stack = defaultdict(list)
    # Sorted, so that even the last digit of a sum is the same in whatever order they were entered.
    for engine in sorted(plant.engines, key=lambda engine: number_order(engine.number)):
        if not in_service(engine.commissioned, engine.retired, year):
            findings += checks.idle_engine_findings(engine, year)
            continue
        result = calculate_engine(engine, plant.site, reference, year)
        engines.append(result)
        by_stack[engine.stack].append(result)
        findings += checks.engine_findings(result, reference, year)

    others = []
    for record in sorted(plant.other_sources, key=lambda source: number_order(source.number)):
        if applies_in(record, year):
            others.append(_other_source(record, plant.site.climate_zone, reference.tanks, year))
            findings += tank_findings(record, plant.site.climate_zone, reference.tanks, year)
        else:
            findings += _source_checks.idle_source_findings(record, year)
    findings += balance_findings(engines, others, year)
    stationary = [other for other in others if other.source.kind != "mobile"]
    mobile = [other for other in others if other.source.kind == "mobile"]
    unorganised = [other for other in others if other.source.kind == "unorganised"]

    stacks = [
        stack_source(stack, by_stack[stack.number], at_once)
        for stack in sorted(plant.stacks, key=lambda stack: number_order(stack.number))
        if stack.number in by_stack
    ]
    sources = sorted(
        (*stacks, *map(other_source, others)),
        key=lambda source: (source.kind == "mobile", number_order(source.number)),
    )
    for source in sources:
        findings += _source_checks.source_findings(source, reference, year)
    findings += numbering_findings(plant.site, [source.record for source in sources])
    standing = [source.record for source in sources if source.kind != "mobile"]
    findings += position_findings(plant.map, standing, reference)
    if not engines and not stationary:
        findings.append(Finding("no-sources", plant.site, "engines", facts={"year": year}))
    stackless = [stack_source(StackData(number=""), [each], at_once) for each in by_stack[""]]

    no_engines = Fleet((), at_once)
    totals = fleet_total(Fleet(engines, at_once), stationary)
    return SiteResult(
        year=year,
        plant=plant,
        reference=reference,
        no2_share=no2_share(plant.site, reference),
        engines=tuple(engines),
        stacks=tuple(map(_stack, stacks)),
        other_sources=tuple(stationary),
        mobile_sources=tuple(mobile),
        totals=totals,
        mobile_totals=fleet_total(no_engines, mobile),
        balances=balances(totals, fleet_total(no_engines, unorganised)),
        findings=tuple(sorted(findings, key=lambda finding: finding.level != "error")),
        sources=tuple(sorted((*sources, *stackless), key=lambda source: source.kind == "mobile")),
    )


def _stack(source: Source) -> StackResult:
    assert isinstance(source.record, StackData)
    return StackResult(
        source.record, source.engines, source.gas, source.velocity_m_s, source.substances
    )


def _other_source(
    source: OtherSourceData, zone: int | None, tables: TankTables, year: int
) -> OtherSourceResult:
    flow_m3_s, gas = flow_of(source), None
    if flow_m3_s is not None and source.temp_c is not None:
        gas = Gas(flow_m3_s, source.temp_c)
    substances = {
        e.substance: _uncleaned(e.g_s, e.t_yr)
        for e in sorted(source.emissions, key=lambda emission: emission.substance)
        if e.year == year
    }
    tank = calculate_tank(source.tank, source.count, zone, tables, year) if source.tank else None
    if tank:
        substances = {
            code: _uncleaned(vapour.g_s.value, vapour.t_yr.value if vapour.t_yr else None)
            for code, vapour in tank.substances.items()
        }
    result = OtherSourceResult(source, gas, None, substances, tank)
    return replace(result, velocity_m_s=other_source(result).velocity_m_s) if gas else result


def _uncleaned(g_s: Decimal, t_yr: Decimal | None) -> Emission:
    return Emission(g_s, g_s, t_yr, t_yr, to_cleaning_t_yr=None if t_yr is None else Decimal(0))
