"""Section 6: the measurements that the figures rest on, in table 2.1."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext, pgettext

from calculations.method.plant import EmissionTestData, EngineData, ModeData
from calculations.method.reference import POLLUTANTS
from calculations.method.results import SiteResult
from calculations.method.samples import regimes, sampled

from ...wording.figures import day, exact
from ...wording.names import engine_title
from ..document import Cell, Column, Paragraph, Row, Section, Span, Table, g_s_cell
from .cells import (
    CONCENTRATION_DECIMALS,
    group,
    known,
    rounded_cell,
    substance_label,
    tests_used,
    unknown,
)


def section(result: SiteResult) -> Section:
    title = gettext("6. Emissions found by measurement")
    used = list(_measurements(result))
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


def _measurements(result: SiteResult) -> Iterator[tuple[EngineData, EmissionTestData]]:
    for each in result.engines:
        for test in tests_used(each):
            if test.kind == "measurement":
                yield each.engine, test


def _table_2_1(used: Sequence[tuple[EngineData, EmissionTestData]], result: SiteResult) -> Table:
    rows: list[Row] = []
    documents, number = [], 0
    for engine, test in used:
        first = number + 1
        gas = (
            *(test.duct_diameter_m, test.gas_velocity_m_s, test.gas_flow_m3_s),
            *(test.gas_temp_c, test.gas_pressure_kpa, test.water_vapour_g_m3),
        )
        for regime in regimes(test, result.reference.coefficients["repeat_sample_pct"]):
            if readings := list(_readings(test, regime, result)):
                number += 1
                where = _where(engine, test, regime[0])
                lead = str(number), day(test.date), where, engine.stack or unknown()
                rows += group((*lead, *map(known, gas)), readings)
        documents.append(_document_note(test, first, number))
    note = gettext(
        "The gas parameters are those recorded once for each measurement. Concentrations are at "
        "normal conditions, in dry gas where they were read in dry gas. The mean and the "
        "largest value are over the samples of one regime."
    )
    rates = gettext(
        "An emission in g/s is m / 3600, with m in g/h from the engine's sheet in section 5. It "
        "rests on the reading and the flow of its own mode, not on column 7. A concentration is "
        "1000 · m / V, with V that flow in m³/h at normal conditions; where a single regime has "
        "no such flow, V is column 7 brought to 0 °C."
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
                    Column(gettext("Diameter (size of section), m")),
                    Column(gettext("Velocity, m/s")),
                    Column(gettext("Volume flow, m³/s")),
                    Column(gettext("Temperature, °C")),
                    Column(gettext("Pressure or suction, kPa")),
                    Column(gettext("Water vapour, g/m³")),
                ),
            ),
            Column(gettext("Pollutant and its code")),
            Column(gettext("Procedure of measurement")),
            Column(gettext("Mass concentration, mg/m³")),
            Span(
                gettext("Emission of the pollutant, g/s"),
                (Column(pgettext("report", "Mean")), Column(pgettext("report", "Largest"))),
            ),
        ),
        rows,
        title=gettext("Results of the measurement of emissions"),
        number="2.1",
        numbered_columns=True,
        notes=[*documents, note, rates],
    )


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
    for index, (pollutant, values) in enumerate(found.items()):
        procedure = Cell(test.procedure or unknown().text, rows=len(found))
        yield (
            _pollutant_label(pollutant, result),
            *([] if index else [procedure]),
            rounded_cell(values.concentration_mg_m3, CONCENTRATION_DECIMALS),
            g_s_cell(values.mean_g_s),
            g_s_cell(values.largest_g_s),
        )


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
