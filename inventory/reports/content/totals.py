"""The site's totals: the list of substances, table 3.7 and the mobile sources of table 3.8."""

from collections.abc import Iterator, Mapping
from dataclasses import astuple, fields

from django.utils.translation import gettext, pgettext

from calculations.method._seasons import seasonal_tonnes
from calculations.method.results import Balance, Emission, SiteResult
from calculations.method.totals import balance_sum, known_sum

from ...wording.figures import substance_name
from ..document import Cell, Column, Row, Span, Table, g_s_cell, t_yr_cell
from .cells import (
    annual,
    group,
    incomplete_notes,
    known,
    no_figures,
    optional,
    required,
    substance_columns,
    substance_label,
    substance_names,
    substance_span,
    total_label,
    unknown,
)


def substance_table(result: SiteResult) -> Table:
    rows: list[Row] = []
    for code, mass in result.totals.items():
        substance = result.reference.substances[code]
        limits = (
            *(substance.limit_once_mg_m3, substance.limit_daily_mg_m3),
            *(substance.limit_annual_mg_m3, substance.obuv_mg_m3, substance.hazard_class),
        )
        name = substance_name(substance, full=True)
        rows.append((code, name, *map(optional, limits), g_s_cell(mass.g_s), annual(mass.t_yr)))
    for label, codes in _closing_rows(result):
        masses = [result.totals[code] for code in codes]
        peak, year = known_sum(m.g_s for m in masses), known_sum(m.t_yr for m in masses)
        t_yr = annual(year, bold=True) if masses else t_yr_cell(None)
        rows.append(
            (Cell(label, columns=7, bold=True, align="left"), g_s_cell(peak, bold=True), t_yr)
        )
    notes = [gettext("Concentration limits are in mg/m³."), *incomplete_notes(result)]
    groups = [
        f"{each.code} ({', '.join(each.members)})"
        for each in result.reference.summation_groups
        if result.totals.keys() >= set(each.members)
    ]
    if groups:
        text = gettext(
            "Summation groups, with the codes of their substances: %(groups)s. They are not added "
            "to the totals."
        )
        notes.append(text % {"groups": "; ".join(groups)})
    return Table(
        (
            *substance_columns(),
            Column(gettext("Limit, one-off")),
            Column(gettext("Limit, daily")),
            Column(gettext("Limit, annual")),
            Column(gettext("Tentative safe level")),
            Column(gettext("Hazard class")),
            Column(gettext("g/s")),
            Column(gettext("t/yr")),
        ),
        rows,
        title=gettext("Pollutants emitted by the stationary sources"),
        empty_text=_no_emissions(result),
        notes=notes,
        dense=True,
        sheet=pgettext("report", "Substances"),
    )


def _no_emissions(result: SiteResult) -> str:
    return gettext("There are no emissions") if result.complete else unknown().text


def _closing_rows(result: SiteResult) -> Iterator[tuple[str, list[str]]]:
    if result.totals:
        solid = [c for c in result.totals if result.reference.substances[c].state == "solid"]
        yield f"{total_label(result.complete)}:", list(result.totals)
        yield gettext("of which solid"), solid
        yield gettext("of which liquid and gaseous"), [c for c in result.totals if c not in solid]


def table_3_7(result: SiteResult) -> Table:
    names = substance_names(result)
    rows: list[Row] = [
        (*names[code], *_balance(result.balances.get(code))) for code in result.totals
    ]
    for label, codes in _closing_rows(result):
        balances = [result.balances[code] for code in codes if code in result.balances]
        total = balance_sum(balances) if balances or not codes else None
        rows.append((Cell(label, columns=2, bold=True, align="left"), *_balance(total, bold=True)))
    cleaned = any(balance.to_cleaning for balance in result.balances.values())
    how = gettext(
        "Column 3 adds up column 15 of table 3.1, and column 10 column 25 of table 3.2. Column "
        "6 is the mass before cleaning of each substance that a credited unit acts on, times "
        "the share of running time with cleaning. Col. 7 = col. 3 − col. 10; "
        "col. 4 = col. 3 − col. 6; col. 9 = col. 6 − col. 7."
    )
    return Table(
        (
            substance_span(),
            Column(gettext("Pollutants leaving the emitting units")),
            Span(
                gettext("Emitted without cleaning"),
                (Column(gettext("Total")), Column(gettext("Of which from organised sources"))),
            ),
            Column(gettext("Sent to cleaning")),
            Span(
                gettext("Of what is sent to cleaning"),
                (
                    Span(
                        gettext("Captured and made harmless"),
                        (Column(gettext("Actually")), Column(gettext("Of which recovered"))),
                    ),
                    Column(gettext("Emitted into the air")),
                ),
            ),
            Column(gettext("Total emitted into the air")),
        ),
        rows,
        title=gettext("Total emissions of the site, their cleaning and recovery, t/yr"),
        number="3.7",
        dense=True,
        numbered_columns=True,
        empty_text=_no_emissions(result),
        notes=[*incomplete_notes(result), *([how] if cleaned else [])],
    )


