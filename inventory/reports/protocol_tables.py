"""The tables of one emission test, shared by its page and its protocol."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.text import capfirst
from django.utils.translation import gettext

from calculations.method import cycles, limits
from calculations.method.plant import EmissionTestData, EngineData, ModeData
from calculations.method.readings import mass_rate, specific_g_kwh
from calculations.method.reference import CycleData, Reference
from calculations.method.targets import mode_targets

from ..wording import emission_tests as words
from ..wording.figures import MISSING, day, exact
from ..wording.names import field_label
from ..wording.working import METHODS
from .document import Cell, Column, Facts, Row, Span, Table, exact_cell, fixed_cell

_FACTS = (
    *("laboratory", "procedure", "peak_torque_rpm", "duct_diameter_m", "gas_velocity_m_s"),
    *("gas_flow_m3_s", "gas_temp_c", "gas_pressure_kpa", "water_vapour_g_m3"),
)
_MODE_QUANTITIES = ("speed_rpm", "duration_min", "fuel_kg_h", "air_kg_h", "exhaust_nm3_h", "o2_pct")


def emission_test_facts(test: EmissionTestData, reference: Reference) -> Facts:
    cycle = reference.cycles.get(test.cycle)
    values = {
        "kind": str(METHODS[test.kind]),
        "document": test.document,
        "date": day(test.date),
        "cycle": words.cycle_title(cycle) if cycle else gettext("No cycle: any load points"),
        "after_cleaning": gettext("yes") if test.after_cleaning else gettext("no"),
        "off_full_load_curve": gettext("yes") if test.off_full_load_curve else "",
    } | {name: getattr(test, name) for name in _FACTS}
    return Facts(
        [
            (capfirst(field_label(EmissionTestData, name)), _text(value))
            for name, value in values.items()
            if value not in (None, "")
        ]
    )


def _text(value: str | Decimal) -> str:
    return value if isinstance(value, str) else exact(value)


def _result_cell(value: Decimal | None, *, bold: bool = False) -> Cell:
    return Cell(words.result(value), value, bold=bold, align="right")


def _name(pollutant: str) -> str:
    return str(words.POLLUTANT_NAMES[pollutant])


def _mode_columns() -> list[Column | Span]:
    return [Column(words.mode_label("mode"), "center"), Column(words.mode_label("power_kw"))]


def _mode_cells(number: int, mode: ModeData) -> list[Cell | str]:
    return [str(number), exact_cell(mode.power_kw)]


def modes_table(engine: EngineData, test: EmissionTestData, reference: Reference) -> Table:
    """What each mode asked for, and how the engine actually ran."""
    known = [q for q in _MODE_QUANTITIES if any(getattr(m, q) is not None for m in test.modes)]
    columns = [*_mode_columns(), *(Column(words.mode_label(name)) for name in known)]
    rows = [
        [*_mode_cells(number, mode), *(exact_cell(getattr(mode, name)) for name in known)]
        for number, mode in cycles.numbered(test)
    ]
    cycle = reference.cycles.get(test.cycle)
    if cycle and cycles.follows(test, cycle):
        targets = mode_targets(
            cycle, engine, test.peak_torque_rpm, test.off_full_load_curve, test.modes
        )
        columns.append(Span(gettext("Target"), [Column(gettext("Speed")), Column(gettext("Load"))]))
        columns += [Column(gettext("Weight w"))] if cycle.weights else []
        for row, (number, _) in zip(rows, cycles.numbered(test), strict=True):
            row += [words.target_speed(targets[number]), words.target_load(targets[number])]
            row += [exact_cell(cycle.weights.get(number))] if cycle.weights else []
    return Table(columns, rows, title=gettext("Modes"))


def reading_column(test: EmissionTestData, pollutant: str) -> Column:
    unit = words.UNIT_NAMES.get(test.units.get(pollutant, ""))
    return Column(f"{_name(pollutant)}, {unit}" if unit else _name(pollutant), "right")


def reading_cell(test: EmissionTestData, mode: ModeData, pollutant: str) -> Cell:
    unit, value = test.unit(mode, pollutant), mode.values.get(pollutant)
    if value is None or unit == test.units.get(pollutant):
        return exact_cell(value)
    return Cell(f"{exact(value)} {words.UNIT_NAMES[unit]}", align="right")


def readings_table(test: EmissionTestData) -> Table:
    pollutants = cycles.pollutants_read(test)
    return Table(
        [*_mode_columns(), *(reading_column(test, pollutant) for pollutant in pollutants)],
        [
            [*_mode_cells(number, mode), *(reading_cell(test, mode, p) for p in pollutants)]
            for number, mode in cycles.numbered(test)
        ],
        title=gettext("Readings"),
    )


def emission_tables(test: EmissionTestData) -> list[Table]:
    """g/h and g/kWh by mode, apart: seven pollutants of both would not fit a page's width."""
    pollutants = cycles.pollutants_read(test)

    def g_h(test: EmissionTestData, mode: ModeData, pollutant: str) -> Decimal | None:
        return mass_rate(test, mode, pollutant).value

    return [
        Table(
            [*_mode_columns(), *(Column(_name(pollutant), "right") for pollutant in pollutants)],
            [
                _mode_cells(number, mode)
                + [
                    _result_cell(quantity(test, mode, p) if p in mode.values else None)
                    for p in pollutants
                ]
                for number, mode in cycles.numbered(test)
            ],
            title=title,
        )
        for title, quantity in (
            (gettext("Mass rate by mode, g/h"), g_h),
            (gettext("Specific emission by mode, g/kWh"), specific_g_kwh),
        )
    ]


