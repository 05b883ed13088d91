"""A site's year: frozen inputs and reference data in; figures, working and findings out."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from . import checks
from .engine import calculate_engine
from .exhaust import Gas, mixed
from .findings import Finding
from .plant import OtherSourceData, Plant, StackData, number_order
from .reference import Reference
from .results import Emission, EngineResult, OtherSourceResult, SiteResult, StackResult
from .service import applies_in, in_service
from .substances import no2_share
from .totals import Part, balances, running_together, total


def calculate(plant: Plant, reference: Reference, year: int) -> SiteResult:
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

    stacks = [
        _stack(stack, by_stack[stack.number], at_once)
        for stack in sorted(plant.stacks, key=lambda stack: stack.number)
        if stack.number in by_stack
    ]
    for stack in stacks:
        findings += checks.stack_findings(stack, reference)

    others = [
        _other_source(source, year)
        for source in sorted(plant.other_sources, key=lambda source: number_order(source.number))
        if applies_in(source, year)
    ]
    for other in others:
        findings += checks.source_findings(other, year)
    stationary = [other for other in others if other.source.kind != "mobile"]
    mobile = [other for other in others if other.source.kind == "mobile"]
    unorganised = [other for other in others if other.source.kind == "unorganised"]
    if not engines and not stationary:
        findings.append(Finding("no-sources", plant.site, "engines", facts={"year": year}))

    totals = total(_engine_parts(engines) + _source_parts(stationary), at_once)
    return SiteResult(
        year=year,
        plant=plant,
        reference=reference,
        no2_share=no2_share(plant.site, reference),
        engines=tuple(engines),
        stacks=tuple(stacks),
        other_sources=tuple(stationary),
        mobile_sources=tuple(mobile),
        totals=totals,
        mobile_totals=total(_source_parts(mobile), at_once),
        balances=balances(totals, total(_source_parts(unorganised), at_once)),
        findings=tuple(sorted(findings, key=lambda finding: finding.level != "error")),
    )


def _engine_parts(engines: Iterable[EngineResult]) -> list[Part]:
    return [(result.engine.run_group, result.substances) for result in engines]


def _source_parts(sources: Iterable[OtherSourceResult]) -> list[Part]:
    return [("", result.substances) for result in sources]


def _stack(
    stack: StackData, engines: Sequence[EngineResult], at_once: Mapping[str, int]
) -> StackResult:
    streams = [(e.engine.run_group, e.exhaust.gas) for e in engines if e.exhaust]
    gas = None
    if len(streams) == len(engines):
        gas = mixed(running_together(streams, at_once, lambda stream: stream.flow_m3_s))
    substances = total(_engine_parts(engines), at_once)
    return StackResult(stack, tuple(engines), gas, _velocity(gas, stack.diameter_m), substances)


def _other_source(source: OtherSourceData, year: int) -> OtherSourceResult:
    gas = None
    if source.flow_m3_s is not None and source.temp_c is not None:
        gas = Gas(source.flow_m3_s, source.temp_c)
    substances = {
        e.substance: Emission(e.g_s, e.g_s, e.t_yr, e.t_yr, to_cleaning_t_yr=Decimal(0))
        for e in sorted(source.emissions, key=lambda emission: emission.substance)
        if e.year == year
    }
    return OtherSourceResult(source, gas, _velocity(gas, source.diameter_m), substances)


def _velocity(gas: Gas | None, diameter_m: Decimal | None) -> Decimal | None:
    return gas.velocity_m_s(diameter_m) if gas and diameter_m else None