def _by_season(result: SiteResult) -> Iterator[Table]:
    """Clause 19, for a site that works by season."""
    seasons = result.plant.site.seasons
    tonnes = seasonal_tonnes(result) if seasons else {}
    if not tonnes:
        return
    heading = gettext("%(name)s (months %(from_month)s–%(to_month)s), t in the season")
    columns = [Column(heading % vars(season)) for season in seasons]
    if any(masses[-1] for masses in tonnes.values()):
        columns.append(Column(gettext("Outside the seasons, t")))
    names = substance_names(result)
    note = gettext(
        "Taken in the calculation: a source's annual emission is divided by its fuel by month, or "
        "else by the days of the seasons."
    )
    yield Table(
        (substance_span(), *columns, Column(gettext("In all, t/yr"))),
        [
            (
                *names[code],
                *map(t_yr_cell, masses[: len(columns)]),
                annual(result.totals[code].t_yr),
            )
            for code, masses in tonnes.items()
        ],
        title=gettext("Emissions of the stationary sources by season"),
        notes=[note, *incomplete_notes(result)],
        dense=True,
        sheet=gettext("Seasons"),
    )


def _balance(balance: Balance | None, *, bold: bool = False) -> list[Cell]:
    """The fields of `Balance` are in the order of columns 3 to 10."""
    masses = astuple(balance) if balance else [None] * len(fields(Balance))
    return [annual(mass, bold=bold) for mass in masses]


def table_3_8(result: SiteResult) -> Table:
    def masses(substances: Mapping[str, Emission], bold: bool = False) -> list[Row]:
        return [
            (
                Cell(substance_label(result, code), bold=bold),
                g_s_cell(mass.g_s, bold=bold),
                annual(mass.t_yr, bold=bold),
            )
            for code, mass in substances.items()
        ] or no_figures(result, 3)

    rows: list[Row] = []
    for other in result.mobile_sources:
        source = other.source
        rows += group(
            (
                *(source.number, source.name, known(source.count), known(source.speed_km_h)),
                *(source.fuel_kind or unknown(), known(source.season_hours), known(source.hours)),
            ),
            masses(other.substances),
            [required(source, "method")],
        )
    if result.mobile_totals:
        complete = all(other.substances for other in result.mobile_sources)
        label = Cell(total_label(complete), columns=7, bold=True)
        rows += group([label], masses(result.mobile_totals, bold=True), [""])
    note = gettext(
        "Mobile sources are outside the totals of the stationary sources, and are in no other "
        "table of emissions."
    )
    return Table(
        (
            Column(pgettext("report", "No."), "center"),
            Column(gettext("Source and its kind")),
            Column(gettext("Sources of each kind")),
            Column(gettext("Speed on the site, km/h")),
            Column(gettext("Kind of fuel")),
            Column(gettext("Running time in the season, h")),
            Column(gettext("Running time in the year, h")),
            Span(
                gettext("Emission of pollutants"),
                (
                    Column(gettext("Name of the pollutant")),
                    Column(gettext("Peak emission, g/s")),
                    Column(gettext("Emission in the year, t/yr")),
                ),
            ),
            Column(gettext("Reference to the method of calculation")),
        ),
        rows,
        title=gettext("Emissions of mobile sources"),
        number="3.8",
        dense=True,
        numbered_columns=True,
        empty_text=gettext("There are no mobile sources"),
        notes=[note] if rows else [],
    )
