"""What a clause asks for and a site lacks: one small function for each clause.

Each returns None where its clause does not apply to the site.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext

from calculations.method._measured import cleaning_units, measurements, unmeasured_behind_cleaning
from calculations.method.plant import EmissionTestData, EngineData, OtherSourceData, Record
from calculations.method.reference import POLLUTANTS
from calculations.method.results import SiteResult
from calculations.method.samples import LEAST_SAMPLES, regimes, sampled

from ..wording._organisation import legal_form


@dataclass(frozen=True)
class Target:
    """Where a lack is settled."""

    label: str
    route: str
    pk: int | None
    field: str = ""
    number: str = ""  # of the engine or source, the same in every language


@dataclass(frozen=True)
class Lack:
    code: str
    message: str
    targets: Sequence[Target]


Lacks = list[Lack] | None


def _lack(code: str, message: str, targets: Iterable[Target]) -> list[Lack]:
    listed = list(targets)
    return [Lack(code, message, listed)] if listed else []


def _on_site(result: SiteResult, route: str, field: str = "") -> list[Target]:
    return [Target("", route, result.plant.site.id, field)]


def _unless(met: object, code: str, message: str, targets: Iterable[Target]) -> list[Lack]:
    return [] if met else _lack(code, message, targets)


def _of_engine(engine: EngineData, route: str, record: Record | None, field: str = "") -> Target:
    label = gettext("Engine %(number)s") % {"number": engine.number}
    return Target(label, route, (record or engine).id, field, engine.number)


def _of_source(source: OtherSourceData, field: str) -> Target:
    label = gettext("Source %(number)s") % {"number": source.number}
    return Target(label, "other-source-edit", source.id, field, source.number)


def _of_tests(tests: Iterable[tuple[EngineData, EmissionTestData]], field: str) -> Iterator[Target]:
    return (_of_engine(engine, "test-edit", test, field) for engine, test in tests)


def _is_attached(result: SiteResult, kind: str, *words: str) -> bool:
    """An attachment of no stated kind is known by its title."""
    attached = [each for each in result.plant.attachments if each.year in (None, result.year)]
    titles = " ".join(each.title.casefold() for each in attached if not each.kind)
    return any(each.kind == kind for each in attached) or any(word in titles for word in words)


def decision(result: SiteResult) -> Lacks:
    return _unless(
        result.plant.details_for(result.year).decision,
        "decision",
        gettext("Name the order that set the inventory's dates and its responsible official."),
        _on_site(result, "report-details", "decision"),
    )


def every_source(result: SiteResult) -> Lacks:
    return _unless(
        result.other_sources or not result.engines,
        "only-engines",
        gettext(
            "Only engines are entered. Nearly every site also has a fuel tank, and every source "
            "counts."
        ),
        _on_site(result, "other-sources"),
    )


def mobile_sources(result: SiteResult) -> Lacks:
    if not result.mobile_sources:
        return None
    return _lack(
        "mobile-details",
        gettext("Table 3.8 needs the speed, the fuel and the hours."),
        (
            _of_source(source, empty[0])
            for source in (other.source for other in result.mobile_sources)
            if (
                empty := [
                    n
                    for n in ("speed_km_h", "fuel_kind", "hours")
                    if getattr(source, n) in (None, "")
                ]
            )
        ),
    )


def running_regimes(result: SiteResult) -> Lacks:
    worked = [(each.engine, each.record) for each in result.engines if each.record]
    worked = [(engine, record) for engine, record in worked if record.fuel]
    return [
        *_lack(
            "hours",
            gettext("Enter the hours in the year and a day, or table 3.1 will say “no data”."),
            (
                _of_engine(engine, "fuel-grid", result.plant.site, f"{engine.id}.hours")
                for engine, record in worked
                if None in (record.hours, record.hours_per_day)
            ),
        ),
        *_lack(
            "standby-regimes",
            gettext(
                "A standby set has test runs as well as its running in an outage. Enter them as a "
                "regime."
            ),
            (
                _of_engine(engine, "regimes-edit", record)
                for engine, record in worked
                if engine.use == "emergency" and not record.regimes
            ),
        ),
        *_lack(
            "standby-short-runs",
            gettext(
                "A standby set's g/s is lowered for short runs, yet in an outage it runs for "
                "longer. Clear the longest run here, and give it for the regime of test runs."
            ),
            (
                _of_engine(each.engine, "engine-edit", None, "longest_run_min")
                for each in result.engines
                if each.engine.use == "emergency" and each.short_run
            ),
        ),
        *_lack(
            "source-hours",
            gettext("Enter the hours in the year and a day, or table 3.1 will say “no data”."),
            (
                _of_source(source, "hours")
                for source in (other.source for other in result.other_sources)
                if not source.tank and None in (source.hours, source.hours_per_day)
            ),
        ),
        *_lack(
            "regime-above-power",
            gettext(
                "A regime's load is above the operating power, so the operating power is taken. "
                "Correct one of the two."
            ),
            (
                _of_engine(engine, "regimes-edit", record)
                for engine, record in worked
                if any(regime.power_kw > engine.power_kw for regime in record.regimes)
            ),
        ),
    ]


def site_map(result: SiteResult) -> Lacks:
    drawn = result.plant.map
    kinds = {shape.kind for shape in drawn.shapes} if drawn else set()
    checks = {
        "boundary": ("boundary" in kinds, gettext("Draw the site's boundary.")),
        "buildings": (
            "building" in kinds or result.plant.plan,
            gettext("Draw the buildings, or lay the site plan under the map."),
        ),
        "housing": ("housing" in kinds, gettext("Draw the nearest housing.")),
        "zone": (
            "zone" in kinds,
            gettext("Draw the sanitary protection zone, if the site must have one."),
        ),
        "routes": (
            kinds & {"route", "parking"} or not result.mobile_sources,
            gettext("Draw the routes and parking places of the mobile sources."),
        ),
        "system": (
            drawn
            and drawn.system
            and (drawn.tie or drawn.system.upper().startswith(("МСК", "MSK"))),
            gettext(
                "Name the coordinate system and, unless it is the cadastre's, its tie to that."
            ),
        ),
    }
    return [
        lack
        for name, (met, message) in checks.items()
        for lack in _unless(met, f"map-{name}", message, _on_site(result, "site-map"))
    ]


def justification(result: SiteResult) -> Lacks:
    return _lack(
        "calculation-ground",
        gettext(
            "An organised source is calculated only on a ground that the order allows. Choose it."
        ),
        (
            _of_source(source, "calculation_ground")
            for source in (other.source for other in result.other_sources)
            if source.kind == "organised" and not source.calculation_ground
        ),
    )


def seasons(result: SiteResult) -> Lacks:
    return [] if result.plant.site.seasons else None


def cleaning(result: SiteResult) -> Lacks:
    fitted = [each for each in result.engines if cleaning_units(each, result)]
    if not fitted:
        return None
    return [
        *_lack(
            "cleaning-unmeasured",
            gettext(
                "Behind a cleaning unit only measurement is allowed, yet some emissions are "
                "calculated. Add a measurement taken after cleaning, or mark a device that is part "
                "of the engine as built in."
            ),
            (
                _of_engine(each.engine, "engine", None)
                for each in fitted
                if unmeasured_behind_cleaning(each)
            ),
        ),
        *_lack(
            "cleaning-details",
            gettext(
                "Table 3.6 needs the design efficiency and the required share of running time."
            ),
            (
                _of_engine(each.engine, "abatement-edit", unit, "design_coverage_pct")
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
    attach = _on_site(result, "attachment-add", "kind")
    return [
        *_lack(
            "laboratory",
            gettext("Name the laboratory and its certificate of accreditation."),
            _of_tests((pair for pair in used if not pair[1].laboratory), "laboratory"),
        ),
        *_lack(
            "procedure",
            gettext("Name the procedure of measurement."),
            _of_tests((pair for pair in used if not pair[1].procedure), "procedure"),
        ),
        *_unless(
            _is_attached(result, "accreditation", "аккредит", "accredit"),
            "certificate",
            gettext("Attach the laboratory's certificate of accreditation, with its scope."),
            attach,
        ),
        *_unless(
            _is_attached(result, "protocol", "протокол", "protocol"),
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
        *_lack(
            "few-samples",
            gettext(
                "A regime has fewer than three samples. With no cycle, enter each sample as a mode "
                "at the same load."
            ),
            _of_tests(few, "modes"),
        ),
        *_lack(
            "not-dry",
            gettext(
                "A concentration cannot be brought to dry gas at normal conditions. Enter the gas "
                "flow, its temperature and its water vapour."
            ),
            _of_tests(wet, "water_vapour_g_m3"),
        ),
    ]


def listed_method(result: SiteResult) -> Lacks:
    if all(
        m.tested and m.annual_basis != "tables" for e in result.engines for m in e.methods.values()
    ):
        return None
    edition = result.reference.edition
    return _unless(
        edition.list_entry,
        "list-entry",
        gettext(
            "It is not known whether the method is on the ministry's list. Check the list; an "
            "administrator then enters the entry, and the report cites it."
        ),
        [Target(edition.name, "admin:calculations_edition_changelist", None)],
    )


def working(result: SiteResult) -> Lacks:
    entered = any(not each.source.tank for each in (*result.other_sources, *result.mobile_sources))
    return _unless(
        not entered or _is_attached(result, "calculation", "расчет", "расчёт", "calculation"),
        "calculations",
        gettext("Attach the calculations of the sources whose emissions were entered as results."),
        _on_site(result, "attachment-add", "kind"),
    )


def gas_parameters(result: SiteResult) -> Lacks:
    exhausts = [(each.engine, each.exhaust) for each in result.engines if each.exhaust]
    if not result.engines:
        return None
    return [
        *_lack(
            "flow-estimated",
            gettext(
                "The exhaust flow is estimated. Enter it from a measurement or from the maker's or "
                "the design documents."
            ),
            (
                _of_engine(e, "engine-edit", None, "exhaust_flow_m3_s")
                for e, gas in exhausts
                if gas.estimate
            ),
        ),
        *_lack(
            "temperature-assumed",
            gettext(
                "The exhaust temperature is assumed. Enter it from a measurement or from the "
                "documents."
            ),
            (
                _of_engine(e, "engine-edit", None, "exhaust_temp_c")
                for e, gas in exhausts
                if gas.temp_assumed
            ),
        ),
    ]


def business(result: SiteResult) -> Lacks:
    organisation = result.plant.organisation
    if organisation is None:
        return []

    def to(field: str) -> list[Target]:
        return [Target("", "organisation-edit", organisation.id, field)]

    return [
        *_unless(
            legal_form(organisation),
            "legal-form",
            gettext("Enter the legal form."),
            to("legal_form"),
        ),
        *_unless(
            organisation.identity_document or not organisation.is_sole_trader,
            "identity-document",
            gettext("Enter the sole trader's identity document."),
            to("identity_document"),
        ),
        *_unless(
            result.plant.details_for(result.year).output,
            "output",
            gettext("State the design and the actual output of goods or services."),
            _on_site(result, "report-details", "output"),
        ),
    ]


def previous_inventory(result: SiteResult, *, is_on_record: bool, has_changed: bool) -> Lacks:
    if is_on_record:
        message = gettext(
            "The report lists what has changed since the previous inventory. Add the causes."
        )
    else:
        message = gettext(
            "Say when the previous inventory was made and what has changed, or that this is the "
            "first."
        )
    return _unless(
        result.plant.details_for(result.year).previous_inventory
        or (is_on_record and not has_changed),
        "previous-inventory",
        message,
        _on_site(result, "report-details", "previous_inventory"),
    )
