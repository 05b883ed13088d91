"""Table 3.6: the gas cleaning."""

from collections.abc import Iterator

from django.utils.translation import gettext, pgettext

from calculations.method._measured import cleaning_units
from calculations.method.plant import AbatementData
from calculations.method.results import EngineResult, SiteResult

from ...wording.names import engine_title, measure_name
from ..document import Cell, Column, Row, Span, Table, exact_cell
from .cells import NOT_APPLICABLE, group, known, substance_label, unknown, workshop_columns


def devices_of(engine: EngineResult, result: SiteResult) -> list[AbatementData]:
    """Those fitted in the year, credited or not. A fuel measure or a built-in device is none."""
    return cleaning_units(engine, result)


def table_3_6(result: SiteResult) -> Table:
    actual = Column(pgettext("report", "Actual"))
    rows = [row for engine in result.engines for row in _rows(engine, result)]
    note = gettext(
        "Only an efficiency that a protocol confirms is credited (clause 4.5.1). Where the "
        "share of running time with cleaning is not recorded, it is taken as the whole."
    )
    return Table(
        (
            *workshop_columns(),
            Column(gettext("Name and No. of the emitting unit")),
            Column(gettext("Name, type and make of the gas cleaning unit")),
            Column(gettext("No. of the source by which the cleaned gas leaves"), "center"),
            Span(
                gettext("Efficiency of cleaning, %"), (Column(pgettext("report", "Design")), actual)
            ),
            Column(gettext("Pollutant and its code")),
            Span(
                gettext("Share of running time with cleaning, %"),
                (Column(pgettext("report", "Required")), actual),
            ),
        ),
        rows,
        title=gettext("Survey of the gas cleaning units and of how they are run"),
        number="3.6",
        dense=True,
        numbered_columns=True,
        empty_text=gettext("There are no gas cleaning units"),
        notes=[note] if rows else [],
    )


def _rows(each: EngineResult, result: SiteResult) -> Iterator[Row]:
    engine = each.engine
    place = engine.workshop_number, engine.workshop, engine.section_number
    for device in devices_of(each, result):
        efficiencies: list[Row] = [
            (
                known(device.design_efficiency_pct.get(pollutant)),
                _actual_efficiency(device, pollutant),
                substance_label(result, code),
            )
            for code in each.substances
            if (pollutant := result.reference.substances[code].pollutant)
            in {*device.efficiency_pct, *device.design_efficiency_pct}
        ]
        about = [measure_name(device, result.reference)]
        if device.inventory_number:
            about.append(gettext("inventory No. %(number)s") % {"number": device.inventory_number})
        if device.protocol:
            about.append(gettext("protocol: %(protocol)s") % {"protocol": device.protocol})
        coverage_pct = each.cleaning_coverage * 100 if each.record else None
        yield from group(
            (
                *(text or NOT_APPLICABLE for text in place),
                engine_title(engine),
                "; ".join(about),
                engine.stack or unknown(),
            ),
            efficiencies or [[unknown()] * 3],
            (known(device.design_coverage_pct), known(coverage_pct)),
        )


def _actual_efficiency(device: AbatementData, pollutant: str) -> Cell:
    if pollutant not in device.efficiency_pct:
        return unknown()
    if not device.protocol:
        return Cell(gettext("not confirmed"), align="center")
    return exact_cell(device.efficiency_pct[pollutant])
