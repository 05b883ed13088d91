"""What of a site's year rests on measurement, and what order 871 wants to (clause 20)."""

from .plant import AbatementData, EmissionTestData, EngineData
from .results import EngineResult, SiteResult
from .service import applies_in


def measurements(
    site: SiteResult, *, with_flows: bool = False
) -> list[tuple[EngineData, EmissionTestData]]:
    """Those that give an emission and, `with_flows`, those that give only the gas."""
    found = []
    for each in site.engines:
        used = [method.tested.test for method in each.methods.values() if method.tested]
        if with_flows and each.exhaust:
            used += filter(None, (each.exhaust.flow_test, each.exhaust.temp_test))
        found += [
            (each.engine, test)
            for test in each.engine.tests
            if test.kind == "measurement" and any(test is other for other in used)
        ]
    return found


def cleaning_units(engine: EngineResult, site: SiteResult) -> list[AbatementData]:
    """Those fitted in the year, credited or not. A fuel measure or a built-in device is none."""
    return [
        measure
        for measure in engine.engine.abatement
        if applies_in(measure, site.year)
        and not measure.built_in
        and site.reference.technologies[measure.technology].kind == "device"
    ]


def unmeasured_behind_cleaning(engine: EngineResult) -> list[str]:
    """The pollutants whose figures do not come from a measurement taken after cleaning."""
    return [
        pollutant
        for pollutant, method in engine.methods.items()
        if not (
            method.source == "measurement" and method.tested and method.tested.test.after_cleaning
        )
    ]
