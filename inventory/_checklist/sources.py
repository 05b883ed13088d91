"""The clauses on the sources, their regimes and their calculation."""

from django.utils.translation import gettext

from calculations.method.results import SiteResult

from .lacks import Lacks, Target, is_attached, lack_of, of_engine, of_source, on_site, unless


def every_source(result: SiteResult) -> Lacks:
    return unless(
        result.other_sources or not result.engines,
        "only-engines",
        gettext(
            "Only engines are entered. Nearly every site also has a fuel tank, and every source "
            "counts."
        ),
        on_site(result, "other-sources"),
    )


def mobile_sources(result: SiteResult) -> Lacks:
    if not result.mobile_sources:
        return None
    return lack_of(
        "mobile-details",
        gettext("Table 3.8 needs the speed, the fuel and the hours."),
        (
            of_source(source, empty[0])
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
    short = {each.engine.number for each in result.engines if each.short_run}
    return [
        *lack_of(
            "hours",
            gettext("Enter the hours in the year and a day, or table 3.1 will say “no data”."),
            (
                of_engine(engine, "fuel-grid", result.plant.site, f"{engine.id}.{empty[0]}")
                for engine, record in worked
                if (empty := [n for n in ("hours", "hours_per_day") if getattr(record, n) is None])
            ),
        ),
        *lack_of(
            "standby-regimes",
            gettext(
                "A standby set has test runs as well as its running in an outage. Enter them as a "
                "regime."
            ),
            (
                of_engine(engine, "regimes-edit", record)
                for engine, record in worked
                if engine.use == "emergency" and not record.regimes and engine.number not in short
            ),
        ),
        *lack_of(
            "standby-short-runs",
            gettext(
                "A standby set's g/s is lowered for short runs, yet in an outage it runs for "
                "longer. Clear the longest run here, and give it for the regime of test runs."
            ),
            (
                of_engine(each.engine, "engine-edit", None, "longest_run_min")
                for each in result.engines
                if each.engine.use == "emergency" and each.short_run
            ),
        ),
        *lack_of(
            "source-hours",
            gettext("Enter the hours in the year and a day, or table 3.1 will say “no data”."),
            (
                of_source(source, "hours")
                for source in (other.source for other in result.other_sources)
                if not source.tank and None in (source.hours, source.hours_per_day)
            ),
        ),
        *lack_of(
            "regime-above-power",
            gettext(
                "A regime's load is above the operating power, so the operating power is taken. "
                "Correct one of the two."
            ),
            (
                of_engine(engine, "regimes-edit", record)
                for engine, record in worked
                if any(regime.power_kw > engine.power_kw for regime in record.regimes)
            ),
        ),
    ]


def justification(result: SiteResult) -> Lacks:
    return lack_of(
        "calculation-ground",
        gettext(
            "An organised source is calculated only on a ground that the order allows. Choose it."
        ),
        (
            of_source(source, "calculation_ground")
            for source in (other.source for other in result.other_sources)
            if source.kind == "organised" and not source.calculation_ground
        ),
    )


def seasons(result: SiteResult) -> Lacks:
    return [] if result.plant.site.seasons else None


def listed_method(result: SiteResult) -> Lacks:
    if all(
        m.tested and m.annual_basis != "tables" for e in result.engines for m in e.methods.values()
    ):
        return None
    edition = result.reference.edition
    return unless(
        edition.list_entry,
        "list-entry",
        gettext(
            "It is not known whether the method is on the ministry's list. Check the list; an "
            "administrator then records its number, and the report cites it."
        ),
        [Target(edition.name, "admin:calculations_edition_changelist", None)],
    )


def working(result: SiteResult) -> Lacks:
    entered = any(not each.source.tank for each in (*result.other_sources, *result.mobile_sources))
    return unless(
        not entered or is_attached(result, "calculation", "расчет", "расчёт", "calculation"),
        "calculations",
        gettext("Attach the calculations of the sources whose emissions were entered as results."),
        on_site(result, "attachment-add", "kind"),
    )


def gas_parameters(result: SiteResult) -> Lacks:
    exhausts = [(each.engine, each.exhaust) for each in result.engines if each.exhaust]
    if not result.engines:
        return None
    return [
        *lack_of(
            "flow-estimated",
            gettext(
                "The exhaust flow is estimated. Enter it and the temperature from a measurement, "
                "or from the maker's or the design documents."
            ),
            (
                of_engine(e, "engine-edit", None, "exhaust_flow_m3_s")
                for e, gas in exhausts
                if gas.estimate
            ),
        ),
        *lack_of(
            "temperature-assumed",
            gettext(
                "The exhaust temperature is assumed. Enter it from a measurement or from the "
                "documents."
            ),
            (
                of_engine(e, "engine-edit", None, "exhaust_temp_c")
                for e, gas in exhausts
                if gas.temp_assumed and not gas.estimate
            ),
        ),
    ]
