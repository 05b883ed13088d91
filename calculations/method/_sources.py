"""Every kind of source as one kind of thing: `Source`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ._together import Fleet
from .exhaust import Gas, mixed
from .plant import OtherSourceData, StackData
from .results import Emission, EngineResult, OtherSourceResult, Source, Unit
from .tanks import displaced_m3_s
from .totals import ZERO, total


def fleet_total(fleet: Fleet, others: Sequence[OtherSourceResult] = ()) -> dict[str, Emission]:
    """Annual masses all add up. Peaks do so only over the engines that run together."""
    if len(fleet.engines) == 1 and not others:
        return dict(fleet.engines[0].substances)
    summed = (
        total([("", result.substances) for result in fleet.engines], {}) if fleet.engines else {}
    )
    of_engines = {code: _with_peaks(fleet, code, mass) for code, mass in summed.items()}
    return total([("", of_engines), *(("", other.substances) for other in others)], {})


def _with_peaks(fleet: Fleet, code: str, mass: Emission) -> Emission:
    return replace(
        mass,
        g_s=fleet.peak(lambda result: result.substances[code].g_s),
        generated_g_s=fleet.peak(lambda result: result.substances[code].generated_g_s),
    )


def flowing(fleet: Fleet) -> list[EngineResult]:
    """The engines whose flows make up their stack's."""
    return fleet.busiest(lambda result: result.exhaust.gas.flow_m3_s if result.exhaust else ZERO)


def sampled(fleet: Fleet, code: str) -> list[EngineResult]:
    """The engines that give the largest rate while running; of equals, those with less gas."""
    return fleet.busiest(
        lambda result: result.running_g_s(code),
        tie_break=lambda result: -result.exhaust.gas.normal_flow_m3_s if result.exhaust else ZERO,
    )


def _gas_of(engines: Sequence[EngineResult]) -> list[Gas] | None:
    streams = [result.exhaust.gas for result in engines if result.exhaust]
    return streams if len(streams) == len(engines) else None


def _concentration_mg_nm3(fleet: Fleet, code: str) -> Decimal | None:
    """What a sample of the running exhaust would show (ours)."""
    engines = sampled(fleet, code)
    streams = _gas_of(engines)
    g_s = sum((result.running_g_s(code) for result in engines), ZERO)
    return mixed(streams).concentration_mg_m3(g_s) if streams else None


def stack_source(
    stack: StackData, engines: Sequence[EngineResult], at_once: Mapping[str, int]
) -> Source:
    fleet = Fleet(engines, at_once)
    streams = _gas_of(engines) and _gas_of(flowing(fleet))
    gas = mixed(streams) if streams else None
    substances = fleet_total(fleet)
    return Source(
        record=stack,
        kind="organised",
        flow_m3_s=gas.flow_m3_s if gas else None,
        temp_c=gas.temp_c if gas else None,
        substances=substances,
        mg_nm3={code: _concentration_mg_nm3(fleet, code) for code in substances},
        units=tuple(map(_engine_unit, engines)),
        **_shared(stack),
    )


def _engine_unit(result: EngineResult) -> Unit:
    engine, record = result.engine, result.record
    return Unit(
        record=engine,
        section_number=engine.section_number,
        section=engine.section,
        hours=record.hours if record else None,
        hours_per_day=record.hours_per_day if record else None,
        substances=result.substances,
        has_annual_mass=result.fuel is not None,
        engine=result,
    )


def flow_of(source: OtherSourceData) -> Decimal | None:
    if source.flow_m3_s is None and source.tank and source.kind == "organised":
        return displaced_m3_s(source.tank)
    return source.flow_m3_s


def other_source(result: OtherSourceResult) -> Source:
    source, gas = result.source, result.gas
    unit = Unit(
        record=source,
        count=source.count,
        hours=source.hours,
        hours_per_day=source.hours_per_day,
        substances=result.substances,
        has_annual_mass=any(mass.t_yr is not None for mass in result.substances.values()),
        tank=result.tank,
    )
    return Source(
        record=source,
        kind=source.kind,
        count=source.count,
        x2_m=source.x2_m,
        y2_m=source.y2_m,
        width_m=source.width_m,
        flow_m3_s=flow_of(source),
        temp_c=source.temp_c,
        substances=result.substances,
        mg_nm3={
            code: gas.concentration_mg_m3(mass.g_s) if gas else None
            for code, mass in result.substances.items()
        },
        units=(unit,),
        **_shared(source),
    )


def _shared(record: StackData | OtherSourceData) -> dict[str, Any]:
    names = ("number", "name", "height_m", "diameter_m", "x_m", "y_m")
    outlet = ("mouth_length_m", "mouth_width_m", "tilt_deg", "azimuth_deg")
    return {name: getattr(record, name) for name in (*names, *outlet)}
