"""Table 3.2: where pollutants reach the air."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from django.utils.translation import gettext, pgettext

from calculations.method.exhaust import Gas
from calculations.method.plant import StackData
from calculations.method.results import Emission, EngineResult, OtherSourceResult, SiteResult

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
                "Masses are after cleaning, and concentrations are at normal conditions. "
                "Outlets are taken as vertical, so column 16 repeats column 15. Section 5 gives "
                "the formulas."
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
        by_number = {
            **{other.source.number: self._other(other) for other in self.result.other_sources},
            **{
                each.stack.number: self._stack(
                    each.stack, each.engines, each.gas, each.velocity_m_s, each.substances
                )
                for each in self.result.stacks
            },
        }
        for number in sorted(by_number):
            yield from by_number[number]
        for engine in self.result.engines:
            if not engine.engine.stack:
                name = gettext("No stack is given for engine %(number)s") % {
                    "number": engine.engine.number
                }
                gas = engine.exhaust.gas if engine.exhaust else None
                yield from self._stack(
                    StackData(number="", name=name), [engine], gas, None, engine.substances
                )

    def _stack(
        self,
        stack: StackData,
        engines: Sequence[EngineResult],
        gas: Gas | None,
        velocity_m_s: Decimal | None,
        substances: Mapping[str, Emission],
    ) -> Iterator[Row]:
        density = gas.density_kg_m3(self.result.reference.coefficients) if gas else None
        unfuelled = [engine for engine in engines if not engine.fuel]
        return group(
            (
                *(stack.number or unknown(), self.kinds["organised"], stack.name or NOT_APPLICABLE),
                *map(known, (1, stack.height_m, stack.diameter_m)),
                *[NOT_APPLICABLE] * 2,
                *map(known, (stack.x_m, stack.y_m)),
                *[NOT_APPLICABLE] * 3,
                REGIME,
                *[rounded_cell(velocity_m_s, VELOCITY_DECIMALS)] * 2,
                rounded_cell(gas.flow_m3_s if gas else None, FLOW_DECIMALS),
                rounded_cell(gas.temp_c if gas else None, TEMP_DECIMALS),
                rounded_cell(density, DENSITY_DECIMALS),
            ),
            self._masses(substances, gas, unknown()),
            [no_fuel(unfuelled) if unfuelled else ""],
        )

    def _other(self, other: OtherSourceResult) -> Iterator[Row]:
        source = other.source
        absent = unknown() if source.kind == "organised" else NOT_APPLICABLE
        of_outlet = known if source.kind == "organised" else optional
        velocity = other.velocity_m_s
        return group(
            (
                *(source.number, self.kinds[source.kind], source.name),
                *(known(source.count), known(source.height_m), of_outlet(source.diameter_m)),
                *[NOT_APPLICABLE] * 2,
                *map(known, (source.x_m, source.y_m)),
                *map(optional, (source.x2_m, source.y2_m, source.width_m)),
                REGIME,
                *[absent if velocity is None else rounded_cell(velocity, VELOCITY_DECIMALS)] * 2,
                *(of_outlet(source.flow_m3_s), of_outlet(source.temp_c), absent),
            ),
            self._masses(other.substances, other.gas, absent),
            [""],
        )

    def _masses(
        self, substances: Mapping[str, Emission], gas: Gas | None, absent: Cell
    ) -> list[Row]:
        return [
            (
                *self.names[code],
                rounded_cell(gas.concentration_mg_m3(mass.g_s), CONCENTRATION_DECIMALS)
                if gas
                else absent,
                g_s_cell(mass.g_s),
                *[annual(mass.t_yr)] * 2,
            )
            for code, mass in substances.items()
        ] or no_figures(self.result, 6)
