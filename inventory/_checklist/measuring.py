"""The clauses on measurements and gas cleaning."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext

from calculations.method._measured import cleaning_units, measurements, unmeasured_behind_cleaning
from calculations.method.plant import EmissionTestData, EngineData
from calculations.method.reference import POLLUTANTS
from calculations.method.results import SiteResult
from calculations.method.samples import LEAST_SAMPLES, regimes, sampled

from .lacks import Lacks, Target, is_attached, lack_of, of_engine, on_site, unless


def cleaning(result: SiteResult) -> Lacks:
    fitted = [each for each in result.engines if cleaning_units(each, result)]
    if not fitted:
        return None
    return [
        *lack_of(
            "cleaning-unmeasured",
            gettext(
                "After a cleaning unit only measurement is allowed, yet some emissions are "
                "calculated. Add a measurement taken after cleaning, or mark a device that is part "
                "of the engine as built in."
            ),
            (
                of_engine(each.engine, "engine", None)
                for each in fitted
                if unmeasured_behind_cleaning(each)
            ),
        ),
        *lack_of(
            "cleaning-details",
            gettext(
                "Table 3.6 needs the design efficiency and the required share of running time."
            ),
            (
                of_engine(each.engine, "abatement-edit", unit, "design_coverage_pct")
                for each in fitted
                for unit in cleaning_units(each, result)
                if not unit.design_efficiency_pct or unit.design_coverage_pct is None
            ),
        ),
    ]


def laboratory(result: SiteResult) -> Lacks:
    used = measurements(result, with_flows=True)
    if not used:
        return None
    attach = on_site(result, "attachment-add", "kind")
    return [
        *lack_of(
            "laboratory",
            gettext("Name the laboratory and its certificate of accreditation."),
            _of_tests((pair for pair in used if not pair[1].laboratory), "laboratory"),
        ),
        *lack_of(
            "procedure",
            gettext("Name the procedure of measurement."),
            _of_tests((pair for pair in used if not pair[1].procedure), "procedure"),
        ),
        *unless(
            is_attached(result, "accreditation", "аккредит", "accredit"),
            "certificate",
            gettext("Attach the laboratory's certificate of accreditation, with its scope."),
            attach,
        ),
        *unless(
            is_attached(result, "protocol", "протокол", "protocol"),
            "protocols",
            gettext("Attach the protocols of measurement and the records of sampling."),
            attach,
        ),
    ]


def samples(result: SiteResult) -> Lacks:
    used = measurements(result)
    if not used:
        return None
    repeat_pct = result.reference.coefficients["repeat_sample_pct"]
    few, wet = [], []
    for engine, test in used:
        found = [
            values.samples
            for regime in regimes(test, repeat_pct)
            for pollutant in POLLUTANTS
            if (values := sampled(test, regime, pollutant))
        ]
        if any(len(each) < LEAST_SAMPLES for each in found):
            few.append((engine, test))
        if any(s.is_wet or s.concentration_mg_m3 is None for each in found for s in each):
            wet.append((engine, test))
    return [
        *lack_of(
            "few-samples",
            gettext(
                "A mode has fewer than three samples. With no cycle, enter each sample as a mode "
                "at the same load."
            ),
            _of_tests(few, "modes"),
        ),
        *lack_of(
            "not-dry",
            gettext(
                "A concentration cannot be brought to dry gas at normal conditions. Enter the gas "
                "flow, its temperature and its water vapour."
            ),
            _of_tests(wet, "water_vapour_g_m3"),
        ),
    ]


def _of_tests(tests: Iterable[tuple[EngineData, EmissionTestData]], field: str) -> Iterator[Target]:
    return (of_engine(engine, "test-edit", test, field) for engine, test in tests)
