"""Section 7: tables 1.1 and 1.2."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method._regimes import EngineRegime, Regimes, running_time
from calculations.method.results import EngineResult, SiteResult
from calculations.method.run_groups import run_groups
from calculations.method.terms import term

from ...wording.figures import equation, exact, g_s_formula, t_yr_formula
from ...wording.names import engine_name
from ..document import (
    Block,
    Column,
    Heading,
    Paragraph,
    Row,
    Span,
    Table,
    exact_cell,
    fixed_cell,
    g_s_cell,
)
from ._rules import replaced_or_replacing
from .cells import (
    NOT_APPLICABLE,
    REGIME,
    annual,
    engine_numbers,
    group,
    known,
    substance_label,
    unknown,
)
from .sheets import mass_columns
from .units import no_sources, unit_name

_SIMULTANEITY_DECIMALS = 3


def table_1_1(result: SiteResult) -> Table:
    rows: list[Row] = []
    regimes = Regimes(result)
    for source, unit in result.units:
        lead = source.number or unknown(), unit.record.number, unit_name(unit)
        name = gettext("Filling and storage") if unit.tank else gettext("Main regime")
        loads: list[Row] = [(name, known(running_time(unit, result.year)[1]), REGIME)]
        if unit.engine:
            loads = list(_regime_rows(regimes.of_engine(unit.engine)))
        rows += group(lead, loads)
    note = gettext(
        "Times are hours in the year. Regime 1 is a source's main one, with its peak emission. It "
        "covers every load that has no regime of its own."
    )
    if any(unit.count != 1 for _, unit in result.units):
        note += " " + gettext("Times are summed over the units under one number.")
    return Table(
        (
            Column(gettext("Stack No."), "center"),
            Span(
                gettext("Emitting unit"),
                (
                    Column(gettext("Unit No."), "center"),
                    Column(gettext("Name of the unit")),
                    Column(gettext("Description of the unit's regime")),
                    Column(gettext("Running time in that regime over the period")),
                ),
            ),
            Column(gettext("No. (code) of the source's regime"), "center"),
        ),
        rows,
        title=gettext("Regimes of the sources and their duration"),
        number="1.1",
        dense=True,
        numbered_columns=True,
        empty_text=no_sources(),
        notes=[note] if rows else [],
    )


def _regime_rows(regimes: Sequence[EngineRegime]) -> Iterator[Row]:
    main, record = regimes[0], regimes[0].result.record
    if record and record.load_hours and len(regimes) == 1:
        at_load = gettext("Load of %(power)s kW")
        loads = [
            (at_load % {"power": exact(load.power_kw)} + _runs(main), exact_cell(load.hours))
            for load in record.load_hours
        ]
        yield from group((), loads, [REGIME])
        return
    for regime in regimes:
        text = gettext("Load of up to %(power)s kW") % {"power": exact(regime.power_kw)}
        name = regime.name
        if not name and len(regimes) > 1:
            is_standby = main.result.engine.use == "emergency"
            name = gettext("Running in an outage") if is_standby else gettext("Main regime")
        named = f"{name}. " if name else ""
        yield named + text + _runs(regime), known(regime.hours), str(regime.code)


def _runs(regime: EngineRegime) -> str:
    if regime.longest_run_min is None:
        return ""
    return "; " + gettext("runs of up to %(minutes)s min") % {
        "minutes": exact(regime.longest_run_min)
    }


def _working(result: SiteResult) -> Iterator[Block]:
    """How each further regime's figures follow from the engine's (clause 10)."""
    regimes = Regimes(result)
    further = [(each, own) for each in result.engines if len(own := regimes.of_engine(each)) > 1]
    if not further:
        return
    yield Heading(gettext("Emissions in the further regimes"), listed=True)
    yield Paragraph(
        gettext(
            "A regime's M is the engine's M from section 5, times the ratio of the loads (with a "
            "test, of the g/h at them) and, for short runs, of the times. Its W is the engine's W "
            "times its share of the fuel. Regime 1 has the rest of W. The gas flow is in "
            "proportion to the load."
        )
    )
    for each, own in further:
        for regime in own[1:]:
            yield _regime_table(each, regime, result)


def _regime_table(each: EngineResult, regime: EngineRegime, result: SiteResult) -> Table:
    rows: list[Row] = []
    for code, mass in regime.result.substances.items():
        year = term(each.substances[code].t_yr or 0) * regime.fuel_share.settled()
        peak = g_s_formula(regime.g_s[code]), g_s_cell(mass.g_s)
        rows.append((substance_label(result, code), *peak, t_yr_formula(year), annual(mass.t_yr)))
    facts = {"number": each.engine.number, "code": regime.code, "name": regime.name}
    return Table(
        (Column(pgettext("report", "Pollutant")), *mass_columns()),
        rows,
        title=gettext("Engine %(number)s, regime %(code)s: %(name)s") % facts,
        notes=[gettext("Share of the fuel: %(share)s.") % {"share": equation(regime.fuel_share)}],
        dense=True,
        sheet=gettext("Regimes"),
    )


def table_1_2(result: SiteResult) -> Table:
    rows: list[Row] = []
    for each in run_groups(result):
        counts = (
            *(exact_cell(len(each.engines)), exact_cell(each.at_once)),
            fixed_cell(each.simultaneity, _SIMULTANEITY_DECIMALS),
        )
        for index, member in enumerate(each.engines):
            engine = member.engine
            name = f"{engine_name(engine)} ({each.name})" if each.name else engine_name(engine)
            spanning = [] if index else [replace(cell, rows=len(each.engines)) for cell in counts]
            rows.append(
                (
                    engine.workshop or NOT_APPLICABLE,
                    engine.number,
                    name,
                    *spanning,
                    engine.stack or unknown(),
                )
            )
    for source, unit in result.units:
        if unit.engine:
            continue
        # How many of several units under one number run at once is not recorded. Tanks all store.
        together = exact_cell(unit.count), fixed_cell(Decimal(1), _SIMULTANEITY_DECIMALS)
        at_once = together if unit.count == 1 or unit.tank else (unknown(), unknown())
        lead = unit.record.workshop or NOT_APPLICABLE, unit.record.number, unit_name(unit)
        rows.append((*lead, exact_cell(unit.count), *at_once, source.number))
    note = gettext(
        "Engines %(engines)s were not all in service at one time: some were retired before others "
        "were commissioned. Section 5 gives the dates and the engines counted in the peak emission."
    )
    replaced = engine_numbers(replaced_or_replacing(result))
    return Table(
        (
            Column(gettext("Workshop name")),
            Span(
                gettext("Emitting units"),
                (
                    Column(pgettext("report", "No."), "center"),
                    Column(pgettext("report", "Name")),
                    Span(
                        pgettext("report", "Quantity"),
                        (Column(gettext("Total")), Column(gettext("Of which running at once"))),
                    ),
                ),
            ),
            Column(gettext("Factor of simultaneous load K0 (column 5 / column 4)")),
            Column(gettext("No. of the source"), "center"),
        ),
        rows,
        title=gettext("How the equipment runs at the same time"),
        number="1.2",
        dense=True,
        numbered_columns=True,
        empty_text=no_sources(),
        notes=[note % {"engines": replaced}] if replaced else [],
    )
