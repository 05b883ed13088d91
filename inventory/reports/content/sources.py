"""Table 3.2: where pollutants reach the air."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method.results import SiteResult, Source

from ..document import Cell, Column, Row, Span, Table, g_s_cell
from .cells import (
    CONCENTRATION_DECIMALS,
    DENSITY_DECIMALS,
    FLOW_DECIMALS,
    NOT_APPLICABLE,
    REGIME,
    TEMP_DECIMALS,
    VELOCITY_DECIMALS,
    annual,
    engine_numbers,
    group,
    known,
    no_figures,
    optional,
    rounded_cell,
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
                    Column(gettext("Diameter, m")),
                    Column(gettext("Length, m")),
                    Column(gettext("Width, m")),
                ),
            ),
            Span(gettext("Coordinates on the map"), tuple(map(Column, ("X1", "Y1", "X2", "Y2")))),
            Column(gettext("Width of an area source, m")),
            Column(gettext("No. of the regime (stage)"), "center"),
            Column(gettext("Exit velocity, m/s")),
            Column(gettext("Vertical component of the mean exit velocity, m/s")),
            Column(gettext("Gas flow, m³/s (at actual conditions)")),
            Column(gettext("Gas temperature, °C")),
            Column(gettext("Gas density, kg/m³")),
            Span(
                gettext("Pollutants emitted into the air"),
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
                "Masses are after cleaning, and concentrations are those of the running exhaust "
                "at normal conditions. Outlets are taken as vertical, so column 16 repeats column "
                "15. Section 5 gives the formulas."
            )
        ],
    )


class _Outlets:
    """The rows of table 3.2."""

    def __init__(self, result: SiteResult):
        self.result = result
        self.names = substance_names(result)
        self.kinds = {
            "organised": pgettext("report", "Organised"),
            "unorganised": pgettext("report", "Unorganised"),
        }

    def rows(self) -> Iterator[Row]:
        """An engine with no stack is listed too, so that the table adds up to the totals."""
        for source in self.result.stationary_sources:
            absent = unknown() if source.kind == "organised" else NOT_APPLICABLE
            unfuelled = [engine for engine in source.engines if not engine.fuel]
            yield from group(
                (*self._place(source), REGIME, *self._gas(source, absent)),
                self._masses(source, absent),
                [no_fuel(unfuelled) if unfuelled else ""],
            )

    def _place(self, source: Source) -> Row:
        name = source.name
        if not source.number:
            name = gettext("No stack is given for engine %(number)s") % {
                "number": engine_numbers(source.engines)
            }
        of_outlet = known if source.kind == "organised" else optional
        return (
            *(source.number or unknown(), self.kinds[source.kind], name or NOT_APPLICABLE),
            *(known(source.count), known(source.height_m), of_outlet(source.diameter_m)),
            *[NOT_APPLICABLE] * 2,
            *map(known, (source.x_m, source.y_m)),
            *map(optional, (source.x2_m, source.y2_m, source.width_m)),
        )

    def _gas(self, source: Source, absent: Cell) -> Row:
        def calculated(value: Decimal | None, decimals: int) -> Cell:
            return absent if value is None else rounded_cell(value, decimals)

        velocities = [calculated(source.velocity_m_s, VELOCITY_DECIMALS)] * 2
        if not source.engines:  # as entered; only the density of diesel exhaust is known
            entered = (source.flow_m3_s, source.temp_c, None)
            flow, *rest = (absent if each is None else known(each) for each in entered)
            if any(unit.tank for unit in source.units):  # its flow follows from its pump's
                flow = calculated(source.flow_m3_s, FLOW_DECIMALS)
            return (*velocities, flow, *rest)
        gas = source.gas
        density = gas.density_kg_m3(self.result.reference.coefficients) if gas else None
        return (
            *velocities,
            calculated(source.flow_m3_s, FLOW_DECIMALS),
            calculated(source.temp_c, TEMP_DECIMALS),
            calculated(density, DENSITY_DECIMALS),
        )

    def _masses(self, source: Source, absent: Cell) -> list[Row]:
        return [
            (
                *self.names[code],
                absent
                if source.mg_nm3[code] is None
                else rounded_cell(source.mg_nm3[code], CONCENTRATION_DECIMALS),
                g_s_cell(mass.g_s),
                *[annual(mass.t_yr)] * 2,
            )
            for code, mass in source.substances.items()
        ] or no_figures(self.result, 6)
