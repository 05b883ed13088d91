"""What clause 45 of order 871 watches for change: sources, equipment, regimes, fuel, cleaning."""

from collections.abc import Iterator
from decimal import Decimal

from ._as_filed import filed_coordinate, filed_height, filed_size
from .plant import EngineData, OtherSourceData, Plant, StackData
from .reference import Reference
from .service import applies_in, in_service

_Traits = Iterator[tuple[str, object]]


def traits(plant: Plant, reference: Reference, year: int) -> dict[tuple[str, str, str], object]:
    """For `Footprint.traits`. A value that is only filled in or cleared is no change."""
    plant = plant.as_in(year)
    engines = [each for each in plant.engines if in_service(each.commissioned, each.retired, year)]
    used = {engine.stack for engine in engines}
    sources: list[StackData | OtherSourceData] = [s for s in plant.stacks if s.number in used]
    sources += (s for s in plant.other_sources if s.kind != "mobile" and applies_in(s, year))
    at_once = {group.name: group.running_at_once for group in plant.run_groups}
    records = (
        *(("source", each.number, _of_source(each)) for each in sources),
        *(("engine", each.number, _of_engine(each, reference, year, at_once)) for each in engines),
    )
    return {
        (kind, number, name): value
        for kind, number, values in records
        for name, value in values
        if value not in (None, "")
    }


def _of_source(source: StackData | OtherSourceData) -> _Traits:
    """As the report prints them, so that a few centimetres call for nothing."""
    yield "height", filed_height(source.height_m)
    mouth = source.diameter_m, source.mouth_length_m, source.mouth_width_m
    yield "mouth", tuple(map(filed_size, mouth)) if mouth != (None,) * 3 else None
    if source.x_m is not None and source.y_m is not None:
        yield "position", (filed_coordinate(source.x_m), filed_coordinate(source.y_m))
    yield "tilt", (source.tilt_deg, source.azimuth_deg) if source.tilt_deg else ()
    if isinstance(source, OtherSourceData):
        yield "count", source.count
        if tank := source.tank:
            yield "tank", (tank.product, tank.construction, tank.volume_m3, tank.pump_m3_h)


def _of_engine(
    engine: EngineData, reference: Reference, year: int, at_once: dict[str, int]
) -> _Traits:
    yield "stack", engine.stack
    yield "model", "".join(filter(str.isalnum, engine.model.casefold()))
    yield "power", (engine.rated_power_kw, engine.power_kw)
    yield "together", at_once.get(engine.run_group, 0)
    averaging_min: Decimal = reference.coefficients["averaging_min"]
    yield "runs", min(engine.longest_run_min or averaging_min, averaging_min)
    if record := engine.record_for(year):
        yield "regimes", {(each.power_kw, each.longest_run_min) for each in record.regimes} or None
    for trait, kind in (("cleaning", "device"), ("fuel", "fuel")):
        yield (
            trait,
            sorted(
                (each.technology, sorted(each.efficiency_pct.items()))
                for each in engine.abatement
                if applies_in(each, year) and reference.technologies[each.technology].kind == kind
            ),
        )
