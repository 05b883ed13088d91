"""Table 3.1: where pollutants arise."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext, pgettext

from calculations.method.results import Emission, EngineResult, SiteResult, Unit

from ...wording.names import engine_name
from ..document import Cell, Column, Row, Span, Table, g_s_cell
from .cells import (
    NOT_APPLICABLE,
    REGIME,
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
                    Column(gettext("In the regime, g/s")),
                    Column(gettext("In the regime, t/yr")),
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
        notes=[gettext("Masses are before cleaning.")],
    )


def no_sources() -> str:
    return gettext("There are no stationary sources")


def _unit_rows(result: SiteResult) -> Iterator[Row]:
    names = substance_names(result)

    def masses(substances: Mapping[str, Emission]) -> list[Row]:
        return [
            (*names[code], g_s_cell(mass.generated_g_s), *[annual(mass.generated_t_yr)] * 2)
            for code, mass in substances.items()
        ] or no_figures(result, 5)

    for source, unit in result.units:
        record, engine = unit.record, unit.engine
        place = record.workshop_number, record.workshop, unit.section_number, unit.section
        devices = engine.credit.devices if engine else ()
        numbers = dict.fromkeys(device.inventory_number or unknown().text for device in devices)
        yield from group(
            (
                *_dashed(place),
                record.number,
                unit_name(unit),
                REGIME,
                *map(known, (unit.hours_per_day, unit.hours, unit.count)),
            ),
            masses(unit.substances),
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
