"""Table 3.2: where pollutants reach the air."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method._as_filed import filed_coordinate, filed_height
from calculations.method._regimes import MAIN, Regimes
from calculations.method.results import SiteResult, Source

from ...wording._site_map import axes
from ..document import Cell, Column, Row, Span, Table, fixed_cell, g_s_cell
from .cells import (
    CONCENTRATION_DECIMALS,
    DENSITY_DECIMALS,
    FLOW_DECIMALS,
    NOT_APPLICABLE,
    TEMP_DECIMALS,
    VELOCITY_DECIMALS,
    _coordinates,
    _gas_cell,
    annual,
    engine_numbers,
    group,
    known,
    no_figures,
    optional,
    substance_columns,
    substance_names,
    unknown,
)
from .units import no_fuel, no_sources


def table_3_2(result: SiteResult) -> Table:
    return Table(
        (
            Column(gettext("Stack No."), "center"),
            Column(gettext("Type of source")),
            Column(gettext("Name of source")),
            Column(gettext("Sources under one number")),
            Column(gettext("Height of the source, m")),
            Span(
                gettext("Size of the outlet"),
                (
                    Span(gettext("Round outlet"), (Column(gettext("Diameter, m")),)),
                    Span(
                        gettext("Rectangular outlet"),
                        (Column(gettext("Length, m")), Column(gettext("Width, m"))),
                    ),
                ),
            ),
            Span(gettext("Coordinates on the map"), tuple(map(Column, ("X1", "Y1", "X2", "Y2")))),
            Column(gettext("Width of an area source, m")),
            Column(gettext("No. of the regime (stage)"), "center"),
            Column(gettext("Exit velocity, m/s, actual (mean)")),
            Column(gettext("Vertical component of the mean exit velocity, m/s")),
            Column(gettext("Gas flow, m³/s, at actual conditions (mean)")),
            Column(gettext("Gas temperature, °C (mean)")),
            Column(gettext("Gas density, kg/m³")),
            Span(
                gettext("Pollutants emitted into the air, in each regime (stage)"),
                (
                    *substance_columns(),
                    Column(gettext("Concentration, mg/m³")),
                    Column(gettext("Emission rate, g/s")),
                    Column(gettext("Annual emission of the source's regime (stage), t/yr")),
                ),
            ),
            Column(gettext("The source's emission in the whole year, t/yr")),
            Column(pgettext("report", "Note")),
        ),
        list(_Outlets(result).rows()),
        title=gettext("Stationary sources of emissions"),
        number="3.2",
        numbered_columns=True,
        empty_text=no_sources(),
        notes=[
            gettext(
                "Masses are after cleaning, and concentrations are those of the running exhaust at "
                "normal conditions. Column 25 covers all the regimes. Sizes are rounded, and a "
                "height below 2 m is given as 2 m (clause 39 of the Procedure); velocities are "
                "from the unrounded sizes. Axes: %(axes)s."
            )
            % {"axes": axes(result.plant.map)},
            gettext(
                "Tables 3.3–3.5 are given only for sources of arbitrary shape, outlets that are "
                "not vertical, and flares."
            ),
        ],
    )


def _tilted_outlets(result: SiteResult) -> Iterator[Table]:
    """Table 3.4, which only a site with such an outlet has."""
    rows = [
        (
            source.number,
            _source_type(source),
            _source_name(source),
            known(source.tilt_deg),
            optional(source.azimuth_deg),
        )
        for source in result.stationary_sources
        if source.tilt_deg
    ]
    if rows:
        yield Table(
            (
                Column(gettext("Stack No."), "center"),
                Column(gettext("Type of source")),
                Column(gettext("Name of source")),
                Column(gettext("Angle of the outlet's axis from the vertical, degrees")),
                Column(
                    gettext(
                        "Direction (azimuth) of the axis, degrees: the angle between north and its "
                        "horizontal projection"
                    )
                ),
            ),
            rows,
            title=gettext("Stationary sources whose outlet is not vertical"),
            number="3.4",
            dense=True,
            numbered_columns=True,
            notes=[
                gettext(
                    "Column 16 of table 3.2 is the exit velocity times the cosine of this angle."
                )
            ],
        )


def _source_name(source: Source) -> str:
    return source.name or gettext("Exhaust pipe")  # only a stack may have no name


def _source_type(source: Source) -> str:
    """Its type and, where its geometry says, its kind (clauses 4 and 6)."""
    is_organised = source.kind == "organised"
    kind = pgettext("report", "Organised") if is_organised else pgettext("report", "Unorganised")
    if source.x2_m is not None:
        shape = pgettext("report", "area") if source.width_m else pgettext("report", "line")
        return f"{kind}, {shape}"
    point = pgettext("report", "point")
    return f"{kind}, {point}" if is_organised else kind


def _filed(value: Decimal | None, decimals: int, absent: Cell) -> Cell:
    return absent if value is None else fixed_cell(value, decimals)


class _Outlets:
    """The rows of table 3.2."""

    def __init__(self, result: SiteResult):
        self.result = result
        self.names = substance_names(result)
        self.regimes = Regimes(result)

    def rows(self) -> Iterator[Row]:
        """An engine with no stack is listed too, so that the table adds up to the totals."""
        for source in self.result.stationary_sources:
            absent = unknown() if source.kind == "organised" else NOT_APPLICABLE
            unfuelled = [engine for engine in source.engines if not engine.fuel]
            yield from group(
                self._place(source),
                [
                    row
                    for code, own in self.regimes.of_source(source)
                    for row in group(
                        (str(code), *self._gas(own, absent)),
                        self._masses(own, source if code == MAIN else None),
                    )
                ],
                [no_fuel(unfuelled) if unfuelled else ""],
            )

    def _place(self, source: Source) -> Row:
        name = _source_name(source)
        if not source.number:
            name = gettext("No stack is given for engine %(number)s") % {
                "number": engine_numbers(source.engines)
            }
        is_round = source.kind == "organised" and not source.mouth_length_m
        place = _coordinates(source, self.result)
        return (
            *(source.number or unknown(), _source_type(source), name),
            known(source.count),
            _filed(filed_height(source.height_m), 1, unknown()),
            _filed(source.diameter_m, 2, unknown() if is_round else NOT_APPLICABLE),
            *(_filed(m, 2, NOT_APPLICABLE) for m in (source.mouth_length_m, source.mouth_width_m)),
            *(_filed(filed_coordinate(m), 0, unknown()) for m in place[:2]),
            *(_filed(filed_coordinate(m), 0, NOT_APPLICABLE) for m in (*place[2:], source.width_m)),
        )

    def _gas(self, source: Source, absent: Cell) -> Row:
        velocities = [
            _gas_cell(source, m_s, VELOCITY_DECIMALS)
            for m_s in (source.velocity_m_s, source.vertical_velocity_m_s)
        ]
        if not source.engines:  # as entered; only the density of diesel exhaust is known
            entered = (source.flow_m3_s, source.temp_c, None)
            flow, *rest = (absent if each is None else known(each) for each in entered)
            if any(unit.tank for unit in source.units):  # its flow follows from its pump's
                flow = _gas_cell(source, source.flow_m3_s, FLOW_DECIMALS)
            return (*velocities, flow, *rest)
        gas = source.gas
        density = gas.density_kg_m3(self.result.reference.coefficients) if gas else None
        return (
            *velocities,
            _gas_cell(source, source.flow_m3_s, FLOW_DECIMALS),
            _gas_cell(source, source.temp_c, TEMP_DECIMALS),
            _gas_cell(source, density, DENSITY_DECIMALS),
        )

    def _masses(self, source: Source, whole: Source | None) -> list[Row]:
        """`whole` is given for one regime only, so that column 25 adds up to the totals."""
        return [
            (
                *self.names[code],
                _gas_cell(source, source.mg_nm3[code], CONCENTRATION_DECIMALS),
                g_s_cell(mass.g_s),
                annual(mass.t_yr),
                annual(whole.substances[code].t_yr) if whole else NOT_APPLICABLE,
            )
            for code, mass in source.substances.items()
        ] or no_figures(self.result, 6)
