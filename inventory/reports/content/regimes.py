"""Section 7: tables 1.1 and 1.2."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method.results import EngineResult, SiteResult
from calculations.method.run_groups import run_groups

from ...wording.figures import exact
from ...wording.names import engine_name
from ..document import Column, Row, Span, Table, exact_cell, fixed_cell
from .cells import NOT_APPLICABLE, REGIME, group, known, unknown
from .units import no_sources, unit_name

_SIMULTANEITY_DECIMALS = 3


def table_1_1(result: SiteResult) -> Table:
    rows: list[Row] = []
    for source, unit in result.units:
        lead = source.number or unknown(), unit.record.number, unit_name(unit)
        loads = list(_loads(unit.engine)) if unit.engine else [(NOT_APPLICABLE, known(unit.hours))]
        rows += group(lead, loads, [REGIME])
    note = gettext(
        "Times are hours in the year. Regime 1 of a source covers all its loads: tables 3.1 and "
        "3.2 give their peak emission and the whole year's mass."
    )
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
        numbered_columns=True,
        empty_text=no_sources(),
        notes=[note] if rows else [],
    )


def _loads(each: EngineResult) -> Iterator[Row]:
    record, engine = each.record, each.engine
    runs = ""
    if engine.longest_run_min is not None:
        runs = "; " + gettext("runs of up to %(minutes)s min") % {
            "minutes": exact(engine.longest_run_min)
        }
    for load in record.load_hours if record else ():
        text = gettext("Load of %(power)s kW") % {"power": exact(load.power_kw)}
        yield text + runs, exact_cell(load.hours)
    if not (record and record.load_hours):
        text = gettext("Load of up to %(power)s kW") % {"power": exact(engine.power_kw)}
        yield text + runs, known(record.hours if record else None)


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
        # How many of several units under one number run at once is not recorded.
        alone = exact_cell(1), fixed_cell(Decimal(1), _SIMULTANEITY_DECIMALS)
        at_once = alone if unit.count == 1 else (unknown(), unknown())
        lead = unit.record.workshop or NOT_APPLICABLE, unit.record.number, unit_name(unit)
        rows.append((*lead, exact_cell(unit.count), *at_once, source.number))
    return Table(
        (
            Column(gettext("Workshop name")),
            Span(
                gettext("Emitting units"),
                (Column(pgettext("report", "No."), "center"), Column(pgettext("report", "Name"))),
            ),
            Span(
                pgettext("report", "Quantity"),
                (Column(gettext("Total")), Column(gettext("Of which running at once"))),
            ),
            Column(gettext("Factor of simultaneous load K0 (column 5 / column 4)")),
            Column(gettext("No. of the source"), "center"),
        ),
        rows,
        title=gettext("How the equipment runs at the same time"),
        number="1.2",
        numbered_columns=True,
        empty_text=no_sources(),
    )
