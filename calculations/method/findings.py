"""What the calculation has to say about its inputs: one table of every kind of finding."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import Enum, auto

from .plant import EngineData, Record


class _Bearing(Enum):
    """What a finding puts in doubt. A document shows those that bear on its own figures."""

    PAPERWORK = auto()  # no figure
    RATE = auto()  # g/s or the gas, but not t/yr
    MASS = auto()  # t/yr
    GAP = auto()  # t/yr lack a part, so the year is incomplete


@dataclass(frozen=True)
class _Kind:
    level: str
    bearing: _Bearing
    message: str  # with the facts as placeholders; whoever shows it translates it


# The check of translations takes its texts from the calls of these two.
def _error_kind(bearing: _Bearing, message: str) -> _Kind:
    return _Kind("error", bearing, message)


def _warning_kind(bearing: _Bearing, message: str) -> _Kind:
    return _Kind("warning", bearing, message)


_PAPERWORK, _RATE, _MASS, _GAP = _Bearing

KINDS = {
    "missing-fuel": _error_kind(
        _GAP, "No fuel is recorded for %(year)s. Enter it, or 0 if the engine never ran."
    ),
    "fuel-part-year": _error_kind(
        _GAP,
        "The fuel of %(year)s leaves out these months in service: %(months)s. "
        "Enter them, with 0 where the engine did not run.",
    ),
    "fuel-outside-service": _error_kind(
        _GAP,
        "%(fuel_t)s t of fuel is recorded for %(year)s, but the engine's service (%(since)s – "
        "%(until)s) leaves that year out, so it is not counted. Correct the dates or the fuel.",
    ),
    "missing-source-figures": _error_kind(
        _GAP,
        "No emissions are entered for %(year)s, or for a tank no tonnes pumped in. Enter them, or "
        "the source's last year.",
    ),
    "missing-climate-zone": _error_kind(
        _GAP, "The tank is not calculated, because the site's climatic zone is not chosen."
    ),
    "tank-outside-tables": _error_kind(
        _GAP,
        "The tank is not calculated: the tables have no row for its product or its volume in this "
        "climatic zone. Check both, or ask an administrator to add the row.",
    ),
    "figures-outside-service": _error_kind(
        _GAP,
        "Emissions are entered for %(year)s, but the source's years (%(since)s – %(until)s) leave "
        "that year out, so they are not counted. Correct the years or the emissions.",
    ),
    "no-sources": _error_kind(
        _MASS, "Nothing was in service in %(year)s. Add an engine or choose another year."
    ),
    "group-uncertain": _error_kind(
        _MASS,
        "Power, speed and cylinders do not point to one group. "
        "Group %(group)s is assumed; choose the group and give the reason.",
    ),
    "missing-stack": _error_kind(
        _RATE, "The engine has no stack. Choose the one that its exhaust leaves by."
    ),
    "missing-flow": _error_kind(
        _RATE,
        "The exhaust flow is unknown. Enter the specific fuel consumption or the documented flow.",
    ),
    "missing-requisite": _error_kind(_PAPERWORK, "Fill in: %(fields)s."),
    # Dates
    "overhaul-split-estimated": _warning_kind(
        _MASS,
        "The fuel was split at the overhaul by days in service. "
        "Enter the fuel used before the overhaul if it is known.",
    ),
    "overhaul-split-unused": _warning_kind(
        _MASS,
        "The fuel before the overhaul is not used, as the first overhaul does not divide this "
        "year. Check the overhaul's date or clear the field.",
    ),
    "overhaul-outside-service": _warning_kind(
        _MASS,
        "The major overhaul of %(day)s lies outside the engine's service (%(since)s – %(until)s). "
        "Correct the dates, or say where the engine worked before.",
    ),
    "period-outside-service": _warning_kind(
        _MASS,
        "Fuel is recorded for months outside the engine's service (%(since)s – %(until)s): "
        "%(months)s. It is counted; correct the dates or the fuel.",
    ),
    # Fuel, hours and power
    "fuel-implausible": _warning_kind(
        _MASS,
        "%(fuel_t)s t of fuel is more than the engine can burn in %(hours)s h at %(power_kw)s kW "
        "(%(most_t)s t). Check the hours and the power, and that litres or kilograms were not "
        "entered as tonnes.",
    ),
    "fuel-too-little": _warning_kind(
        _MASS,
        "%(fuel_t)s t of fuel is too little for %(hours)s h: even idling would take %(least_t)s t. "
        "Check the hours, and the fuel's unit.",
    ),
    "hours-without-fuel": _warning_kind(
        _MASS,
        "The fuel is 0, yet the engine ran for %(hours)s h. Correct the fuel or the hours.",
    ),
    "hours-implausible": _warning_kind(
        _MASS,
        "%(hours)s h of running do not fit into %(days)s days in service at %(a_day)s h a day. "
        "Correct the hours or the dates.",
    ),
    "short-runs-implausible": _warning_kind(
        _RATE,
        "No run is longer than %(minutes)s min, which lowers g/s, yet the hours or the fuel mean "
        "at least %(a_day)s h of running a day, or %(starts)s starts. Check the longest run.",
    ),
    "load-hours-mismatch": _warning_kind(
        _MASS,
        "The hours by load add up to %(at_load)s, but the engine ran %(hours)s. "
        "Only the hours by load are counted; correct one of the two.",
    ),
    "load-above-rated": _warning_kind(
        _MASS,
        "The hours by load include %(load_kw)s kW, but the rated power is %(power_kw)s kW. "
        "Correct one of the two.",
    ),
    "load-above-operating": _warning_kind(
        _RATE,
        "The hours by load include %(load_kw)s kW, but g/s from the tables is for the operating "
        "power of %(power_kw)s kW. Correct one of the two.",
    ),
    "work-against-fuel": _warning_kind(
        _MASS,
        "The t/yr from a test rest on %(hours)s h at a mean of %(mean_kw)s kW, which take about "
        "%(expected_t)s t of fuel, but %(fuel_t)s t is recorded. Enter the real hours by load, or "
        "correct the fuel.",
    ),
    "annual-above-peak": _warning_kind(
        _MASS,
        "Substance %(substance)s: %(t_yr)s t/yr is more than %(g_s)s g/s can give in %(hours)s h "
        "(%(most_t)s t). Check all three.",
    ),
    "tank-filling-implausible": _warning_kind(
        _MASS,
        "%(pumped_t)s t cannot be pumped in half a year at %(pump)s m³/h. Check the filling rate, "
        "and that litres or kilograms were not entered as tonnes.",
    ),
    "tank-filling-above-fuel": _warning_kind(
        _MASS,
        "%(pumped_t)s t was pumped in, but the engines burnt %(fuel_t)s t and the tanks hold "
        "%(held_m3)s m³. Check that litres or kilograms were not entered as tonnes, and that every "
        "user of the fuel is entered.",
    ),
    # Numbers of sources
    "number-reused": _warning_kind(
        _PAPERWORK,
        "This is the number of a former source, and clause 15 of order No. 871 bars its reuse. "
        "Take a new one. If it is the same source, or the number was never in an inventory, take "
        "it off the list of former numbers in the site's details.",
    ),
    "mobile-number": _warning_kind(
        _PAPERWORK, "Clause 15 of order No. 871 numbers mobile sources from 0001п."
    ),
    "numbering-unexplained": _warning_kind(
        _PAPERWORK,
        "The report must explain numbers such as %(number)s (order No. 871, clause 15). Describe "
        "the scheme of numbering.",
    ),
    # The gas
    "source-outside-boundary": _warning_kind(
        _PAPERWORK,
        "The source stands %(distance_m)s m outside the site's boundary. "
        "Correct its coordinates, or the boundary on the map.",
    ),
    "source-axes-swapped": _warning_kind(
        _PAPERWORK,
        "The source stands %(distance_m)s m outside the site's boundary, but would be within it "
        "with X and Y changed over. Check which of them is east.",
    ),
    "velocity-implausible": _warning_kind(
        _RATE,
        "The exit velocity of %(velocity)s m/s is outside %(lowest)s–%(highest)s m/s. "
        "Check that the diameter is in metres.",
    ),
    "flow-implausible": _warning_kind(
        _RATE,
        "The exhaust flow is given as %(flow)s m³/s, but an engine of %(power_kw)s kW gives about "
        "%(expected)s m³/s. Check the unit.",
    ),
    # Tests
    "test-light-load": _warning_kind(
        _MASS,
        "“%(document)s” is not used: its highest load of %(highest_kw)s kW is under %(least_pct)s "
        "%% of the operating power of %(power_kw)s kW. Add a mode at full load.",
    ),
    "test-without-device": _warning_kind(
        _MASS,
        "“%(document)s” was taken after cleaning, but no device is on record for it in %(year)s, "
        "so it is not used for %(pollutants)s. Enter the device with its years.",
    ),
    "test-device-unconfirmed": _warning_kind(
        _MASS,
        "“%(document)s” gives values after cleaning, but no protocol confirms the device, so it is "
        "not used for %(pollutants)s. Enter the protocol, or mark the device as built in.",
    ),
    "test-device-changed": _warning_kind(
        _MASS,
        "“%(document)s” was taken behind a device that did not work for all of %(year)s and has "
        "no confirmed efficiency for %(pollutants)s, so it is not used for them. Enter that "
        "efficiency, or test again.",
    ),
    "test-fuel-changed": _warning_kind(
        _MASS,
        "“%(document)s” was taken under a fuel measure that was not in use in %(year)s, so it is "
        "not used for %(pollutants)s. Test again on the present fuel.",
    ),
    "test-rate-too-low": _warning_kind(
        _MASS,
        "%(pollutant)s in mode %(mode)s of “%(document)s” is implausibly low: %(g_kwh)s g/kWh "
        "against %(table_g_kwh)s g/kWh in the table. Check the unit, such as g/kWh typed as g/h.",
    ),
    "test-rate-too-high": _warning_kind(
        _MASS,
        "%(pollutant)s in mode %(mode)s of “%(document)s” is implausibly high: %(g_kwh)s g/kWh "
        "against %(table_g_kwh)s g/kWh in the table. Check the unit, such as g/h typed as g/kWh.",
    ),
    "test-above-rated": _warning_kind(
        _MASS,
        "Mode %(mode)s of “%(document)s” is at %(mode_kw)s kW, but the rated power is %(power_kw)s "
        "kW. Check that horsepower or kVA was not typed as kW.",
    ),
    "test-mode-off-load": _warning_kind(
        _MASS,
        "Mode %(mode)s of “%(document)s” is at %(mode_kw)s kW, far from its load of %(target_kw)s "
        "kW in cycle %(cycle)s. Check the modes' order: a cycle starts at full load.",
    ),
    "test-fuel-implausible": _warning_kind(
        _MASS,
        "Mode %(mode)s of “%(document)s” burns %(fuel_kg_h)s kg/h, but %(mode_kw)s kW take about "
        "%(expected_kg_h)s kg/h. Check the unit.",
    ),
    "beyond-test-range": _warning_kind(
        _MASS,
        "The engine works outside the tested %(lowest_kw)s–%(highest_kw)s kW. "
        "Add a mode at that load.",
    ),
    "test-before-overhaul": _warning_kind(
        _MASS, "A test in use is older than the last overhaul. Test it again."
    ),
    "test-cycle-changed": _warning_kind(
        _MASS,
        "A test no longer has the modes of its cycle, which was edited, so it is not weighted. "
        "Check the test.",
    ),
    "annual-from-tables": _warning_kind(
        _MASS,
        "For %(pollutants)s the test gives g/s only, and t/yr comes from the tables. "
        "Enter the hours by load.",
    ),
    # Abatement
    "abatement-unconfirmed": _warning_kind(
        _MASS, "An abatement measure has no protocol, so it is not credited. Enter the protocol."
    ),
    "efficiency-above-range": _warning_kind(
        _MASS,
        "The efficiency for %(pollutants)s is above what annex A gives. "
        "It is credited; check it against the protocol.",
    ),
}
ERROR_CODES = frozenset(code for code, kind in KINDS.items() if kind.level == "error")
WARNING_CODES = frozenset(KINDS) - ERROR_CODES


@dataclass(frozen=True)
class Finding:
    code: str
    record: Record | None  # None for an organisation that a site file left out
    field_name: str
    engine: EngineData | None = None  # set when the record is an engine or belongs to one
    facts: Mapping[str, Decimal | int | str | date | tuple[str, ...] | None] = field(
        default_factory=dict
    )

    def __post_init__(self) -> None:
        if self.code not in KINDS:
            raise ValueError(f"unknown kind of finding: {self.code}")

    @property
    def level(self) -> str:
        """An error stops a report from being issued; a warning does not."""
        return KINDS[self.code].level

    @property
    def bears_on_figures(self) -> bool:
        return KINDS[self.code].bearing is not _PAPERWORK

    @property
    def bears_on_annual_masses(self) -> bool:
        return KINDS[self.code].bearing in (_MASS, _GAP)

    @property
    def leaves_a_gap(self) -> bool:
        return KINDS[self.code].bearing is _GAP