def weighted_table(
    engine: EngineData, test: EmissionTestData, reference: Reference
) -> Table | None:
    """The result of the test's own cycle or, for a B test, of every cycle that it gives."""
    results = [
        (cycle, found)
        for cycle, its_test in cycles.weighted_tests(test, reference.cycles)
        if (found := limits.compare(engine, its_test, cycle, reference))
    ]
    if not results:
        return None
    columns = [
        Column(gettext("Cycle"), "center"),
        Column(gettext("Pollutant")),
        Column(gettext("Weighted result, g/kWh"), "right"),
        Column(gettext("Limit, g/kWh"), "right"),
        Column(gettext("Against the limit"), "center"),
        Column(gettext("Table factor, g/kWh"), "right"),
        Column(gettext("Result, % of the factor"), "right"),
    ]
    rows = [row for cycle, found in results for row in _weighted_rows(cycle, found)]
    notes = list(_weighted_notes(engine, test, reference, results[0][1][0].factor))
    derived = results[0][0].code != test.cycle
    if derived and any(cycle.code == "G1" for cycle, _ in results):
        notes.append(
            gettext("G1 holds only if the intermediate modes were run at 85 % of rated speed.")
        )
    title = gettext("Cycles derived from cycle B") if derived else gettext("Weighted result")
    return Table(columns, rows, title=title, notes=notes)


def _weighted_rows(cycle: CycleData, comparisons: list[limits.Comparison]) -> Iterator[Row]:
    for index, each in enumerate(comparisons):
        verdict = gettext("exceeds it") if each.over_limit else gettext("within it")
        yield [
            *([] if index else [Cell(cycle.code, rows=len(comparisons))]),
            _name(each.pollutant),
            _result_cell(each.g_kwh.value, bold=True),
            _result_cell(each.limit_g_kwh),
            MISSING if each.limit_g_kwh is None else Cell(verdict, bold=each.over_limit),
            _result_cell(each.factor.g_kwh.value),
            fixed_cell(each.pct_of_factor, 0),
        ]


def _weighted_notes(
    engine: EngineData, test: EmissionTestData, reference: Reference, factor: limits.TableFactor
) -> Iterator[str]:
    if sources := dict.fromkeys(limit.source for limit in reference.limits if limit.source):
        yield gettext(
            "Limits are from %(sources)s. They are shown for information and certify nothing; "
            "later standards are stricter."
        ) % {"sources": "; ".join(sources)}
    if limits.overhauled_by(engine, test):
        yield gettext("The limits are those for an engine after a major overhaul.")
    if engine.speed_rpm is None:
        yield gettext("A limit that depends on speed needs the engine's rated speed.")
    yield gettext("Factors are from %(edition)s, table %(table)s, group %(group)s.") % {
        "edition": reference.edition.name,
        "table": factor.table,
        "group": factor.group,
    }
    if engine.foreign_reduction:
        yield gettext("The factors are divided as for a foreign engine.")
