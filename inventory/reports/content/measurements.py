"""Section 6: the measurements that the figures rest on, in table 2.1."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext, pgettext

from calculations.method._measured import measurements
from calculations.method.plant import EmissionTestData, EngineData, ModeData
from calculations.method.reference import POLLUTANTS
from calculations.method.results import SiteResult
from calculations.method.samples import measured_flow_m3_s, normal_flow_m3_s, regimes, sampled

from ...wording.figures import day, exact
from ...wording.names import engine_title
from ..document import Cell, Column, Paragraph, Row, Section, Span, Table, g_s_cell
from .cells import (
    CONCENTRATION_DECIMALS,
    FLOW_DECIMALS,
    group,
    known,
    rounded_cell,
    substance_label,
    unknown,
)

_WET = "*"


def section(result: SiteResult) -> Section:
    title = gettext("6. Emissions found by measurement")
    used = measurements(result, with_flows=True)
    if not used:
        text = gettext("No measurements of emissions were made for this inventory.")
        tests = (test for each in result.engines for test in each.engine.tests)
        if any(test.kind == "measurement" and test.date.year <= result.year for test in tests):
            text = gettext(
                "No measurement on record both applies to this year and has a pollutant in all "
                "its modes, so none is used."
            )
        return Section(title, [Paragraph(text)])
    return Section(title, [_table_2_1(used, result)], landscape=True)


def _table_2_1(used: Sequence[tuple[EngineData, EmissionTestData]], result: SiteResult) -> Table:
    rows: list[Row] = []
    documents, number = [], 0
    for engine, test in used:
        first = number + 1
        for regime in regimes(test, result.reference.coefficients["repeat_sample_pct"]):
            if readings := list(_readings(test, regime, result)):
                number += 1
                where = _where(engine, test, regime[0])
                lead = str(number), day(test.date), where, engine.stack or unknown()
                rows += group((*lead, *_gas(test)), readings)
        documents.append(_document_note(test, first, number))
    notes = [
        *documents,
        gettext(
            "Columns 5–8 are recorded once for each measurement. Normal flows and concentrations "
            "are for dry gas at 0 °C and 101.3 kPa (clause 23 of the Procedure). Columns 11 and 12 "
            "give each sample, and columns 13 and 14 are over the samples of one regime."
        ),
    ]
    if any(_is_tested_above_its_duty(engine, test) for engine, test in used):
        notes.append(
            gettext(
                "The peak emission in table 3.2 covers the working loads only, so column 14 may "
                "show more at a higher load."
            )
        )
    if any(isinstance(cell, Cell) and cell.text.endswith(_WET) for row in rows for cell in row):
        notes.append(gettext("* For wet gas: the water content was not determined."))
    notes.append(
        gettext(
            "An emission in g/s is m / 3600, with m in g/h from the engine's sheet in section 5. "
            "It rests on the reading and the flow of its own mode, not on column 6. A "
            "concentration is 1000 · m / V, with V that flow in m³/h; where a single regime has no "
            "such flow, V is from column 6. A wet flow is divided by 1 + 0.001243 · column 8."
        )
    )
    return Table(
        (
            Column(gettext("Item No."), "center"),
            Column(pgettext("report", "Date"), "center"),
            Column(gettext("Workshop, section, emitting unit and regime")),
            Column(gettext("Source and its No."), "center"),
            Span(
                gettext("The gas at the place of measurement"),
                (
                    Column(gettext("Diameter (size of section), m, and velocity, m/s")),
                    Column(gettext("Volume flow, m³/s, at actual and at normal conditions")),
                    Column(gettext("Temperature, °C / pressure or suction, kPa")),
                    Column(gettext("Water vapour, g/Nm³")),
                ),
            ),
            Column(gettext("Name and code of the pollutant (air)")),
            Column(gettext("Procedure of measurement")),
            Column(gettext("Mass concentration, mg/m³")),
            Column(gettext("Emission, g/s")),
            Column(gettext("Mean emission, g/s")),
            Column(gettext("Largest emission, g/s")),
        ),
        rows,
        title=gettext("Results of the measurement of emissions"),
        number="2.1",
        numbered_columns=True,
        notes=notes,
    )


def _is_tested_above_its_duty(engine: EngineData, test: EmissionTestData) -> bool:
    return any(mode.power_kw > engine.power_kw for mode in test.modes)


def _gas(test: EmissionTestData) -> Row:
    """Columns 5 to 8. The sample table has two values in each of the first three."""

    def pair(*cells: Cell) -> Cell:
        return Cell(" / ".join(cell.text for cell in cells), align="center")

    normal_m3_s, is_wet = normal_flow_m3_s(test)
    actual = known(test.gas_flow_m3_s)
    if test.gas_flow_m3_s is None:
        actual = rounded_cell(measured_flow_m3_s(test), FLOW_DECIMALS)
    return (
        pair(known(test.duct_diameter_m), known(test.gas_velocity_m_s)),
        pair(actual, _marked(rounded_cell(normal_m3_s, FLOW_DECIMALS), is_wet)),
        pair(known(test.gas_temp_c), known(test.gas_pressure_kpa)),
        known(test.water_vapour_g_m3),
    )


def _marked(cell: Cell, is_wet: bool) -> Cell:
    return Cell(cell.text + _WET, align="right") if is_wet else cell


def _where(engine: EngineData, test: EmissionTestData, mode: ModeData) -> str:
    regime = gettext("load %(power)s kW") % {"power": exact(mode.power_kw)}
    if test.cycle:
        facts = {"cycle": test.cycle, "mode": mode.mode, "load": regime}
        regime = gettext("cycle %(cycle)s, mode %(mode)s, %(load)s") % facts
    return "; ".join(filter(None, (engine.workshop, engine.section, engine_title(engine), regime)))


def _readings(
    test: EmissionTestData, regime: Sequence[ModeData], result: SiteResult
) -> Iterator[Row]:
    found = {p: values for p in POLLUTANTS if (values := sampled(test, regime, p))}
    height = sum(len(values.samples) for values in found.values())
    for index, (pollutant, values) in enumerate(found.items()):
        rows = list(
            group(
                [_pollutant_label(pollutant, result)],
                [
                    (
                        _marked(
                            rounded_cell(each.concentration_mg_m3, CONCENTRATION_DECIMALS),
                            each.is_wet,
                        ),
                        g_s_cell(each.g_s),
                    )
                    for each in values.samples
                ],
                (g_s_cell(values.mean_g_s), g_s_cell(values.largest_g_s)),
            )
        )
        if index == 0:
            rows[0] = (
                rows[0][0],
                Cell(test.procedure or unknown().text, rows=height),
                *rows[0][1:],
            )
        yield from rows


def _pollutant_label(pollutant: str, result: SiteResult) -> str:
    codes = [c for c, s in result.reference.substances.items() if s.pollutant == pollutant]
    if pollutant == "NOx":
        return gettext("%(codes)s Nitrogen oxides as NO2") % {"codes": ", ".join(codes)}
    return ", ".join(substance_label(result, code) for code in codes)


def _document_note(test: EmissionTestData, first: int, last: int) -> str:
    parts = [test.document, test.laboratory]
    if test.after_cleaning:
        parts.append(gettext("measured after cleaning"))
    items = str(first) if first == last else f"{first}–{last}"
    return gettext("No. %(items)s: %(about)s.") % {
        "items": items,
        "about": "; ".join(filter(None, parts)),
    }
