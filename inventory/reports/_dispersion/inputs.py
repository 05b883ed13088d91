"""Tables 1 and 2 of order 581: the climate, and the sources with their emissions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext, pgettext

from calculations import dispersion
from calculations.method.results import Source, Unit

from ...wording._dispersion import RHUMBS, decimal
from ...wording.figures import MISSING, day, exact
from ...wording.names import engine_name, measure_name
from ..content.cells import (
    CONCENTRATION_DECIMALS,
    FLOW_DECIMALS,
    NOT_APPLICABLE,
    REGIME,
    TEMP_DECIMALS,
    VELOCITY_DECIMALS,
    _coordinates,
    _gas_cell,
    annual,
    group,
    known,
    no_figures,
    optional,
    substance_columns,
    substance_names,
    unknown,
)
from ..content.cleaning import devices_of
from ..document import Cell, Column, Row, Span, Table, exact_cell, g_s_cell


def table_1(case: dispersion.Case) -> Table:
    climate = case.climate
    rose: list[Row] = [
        (str(rhumb), exact_cell(percent))
        for rhumb, percent in zip(RHUMBS, climate.wind_rose_pct, strict=False)
    ]
    wind = gettext("Wind speed that is exceeded 5 percent of the time, u*, m/s")
    rows: list[Row] = [
        (gettext("Coefficient of the atmosphere's stratification, A"), exact_cell(climate.a)),
        (gettext("Coefficient of the terrain"), exact_cell(climate.terrain)),
        (
            gettext("Mean maximum air temperature of the hottest month, T, °C"),
            exact_cell(climate.summer_c),
        ),
        (gettext("Mean air temperature of the coldest month, T, °C"), exact_cell(climate.winter_c)),
        (gettext("Yearly wind rose by rhumb, %"), "" if rose else unknown()),
        *rose,
        (wind, exact_cell(decimal(case.model.air.wind_max_m_s))),
    ]
    basis = gettext("Source: %(basis)s") % {"basis": climate.basis}
    return Table(
        (Column(gettext("Name of the characteristic")), Column(pgettext("dispersion", "Value"))),
        rows,
        title=gettext(
            "Geographical, climatic and meteorological characteristics and coefficients of the "
            "site's area that govern dispersion"
        ),
        number="1",
        notes=[basis] if climate.basis else [],
    )


def table_2(case: dispersion.Case) -> Table:
    """Needs no climate, and shows what is missing as unknown."""
    name = Column(pgettext("report", "Name"))
    notes: dict[str, int] = {}  # under the table, since its 30 columns leave no room for them
    rows = [row for source in case.result.stationary_sources for row in _rows(case, source, notes)]
    return Table(
        (
            Span(
                gettext("Workshop, section (unit)"),
                (Column(pgettext("dispersion", "Number")), name),
            ),
            Span(
                gettext("Where pollutants arise"),
                (
                    name,
                    Column(gettext("Number of them")),
                    Column(gettext("Hours of work a day / a year")),
                ),
            ),
            Column(gettext("Name of the stationary source of emissions")),
            Column(gettext("Sources under one number, pcs")),
            Column(pgettext("dispersion", "Number of the source"), "center"),
            Column(gettext("Number of the regime (stage) of emissions"), "center"),
            Column(gettext("Height of the source, m")),
            Column(gettext("Diameter (size) of the outlet, m")),
            Span(
                gettext("The gas at the outlet (actual)"),
                (
                    Column(gettext("Velocity, m/s")),
                    Column(gettext("Flow of one source, m³/s")),
                    Column(pgettext("dispersion", "Temperature, °C")),
                ),
            ),
            Span(
                gettext("Coordinates of the source on the map, m"),
                tuple(map(Column, ("X1", "Y1", "X2", "Y2"))),
            ),
            Column(gettext("Width of an area source, m")),
            Column(gettext("Gas cleaning units")),
            Column(gettext("Share of the gas cleaning's running time, %")),
            Column(gettext("Mean actual efficiency of cleaning / that of the unit's passport, %")),
            Span(
                pgettext("report", "Pollutant"),
                (*substance_columns(), Column(gettext("Coefficient of settling"))),
            ),
            Span(
                gettext("Emissions of pollutants"),
                (
                    Column(gettext("g/s")),
                    Column(gettext("mg/m³ at normal conditions")),
                    Column(gettext("t/yr")),
                ),
            ),
            Column(gettext("Gross emission of the source, t/yr")),
            Column(pgettext("report", "Note")),
        ),
        rows,
        title=gettext("Stationary sources and their emissions"),
        number="2",
        numbered_columns=True,
        notes=[
            *(f"{number}) {text}" for text, number in notes.items()),
            gettext("An estimated gas flow is the physical one, at the exhaust's temperature."),
        ],
    )


def _rows(case: dispersion.Case, source: Source, notes: dict[str, int]) -> Iterator[Row]:
    result, units = case.result, source.units
    absent = unknown() if source.kind == "organised" else NOT_APPLICABLE

    mouth = absent if source.diameter_m is None else exact_cell(source.diameter_m)
    if source.mouth_length_m and source.mouth_width_m:
        mouth = Cell(f"{exact(source.mouth_length_m)} × {exact(source.mouth_width_m)}")
    place = _coordinates(source, result)
    cleaned = [(engine, d) for engine in source.engines for d in devices_of(engine, result)]
    before = (
        _distinct(unit.record.workshop_number for unit in units),
        _distinct(unit.record.workshop for unit in units),
        "\n".join(map(_unit_name, units)),
        _each([unit.count for unit in units]),
        "\n".join(f"{exact(unit.hours_per_day)} / {exact(unit.hours)}" for unit in units),
        *(source.name or NOT_APPLICABLE, known(source.count), source.number or unknown(), REGIME),
        *(known(source.height_m), mouth),
        _gas_cell(source, source.velocity_m_s, VELOCITY_DECIMALS),
        _gas_cell(source, source.flow_m3_s, FLOW_DECIMALS),
        _gas_cell(source, source.temp_c, TEMP_DECIMALS),
        *map(known, place[:2]),
        *map(optional, (*place[2:], source.width_m)),
        _distinct(measure_name(device, result.reference) for _, device in cleaned),
        _distinct(exact(engine.cleaning_coverage * 100) for engine, _ in cleaned),
    )
    names = substance_names(result)
    masses: list[Row] = []
    for code, mass in source.substances.items():
        pollutant = result.reference.substances[code].pollutant
        efficiencies = (
            (
                d.efficiency_pct.get(pollutant) if d.protocol else None,
                d.design_efficiency_pct.get(pollutant),
            )
            for _, d in cleaned
        )
        masses.append(
            (
                _distinct(" / ".join(map(exact, pair)) for pair in efficiencies if any(pair)),
                *names[code],
                exact_cell(decimal(case.settling(code))),
                g_s_cell(mass.g_s),
                _gas_cell(source, source.mg_nm3[code], CONCENTRATION_DECIMALS),
                *[annual(mass.t_yr)] * 2,
            )
        )
    marks = [f"{notes.setdefault(text, len(notes) + 1)})" for text in _notes(case, source)]
    yield from group(before, masses or no_figures(result, 8), [" ".join(marks)])


def _unit_name(unit: Unit) -> str:
    if unit.engine:
        return f"{unit.record.number} {engine_name(unit.engine.engine)}"
    return unit.record.name


def _distinct(texts: Iterable[str]) -> str:
    return "\n".join(dict.fromkeys(filter(None, texts))) or MISSING


def _each(counts: list[int]) -> Cell:
    return (
        known(counts[0]) if len(counts) == 1 else Cell("\n".join(map(str, counts)), align="right")
    )


def _notes(case: dispersion.Case, source: Source) -> Iterator[str]:
    """What the approved program must be told beside the figures."""
    names = {each.engine.run_group for each in source.engines}
    for run_group in case.result.plant.run_groups:
        if run_group.name in names:
            text = gettext("Run group “%(name)s”: at most %(count)s at once.")
            yield text % {"name": run_group.name, "count": run_group.running_at_once}
    for engine in (each.engine for each in source.engines):
        for date, text in (
            (engine.commissioned, gettext("Engine %(number)s works from %(day)s.")),
            (engine.retired, gettext("Engine %(number)s works until %(day)s.")),
        ):
            if date and date.year == case.result.year:
                yield text % {"number": engine.number, "day": day(date)}
    if source.tilt_deg:
        text = gettext("The outlet is %(degrees)s° from the vertical.")
        yield text % {"degrees": exact(source.tilt_deg)}
