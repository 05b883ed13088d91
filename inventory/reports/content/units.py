"""Table 3.1: where pollutants arise."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method._measured import cleaning_units
from calculations.method._regimes import MAIN, Regimes, running_time
from calculations.method.results import Emission, EngineResult, SiteResult, Unit

from ...wording.names import engine_name
from ..document import Cell, Column, Row, Span, Table, g_s_cell
from .cells import (
    NOT_APPLICABLE,
    annual,
    engine_numbers,
    group,
    known,
    no_figures,
    substance_names,
    substance_span,
    unknown,
    workshop_columns,
)


def table_3_1(result: SiteResult) -> Table:
    return Table(
        (
            *workshop_columns(),
            Column(gettext("Section name")),
            Column(gettext("No. of the emitting unit"), "center"),
            Column(gettext("Name of the emitting unit")),
            Column(gettext("Variation in the unit's work (regime No.)"), "center"),
            Span(
                gettext("Running time in the regime"),
                (Column(gettext("Hours a day")), Column(gettext("Hours in the year"))),
            ),
            Column(gettext("Units under one number")),
            substance_span(),
            Span(
                gettext("Pollutants leaving the unit"),
                (
                    Span(
                        gettext("In the regime"), (Column(gettext("g/s")), Column(gettext("t/yr")))
                    ),
                    Column(gettext("In all, t/yr")),
                ),
            ),
            Column(gettext("Inventory No. of the gas cleaning equipment"), "center"),
            Column(gettext("No. of the source by which the unit's pollutants leave"), "center"),
            Column(pgettext("report", "Note")),
        ),
        list(_unit_rows(result)),
        title=gettext("Units that emit pollutants"),
        number="3.1",
        numbered_columns=True,
        empty_text=no_sources(),
        notes=[
            gettext(
                "Masses are before cleaning. Columns 8 and 15 cover all the regimes. Times are "
                "summed over the units under one number (clause 39 of the Procedure)."
            )
        ],
    )


def no_sources() -> str:
    return gettext("There are no stationary sources")


def _unit_rows(result: SiteResult) -> Iterator[Row]:
    names = substance_names(result)
    regimes = Regimes(result)

    def in_regime(
        code: int, hours: Decimal | None, own: Mapping[str, Emission], unit: Unit
    ) -> Iterator[Row]:
        """The hours a day and the total are the whole unit's, and stand by its main regime."""
        is_main = code == MAIN
        masses: list[Row] = [
            (
                *names[key],
                g_s_cell(mass.generated_g_s),
                annual(mass.generated_t_yr),
                annual(unit.substances[key].generated_t_yr) if is_main else NOT_APPLICABLE,
            )
            for key, mass in own.items()
        ]
        a_day = known(running_time(unit, result.year)[0]) if is_main else NOT_APPLICABLE
        lead = str(code), a_day, known(hours), known(unit.count)
        return group(lead, masses or no_figures(result, 5))

    for source, unit in result.units:
        record, engine = unit.record, unit.engine
        place = record.workshop_number, record.workshop, unit.section_number, unit.section
        devices = cleaning_units(engine, result) if engine else ()
        numbers = dict.fromkeys(device.inventory_number or unknown().text for device in devices)
        parts = [(MAIN, running_time(unit, result.year)[1], unit.substances)]
        if engine:
            parts = [(r.code, r.hours, r.result.substances) for r in regimes.of_engine(engine)]
        yield from group(
            (*_dashed(place), record.number, unit_name(unit)),
            [row for part in parts for row in in_regime(*part, unit)],
            (
                ", ".join(numbers) or NOT_APPLICABLE,
                source.number or unknown(),
                no_fuel([engine]) if engine and not engine.fuel else "",
            ),
        )


def unit_name(unit: Unit) -> str:
    return engine_name(unit.engine.engine) if unit.engine else unit.record.name


def _dashed(texts: Sequence[str]) -> Iterator[Cell | str]:
    return (text or NOT_APPLICABLE for text in texts)


def no_fuel(engines: Sequence[EngineResult]) -> str:
    return gettext("No fuel record for engine %(engines)s") % {"engines": engine_numbers(engines)}
